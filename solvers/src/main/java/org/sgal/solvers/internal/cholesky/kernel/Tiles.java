package org.sgal.solvers.internal.cholesky.kernel;

/**
 * Register tiles of four rows of C by one, two or three vectors. Each subtracts rows i to i + 3 of A times a packed part
 * of Bᵀ, which has three vectors for each step of the depth. The vectors land at the columns c0, c1 and c2 of C's rows,
 * and may overlap.
 */
public interface Tiles {
    int ROWS = 4;
    int VECTORS = 3;
    /** A number of columns that fills tiles well, whatever the length of a vector. */
    int WIDTH = 12;

    int MOST_LANES = 32;

    /** The doubles in one vector. */
    int lanes();

    /** For a depth of three, all rows from i on by two vectors. B stays in registers. */
    void shallow(Product p, double[] packed, int i, int c0, int c1);

    /** For a depth of three, all rows from i on by one vector. */
    void shallow(Product p, double[] packed, int i, int c0);

    void one(Product p, double[] packed, int i, int c0);

    void two(Product p, double[] packed, int i, int c0, int c1);

    void three(Product p, double[] packed, int i, int c0, int c1, int c2);
}
