package org.sgal.solvers.internal.cholesky.symbolic;

import org.jspecify.annotations.Nullable;
import org.sgal.solvers.internal.cholesky.ordering.Adjacency;
import org.sgal.solvers.internal.cholesky.ordering.EliminationTree;
import org.sgal.solvers.internal.cholesky.ordering.Ordering;

/**
 * The symbolic analysis of a symmetric block matrix: the ordering and storage layout of its Cholesky factor. The
 * factor's size is known at once. Its row pattern can be much larger than the graph, and is built on first use.
 */
public final class SymbolicFactor {
    /** Leaves room under the longest array for the kernels' spare rows. */
    private static final long MOST_VALUES = Integer.MAX_VALUE - (1 << 24);

    private static final long SMALL_ROWS_PER_UNKNOWN = 32;

    private final Adjacency graph;
    private final int[] sizes;
    private final Supernodes supernodes;
    private final Panels panels;
    private final double flops;
    private final long entries;
    /** Its fields are final, so a race can only build it twice. */
    private @Nullable RowPattern pattern;

    private SymbolicFactor(Adjacency graph, int[] sizes, EliminationTree tree) {
        this.graph = graph;
        this.sizes = sizes;
        supernodes = new Supernodes(tree);
        panels = new Panels(supernodes, sizes);
        flops = tree.flops();
        long count = 0;
        for (int v = 0; v < tree.width.length; v++) {
            count += tree.width[v] * (2L * tree.below[v] + tree.width[v] + 1) / 2;
        }
        entries = count;
        // Otherwise the JIT finds this construction inside address() and spends half a second compiling it there.
        if (fitsInArray() && panels.listedRows <= SMALL_ROWS_PER_UNKNOWN * dimension()) {
            pattern = new RowPattern(graph, sizes, supernodes, panels);
        }
    }

    /**
     * Analyses the matrix that has a block wherever an edge joins two blocks, and on the diagonal. Edges may be repeated
     * and have either direction. Blocks may be empty.
     */
    public static SymbolicFactor analyze(int[] blockSizes, int[] edgeFrom, int[] edgeTo, int edgeCount) {
        Adjacency graph = Adjacency.of(blockSizes.length, edgeFrom, edgeTo, edgeCount);
        return new SymbolicFactor(graph, blockSizes.clone(), Ordering.choose(graph, blockSizes));
    }

    /** The layout for the same graph with other sizes. It reuses the ordering, but has offsets of its own. */
    public SymbolicFactor withBlockSizes(int[] blockSizes) {
        if (blockSizes.length != sizes.length) {
            throw new IllegalArgumentException(blockSizes.length + " sizes were given for " + sizes.length + " blocks");
        }
        return new SymbolicFactor(graph, blockSizes.clone(), new EliminationTree(graph, blockSizes, supernodes.blocks));
    }

    /** The operations of one factorization, without those on stored zeros. */
    public double flops() {
        return flops;
    }

    /** The entries of the triangular factor, without stored zeros. */
    public long entries() {
        return entries;
    }

    /** About how much memory a numeric factorization on this layout takes. */
    public long bytesNeeded() {
        return Double.BYTES * (panels.stored + dimension())
                + Integer.BYTES * (2 * panels.listedRows + 2L * dimension() + 8L * panels.count);
    }

    /** Whether the factor is small enough for one Java array, which it has to be. */
    public boolean fitsInArray() {
        return panels.stored <= MOST_VALUES;
    }

    /** The number of scalar unknowns. */
    public int dimension() {
        return panels.dimension();
    }

    public int size(int block) {
        return sizes[block];
    }

    /** The first scalar of a block in the order of elimination, which is the order of all vectors. */
    public int offset(int block) {
        return panels.offsetOfBlock[block];
    }

    /** The block that a scalar belongs to. */
    public int blockAt(int scalar) {
        int low = 0;
        int high = supernodes.blocks.length - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (offset(supernodes.blocks[middle]) <= scalar) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return supernodes.blocks[low];
    }

    /**
     * Where a block with {@code offset(rowBlock) >= offset(columnBlock)} begins among the values. Its entry (i, j) lies
     * {@code i * stride(columnBlock) + j} further on. A block with no entries has address 0.
     */
    public int address(int rowBlock, int columnBlock) {
        if (sizes[rowBlock] == 0 || sizes[columnBlock] == 0) {
            return 0;
        }
        int panel = panels.panelOfBlock[columnBlock];
        RowPattern known = pattern();
        int row = known.find(panel, offset(rowBlock));
        if (row < 0 || offset(rowBlock) < offset(columnBlock)) {
            throw new IllegalArgumentException(
                    "block (" + rowBlock + ", " + columnBlock + ") is not in the lower triangle's pattern");
        }
        return known.address[panel] + row * panels.width(panel) + offset(columnBlock) - panels.firstColumn[panel];
    }

    /** The distance between the rows of the blocks in one block column. */
    public int stride(int columnBlock) {
        return sizes[columnBlock] == 0 ? 0 : panels.width(panels.panelOfBlock[columnBlock]);
    }

    public RowPattern pattern() {
        RowPattern known = pattern;
        if (known == null) {
            if (!fitsInArray()) {
                throw new IllegalStateException("the factor has " + panels.stored + " entries, too many for an array");
            }
            known = new RowPattern(graph, sizes, supernodes, panels);
            pattern = known;
        }
        return known;
    }
}
