package org.sgal.solvers.internal.cholesky.kernel;

import java.util.concurrent.locks.LockSupport;

/** Runs a kernel on small products until the JIT has compiled it. */
final class WarmUp {
    /** Enough calls of each tile for the JIT to queue it; after these, the rounds only wait for the result. */
    private static final int BUSY_ROUNDS = 30;

    private static final int MOST_ROUNDS = 2_000;
    private static final long PAUSE_NANOS = 10_000_000;
    private static final int ROWS = 48;
    private static final int DEPTH = 24;
    /** With 2, 4 or 8 lanes, each tile is the only or the last one of some of these widths. */
    private static final int[] WIDTHS = {8, 16, 24};

    private WarmUp() {}

    /** Whether the kernel outruns the scalar one on all products within about twenty seconds. */
    static boolean overtakes(DenseKernel kernel, DenseKernel rival) {
        Product[] products = new Product[WIDTHS.length];
        double[] operand = new double[(ROWS + Product.OVERHANG) * DEPTH];
        for (int i = 0; i < products.length; i++) {
            double[] result = new double[(ROWS + Product.OVERHANG) * WIDTHS[i]];
            products[i] = Product.dense(operand, operand, result, ROWS, WIDTHS[i], DEPTH);
        }
        for (int round = 0, wins = 0; round < MOST_ROUNDS; round++) {
            boolean faster = true;
            for (Product product : products) {
                product.lower = round % 2 == 0;
                faster &= nanos(kernel, product) < nanos(rival, product);
            }
            wins = faster ? wins + 1 : 0;
            if (wins == 3) {
                return true;
            }
            if (round >= BUSY_ROUNDS && !faster) {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
        return false;
    }

    private static long nanos(DenseKernel kernel, Product product) {
        long best = Long.MAX_VALUE;
        for (int repeat = 0; repeat < 2; repeat++) {
            long start = System.nanoTime();
            kernel.subtract(product);
            best = Math.min(best, System.nanoTime() - start);
        }
        return best;
    }
}
