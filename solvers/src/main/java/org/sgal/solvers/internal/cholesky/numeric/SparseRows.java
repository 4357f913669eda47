package org.sgal.solvers.internal.cholesky.numeric;

/** A sparse matrix whose rows are made on demand, a block at a time. Its columns are in the order of elimination. */
public interface SparseRows {
    int blockCount();

    /** The lowest column of a block, or a negative number if it has none. */
    int firstColumn(int block);

    RowBlock block(int block);
}
