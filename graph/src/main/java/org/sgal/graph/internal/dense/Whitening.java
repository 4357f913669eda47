package org.sgal.graph.internal.dense;

import java.util.Arrays;
import java.util.List;
import org.sgal.graph.Noise;

/** Whitening by a matrix R with {@code RᵀR = Ω}, which has as many rows as the information matrix Ω has rank. */
public final class Whitening {
    private Whitening() {}

    /** The rows of R. */
    public static List<double[]> root(Noise noise) {
        int n = noise.dimension();
        if (noise.form() == Noise.Form.SIGMAS && noise.isDefinite()) {
            double[][] rows = new double[n][n];
            for (int k = 0; k < n; k++) {
                rows[k][k] = Math.sqrt(noise.information(k, k));
            }
            return Arrays.asList(rows);
        }
        double[] diagonal = new double[n];
        Arrays.setAll(diagonal, k -> noise.information(k, k));
        List<double[]> rows = new PivotedCholesky(
                        noise.information().data, new double[n], diagonal, noise.isDefinite() ? 0 : Tolerances.ROUNDING)
                .rows;
        rows.replaceAll(row -> Arrays.copyOf(row, n));
        return rows;
    }

    /** The rows of {@code √weight R A}, where A is the columns of a column-major matrix from {@code first} on. */
    public static double[][] apply(Noise noise, double weight, double[] columns, int first) {
        List<double[]> root = root(noise);
        int n = noise.dimension();
        double scale = Math.sqrt(weight);
        double[][] rows = new double[root.size()][columns.length / n - first];
        for (int row = 0; row < rows.length; row++) {
            for (int i = 0; i < n; i++) {
                double entry = scale * root.get(row)[i];
                for (int k = 0; entry != 0 && k < rows[row].length; k++) {
                    rows[row][k] += entry * columns[(first + k) * n + i];
                }
            }
        }
        return rows;
    }
}
