package org.sgal.solvers.internal.cholesky.kernel;

/** The kernel for a processor with no fused multiply-add, where {@link Math#fma} is thousands of times slower. */
final class UnfusedKernel implements DenseKernel {
    @Override
    public String name() {
        return "unfused";
    }

    @Override
    public void subtract(Product p) {
        for (int j = 0; j < p.columns; j++) {
            int b0 = p.bStart + j * p.stride;
            for (int i = p.lower ? j : 0; i < p.rows; i += 2) {
                int a0 = p.aStart + i * p.stride, a1 = a0 + p.stride;
                double s0 = 0, s1 = 0;
                for (int k = 0; k < p.depth; k++) {
                    s0 += p.a[a0 + k] * p.b[b0 + k];
                    s1 += p.a[a1 + k] * p.b[b0 + k];
                }
                p.c[p.rowAddress[i] + p.column[j]] -= s0;
                p.c[p.rowAddress[i + 1] + p.column[j]] -= s1;
            }
        }
    }
}
