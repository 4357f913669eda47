package org.sgal.solvers.internal.sparse;

/** Multiply-add, fused where the processor can do that. */
final class Fma {
    static final boolean IN_HARDWARE = probe();

    private Fma() {}

    static double fma(double a, double b, double c) {
        return IN_HARDWARE ? Math.fma(a, b, c) : a * b + c;
    }

    /**
     * Without the instruction, Math.fma computes with BigDecimal, which takes tens of microseconds on these operands
     * against nanoseconds. Asking the JVM's management bean instead would cost more than solving a small graph.
     */
    private static boolean probe() {
        for (int attempt = 0; attempt < 50; attempt++) {
            long start = System.nanoTime();
            double sum = Math.fma(1e-300, 1e-300 * (attempt + 1), 1e300);
            if (System.nanoTime() - start < 3_000 && sum > 0) {
                return true;
            }
        }
        return false;
    }
}
