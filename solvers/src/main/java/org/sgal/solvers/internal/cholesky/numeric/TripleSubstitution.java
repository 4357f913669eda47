package org.sgal.solvers.internal.cholesky.numeric;

import org.sgal.solvers.internal.cholesky.symbolic.RowPattern;

/** Solves for three interleaved right sides in one sweep each way, so that every entry read is used three times. */
final class TripleSubstitution {
    static final int SIDES = 3;

    private TripleSubstitution() {}

    static void solve(RowPattern pattern, double[] factor, double[] x) {
        for (int panel = 0; panel < pattern.panels.count; panel++) {
            forward(pattern, factor, panel, x);
        }
        for (int panel = pattern.panels.count - 1; panel >= 0; panel--) {
            backward(pattern, factor, panel, x);
        }
    }

    private static void forward(RowPattern pattern, double[] factor, int panel, double[] x) {
        int width = pattern.panels.width(panel);
        int first = SIDES * pattern.panels.firstColumn[panel];
        for (int i = 0, row = pattern.address[panel]; i < pattern.panels.height[panel]; i++, row += width) {
            int at = SIDES * pattern.rows[pattern.rowStart[panel] + i];
            double x0 = x[at], x1 = x[at + 1], x2 = x[at + 2];
            for (int k = 0, known = first, end = Math.min(i, width); k < end; k++, known += SIDES) {
                double entry = factor[row + k];
                x0 -= entry * x[known];
                x1 -= entry * x[known + 1];
                x2 -= entry * x[known + 2];
            }
            double scale = i < width ? factor[row + i] : 1;
            x[at] = scale * x0;
            x[at + 1] = scale * x1;
            x[at + 2] = scale * x2;
        }
    }

    private static void backward(RowPattern pattern, double[] factor, int panel, double[] x) {
        int width = pattern.panels.width(panel);
        int first = SIDES * pattern.panels.firstColumn[panel];
        for (int i = pattern.panels.height[panel] - 1, row = pattern.address[panel] + i * width;
                i >= 0;
                i--, row -= width) {
            int at = SIDES * pattern.rows[pattern.rowStart[panel] + i];
            double scale = i < width ? factor[row + i] : 1;
            double x0 = scale * x[at], x1 = scale * x[at + 1], x2 = scale * x[at + 2];
            x[at] = x0;
            x[at + 1] = x1;
            x[at + 2] = x2;
            for (int k = 0, unknown = first, end = Math.min(i, width); k < end; k++, unknown += SIDES) {
                double entry = factor[row + k];
                x[unknown] -= entry * x0;
                x[unknown + 1] -= entry * x1;
                x[unknown + 2] -= entry * x2;
            }
        }
    }
}
