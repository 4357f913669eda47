package org.sgal.solvers.internal.sparse;

/**
 * The kernel on vector registers. It packs B's rows at the places of their columns in C, with zeros in the gaps, so the
 * tiles subtract whole vectors straight from C and nothing is scattered.
 */
final class VectorKernel implements DenseKernel {
    static final String NAME = "vector";

    /** Under this many multiplications for each column, packing costs more than it saves. */
    private static final int LEAST_WORK = 48;

    private final Tiles tiles;
    private final int lanes;

    VectorKernel(Tiles tiles) {
        this.tiles = tiles;
        lanes = tiles.lanes();
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public void subtract(Product p) {
        if (p.rowLength < lanes || p.depth <= 3 || p.rows * p.depth < LEAST_WORK) {
            PlainKernel.INSTANCE.subtract(p);
            return;
        }
        double[] packed = p.packed(p.depth * Tiles.VECTORS * lanes);
        for (int j = 0; j < p.columns; ) {
            int firstRow = p.lower ? j : 0;
            int c0 = place(p, j);
            j = pack(p, j, c0, packed, 0);
            if (j == p.columns) {
                for (int i = firstRow; i < p.rows; i += Tiles.ROWS) {
                    tiles.one(p, packed, i, c0);
                }
                return;
            }
            int c1 = place(p, j);
            j = pack(p, j, c1, packed, lanes);
            if (j == p.columns) {
                for (int i = firstRow; i < p.rows; i += Tiles.ROWS) {
                    tiles.two(p, packed, i, c0, c1);
                }
                return;
            }
            int c2 = place(p, j);
            j = pack(p, j, c2, packed, 2 * lanes);
            for (int i = firstRow; i < p.rows; i += Tiles.ROWS) {
                tiles.three(p, packed, i, c0, c1, c2);
            }
        }
    }

    /** Where the vector that covers column j begins. It never reaches into the next row, which is not ours to touch. */
    private int place(Product p, int j) {
        return Math.min(p.column[j], p.rowLength - lanes);
    }

    /** Packs the rows of B, from {@code first} on, whose columns the vector at {@code place} covers; returns their end. */
    private int pack(Product p, int first, int place, double[] packed, int slot) {
        int step = Tiles.VECTORS * lanes;
        int depth = p.depth;
        double[] b = p.b;
        int j = first;
        for (int lane = 0; lane < lanes; lane++) {
            int to = slot + lane;
            if (j < p.columns && p.column[j] == place + lane) {
                int from = p.bStart + j++ * p.stride;
                for (int k = 0; k < depth; k++, to += step) {
                    packed[to] = b[from + k];
                }
            } else {
                for (int k = 0; k < depth; k++, to += step) {
                    packed[to] = 0;
                }
            }
        }
        return j;
    }
}
