package org.sgal.lie.internal;

/** Short sums of products by fused multiply-add, which halves their instructions, where the processor has it. */
public final class Fused {
    public static final boolean IS_AVAILABLE = isFast();

    private Fused() {}

    /** {@code a b + c d + e f}. */
    public static double dot(double a, double b, double c, double d, double e, double f) {
        return fma(e, f, fma(c, d, a * b));
    }

    /** {@code sum + a b + c d + e f}. */
    public static double plusDot(double sum, double a, double b, double c, double d, double e, double f) {
        return fma(e, f, fma(c, d, fma(a, b, sum)));
    }

    private static double fma(double a, double b, double sum) {
        return IS_AVAILABLE ? Math.fma(a, b, sum) : a * b + sum;
    }

    /**
     * Without the instruction, Math.fma computes with BigDecimal, which takes tens of microseconds on these operands against
     * nanoseconds. Asking the JVM's management bean instead would cost more than solving a small graph.
     */
    private static boolean isFast() {
        for (int attempt = 0; attempt < 200; attempt++) {
            long start = System.nanoTime();
            double sum = Math.fma(1e-300, 1e-300 * (attempt + 1), 1e300);
            if (System.nanoTime() - start < 3_000 && sum > 0) {
                return true;
            }
        }
        return false;
    }
}
