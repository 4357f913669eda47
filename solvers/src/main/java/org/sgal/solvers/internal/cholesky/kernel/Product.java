package org.sgal.solvers.internal.cholesky.kernel;

/**
 * The operands of the one dense operation that takes nearly all the time, C −= A Bᵀ. Each worker fills one instance
 * again and again.
 *
 * <p>A and B are row-major with one stride. C is scattered: its entry (i, j) is {@code c[rowAddress[i] + column[j]]}.
 * Kernels work on whole tiles, so they may read up to {@link #OVERHANG} rows past the end of A and of B, and may write
 * anything to the row at {@link #spareRow}.
 */
public final class Product {
    public static final int OVERHANG = 3;

    private static final double[] EMPTY = {};

    double[] a = EMPTY;
    double[] b = EMPTY;
    double[] c = EMPTY;
    int aStart;
    int bStart;
    int stride;
    public int rows;
    int columns;
    int depth;
    /** Whether only the entries with j ≤ i matter. The others may then be changed or not. */
    public boolean lower;

    public final int[] rowAddress;
    /** Ascending, and less than {@link #rowLength}. */
    public final int[] column;
    /** The length of C's rows. A kernel may subtract zero from any entry in them. */
    int rowLength;

    public int spareRow;
    /** Scratch space: for each vector of a tile, its first column in C. */
    final int[] placeOfVector = new int[Tiles.VECTORS];
    /** Scratch space: for each lane of a tile, where its row of B begins. */
    final int[] rowOfLane = new int[Tiles.VECTORS * Tiles.MOST_LANES];

    private double[] packed = EMPTY;
    private double[] zeros = EMPTY;

    public Product(int maxRows, int maxColumns) {
        rowAddress = new int[maxRows + OVERHANG];
        column = new int[maxColumns];
    }

    /** A product of whole row-major matrices. Each array has {@link #OVERHANG} more rows than its matrix. */
    public static Product dense(double[] a, double[] b, double[] c, int rows, int columns, int depth) {
        Product product = new Product(rows, columns);
        product.operands(a, 0, b, 0, depth, depth);
        product.into(c, columns, rows * columns);
        product.block(0, rows, 0, columns);
        return product;
    }

    public void operands(double[] a, int aStart, double[] b, int bStart, int stride, int depth) {
        this.a = a;
        this.b = b;
        this.aStart = aStart;
        this.bStart = bStart;
        this.stride = stride;
        this.depth = depth;
    }

    public void into(double[] c, int rowLength, int spareRow) {
        this.c = c;
        this.rowLength = rowLength;
        this.spareRow = spareRow;
    }

    /** Makes C a block of adjacent rows and columns. */
    public void block(int firstRowAddress, int rows, int firstColumn, int columns) {
        for (int i = 0; i < rows; i++) {
            rowAddress[i] = firstRowAddress + i * rowLength;
        }
        for (int j = 0; j < columns; j++) {
            column[j] = firstColumn + j;
        }
        shape(rows, columns);
    }

    /** Sets the size of C, whose row addresses and columns have been filled in. */
    public void shape(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
        for (int i = 0; i < OVERHANG; i++) {
            rowAddress[rows + i] = spareRow;
        }
    }

    /** Scratch space for a kernel's copy of B. */
    double[] packed(int length) {
        if (packed.length < length) {
            packed = new double[2 * length];
        }
        return packed;
    }

    /** A row of zeros. */
    double[] zeros() {
        if (zeros.length < depth) {
            zeros = new double[2 * depth];
        }
        return zeros;
    }
}
