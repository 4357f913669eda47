package org.sgal.solvers.internal.cholesky.kernel;

/**
 * Computes a {@link Product}. The scalar and vector kernels sum each entry's terms in the same order and subtract the
 * sum once. Their results are bitwise equal, so either can replace the other at any time.
 */
public interface DenseKernel {
    String name();

    void subtract(Product product);
}
