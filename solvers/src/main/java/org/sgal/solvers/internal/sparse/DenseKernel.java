package org.sgal.solvers.internal.sparse;

/**
 * Computes a {@link Product}. Every kernel sums each entry's terms from zero in the order of the depth and subtracts the
 * sum once, so all kernels give the same bits and one can take over from another at any time.
 */
public interface DenseKernel {
    String name();

    void subtract(Product product);
}
