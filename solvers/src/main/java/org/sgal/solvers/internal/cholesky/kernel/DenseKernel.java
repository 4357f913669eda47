package org.sgal.solvers.internal.cholesky.kernel;

/**
 * Computes a {@link Product}. The plain and the vector kernel both sum each entry's terms in the order of the depth
 * and subtract the sum once, so they give the same bits and one can take over from another at any time.
 */
public interface DenseKernel {
    String name();

    void subtract(Product product);
}
