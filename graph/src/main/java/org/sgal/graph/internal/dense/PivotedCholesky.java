package org.sgal.graph.internal.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Cholesky factorization of a semidefinite matrix with diagonal pivoting (Higham 1990). The next pivot is the one that
 * has kept the largest fraction of its scale, so the result does not depend on the units of the rows.
 */
final class PivotedCholesky {
    /** The rows {@code [R b]}, with {@code RᵀR = H} and {@code Rᵀb = g}. */
    final List<double[]> rows = new ArrayList<>();
    /** The pivot column of each row. */
    final List<Integer> pivots = new ArrayList<>();

    /** Factors a row-major H, and stops when no pivot exceeds the tolerance times its scale. */
    PivotedCholesky(double[] h, double[] gradient, double[] scale, double tolerance) {
        int n = gradient.length;
        double[] rest = new double[n];
        boolean[] open = new boolean[n];
        for (int k = 0; k < n; k++) {
            rest[k] = h[k * n + k];
            open[k] = rest[k] > tolerance * scale[k];
        }
        while (true) {
            int p = -1;
            double largest = tolerance;
            for (int k = 0; k < n; k++) {
                if (open[k] && rest[k] / scale[k] > largest) {
                    largest = rest[k] / scale[k];
                    p = k;
                }
            }
            if (p < 0) {
                return;
            }
            double[] row = Arrays.copyOfRange(h, p * n, p * n + n + 1);
            row[n] = gradient[p];
            for (double[] earlier : rows) {
                Householder.add(-earlier[p], earlier, row, 0);
            }
            double inverse = 1 / Math.sqrt(rest[p]);
            for (int k = 0; k < n; k++) {
                row[k] = open[k] ? row[k] * inverse : 0;
                rest[k] -= row[k] * row[k];
            }
            row[n] *= inverse;
            open[p] = false;
            rows.add(row);
            pivots.add(p);
        }
    }
}
