package org.sgal.solvers.internal.cholesky.numeric;

import java.util.Arrays;
import org.sgal.solvers.internal.cholesky.symbolic.RowPattern;

/** Solves for many right sides in one sweep each way. Each scalar has its own array, so that the JIT vectorizes the loops. */
final class WideSubstitution {
    private WideSubstitution() {}

    /** Solves for the columns from {@code from} to {@code to} of the interleaved right sides. */
    static void solve(RowPattern pattern, double[] factor, double[] sides, int columns, int from, int to) {
        double[][] x = new double[pattern.panels.dimension()][];
        Arrays.setAll(x, scalar -> Arrays.copyOfRange(sides, scalar * columns + from, scalar * columns + to));
        for (int panel = 0; panel < pattern.panels.count; panel++) {
            int width = pattern.panels.width(panel), top = pattern.address[panel], rows = pattern.rowStart[panel];
            for (int i = 0; i < pattern.panels.height[panel]; i++) {
                double[] target = x[pattern.rows[rows + i]];
                subtract(target, factor, top + i * width, 1, x, pattern.rows, rows, Math.min(i, width));
                if (i < width) {
                    scale(target, factor[top + i * width + i]);
                }
            }
        }
        for (int panel = pattern.panels.count - 1; panel >= 0; panel--) {
            int width = pattern.panels.width(panel), top = pattern.address[panel], rows = pattern.rowStart[panel];
            for (int k = width - 1; k >= 0; k--) {
                double[] target = x[pattern.rows[rows + k]];
                int diagonal = top + k * width + k, below = pattern.panels.height[panel] - k - 1;
                subtract(target, factor, diagonal + width, width, x, pattern.rows, rows + k + 1, below);
                scale(target, factor[diagonal]);
            }
        }
        for (int scalar = 0; scalar < x.length; scalar++) {
            System.arraycopy(x[scalar], 0, sides, scalar * columns + from, to - from);
        }
    }

    /** Subtracts {@code Σ factor[at + k step] x[rows[first + k]]} over k below the count. */
    private static void subtract(
            double[] target, double[] factor, int at, int step, double[][] x, int[] rows, int first, int count) {
        int k = 0;
        for (; k + 3 <= count; k += 3, at += 3 * step) {
            double a = factor[at], b = factor[at + step], c = factor[at + 2 * step];
            double[] u = x[rows[first + k]], v = x[rows[first + k + 1]], w = x[rows[first + k + 2]];
            for (int j = 0; j < target.length; j++) {
                target[j] -= a * u[j] + b * v[j] + c * w[j];
            }
        }
        for (; k < count; k++, at += step) {
            double a = factor[at];
            double[] u = x[rows[first + k]];
            for (int j = 0; j < target.length; j++) {
                target[j] -= a * u[j];
            }
        }
    }

    private static void scale(double[] target, double scale) {
        for (int j = 0; j < target.length; j++) {
            target[j] *= scale;
        }
    }
}
