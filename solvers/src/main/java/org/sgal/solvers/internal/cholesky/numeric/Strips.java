package org.sgal.solvers.internal.cholesky.numeric;

/** Triangular solves for a few adjacent columns of a panel, unrolled so that the triangle stays in registers. */
final class Strips {
    private Strips() {}

    /** The widest strip that fits in so many columns. */
    static int widest(int columns) {
        return columns >= 6 ? 6 : columns >= 4 ? 4 : columns == 3 ? 3 : 1;
    }

    /**
     * Multiplies the rows under a factored triangle by its inverse transpose. The triangle begins at {@code corner} and
     * has its diagonal inverted; the rows stop at address {@code end}.
     */
    static void solve(double[] values, int corner, int strip, int stride, int end) {
        switch (strip) {
            case 6 -> six(values, corner, stride, end);
            case 4 -> four(values, corner, stride, end);
            case 3 -> three(values, corner, stride, end);
            case 1 -> one(values, corner, stride, end);
            default -> throw new IllegalArgumentException("no strip is " + strip + " wide");
        }
    }

    private static void one(double[] v, int corner, int stride, int end) {
        double d0 = v[corner];
        for (int at = corner + stride; at < end; at += stride) {
            v[at] *= d0;
        }
    }

    private static void three(double[] v, int corner, int stride, int end) {
        double d0 = v[corner];
        int r1 = corner + stride;
        double l10 = v[r1], d1 = v[r1 + 1];
        int r2 = r1 + stride;
        double l20 = v[r2], l21 = v[r2 + 1], d2 = v[r2 + 2];
        for (int at = r2 + stride; at < end; at += stride) {
            double x0 = d0 * v[at];
            double x1 = d1 * (v[at + 1] - x0 * l10);
            double x2 = d2 * (v[at + 2] - x0 * l20 - x1 * l21);
            v[at] = x0;
            v[at + 1] = x1;
            v[at + 2] = x2;
        }
    }

    private static void four(double[] v, int corner, int stride, int end) {
        double d0 = v[corner];
        int r1 = corner + stride;
        double l10 = v[r1], d1 = v[r1 + 1];
        int r2 = r1 + stride;
        double l20 = v[r2], l21 = v[r2 + 1], d2 = v[r2 + 2];
        int r3 = r2 + stride;
        double l30 = v[r3], l31 = v[r3 + 1], l32 = v[r3 + 2], d3 = v[r3 + 3];
        for (int at = r3 + stride; at < end; at += stride) {
            double x0 = d0 * v[at];
            double x1 = d1 * (v[at + 1] - x0 * l10);
            double x2 = d2 * (v[at + 2] - x0 * l20 - x1 * l21);
            double x3 = d3 * (v[at + 3] - x0 * l30 - x1 * l31 - x2 * l32);
            v[at] = x0;
            v[at + 1] = x1;
            v[at + 2] = x2;
            v[at + 3] = x3;
        }
    }

    private static void six(double[] v, int corner, int stride, int end) {
        double d0 = v[corner];
        int r1 = corner + stride;
        double l10 = v[r1], d1 = v[r1 + 1];
        int r2 = r1 + stride;
        double l20 = v[r2], l21 = v[r2 + 1], d2 = v[r2 + 2];
        int r3 = r2 + stride;
        double l30 = v[r3], l31 = v[r3 + 1], l32 = v[r3 + 2], d3 = v[r3 + 3];
        int r4 = r3 + stride;
        double l40 = v[r4], l41 = v[r4 + 1], l42 = v[r4 + 2], l43 = v[r4 + 3], d4 = v[r4 + 4];
        int r5 = r4 + stride;
        double l50 = v[r5], l51 = v[r5 + 1], l52 = v[r5 + 2], l53 = v[r5 + 3], l54 = v[r5 + 4], d5 = v[r5 + 5];
        for (int at = r5 + stride; at < end; at += stride) {
            double x0 = d0 * v[at];
            double x1 = d1 * (v[at + 1] - x0 * l10);
            double x2 = d2 * (v[at + 2] - x0 * l20 - x1 * l21);
            double x3 = d3 * (v[at + 3] - x0 * l30 - x1 * l31 - x2 * l32);
            double x4 = d4 * (v[at + 4] - x0 * l40 - x1 * l41 - x2 * l42 - x3 * l43);
            double x5 = d5 * (v[at + 5] - x0 * l50 - x1 * l51 - x2 * l52 - x3 * l53 - x4 * l54);
            v[at] = x0;
            v[at + 1] = x1;
            v[at + 2] = x2;
            v[at + 3] = x3;
            v[at + 4] = x4;
            v[at + 5] = x5;
        }
    }
}
