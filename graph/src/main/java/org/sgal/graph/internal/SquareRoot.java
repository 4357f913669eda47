package org.sgal.graph.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.Noise;

/**
 * A quadratic cost as {@code ‖R y + b‖²}, with a row for each direction that has information, and a last row of zeros if
 * the least cost is positive. A column that holds only rounding is exactly zero.
 */
@SuppressWarnings("ArrayRecordComponent")
public record SquareRoot(DMatrixRMaj matrix, double[] offset, int rank) {
    /** What rounding leaves of a zero in an information matrix with a unit diagonal, for each of its rows. */
    private static final double ROUNDING_PER_ROW = 16 * Math.ulp(1.0);

    /** A root that misses an entry by more than this share of its diagonal does not owe that to rounding. */
    private static final double MISMATCH = 1e-5;

    /** Of {@code cost + 2 gᵀy + yᵀHy}, by a Cholesky factorization that pivots on the share left of a diagonal. */
    public static SquareRoot ofInformation(DMatrixRMaj information, double[] gradient, double cost, double[] diagonal) {
        return ofInformation(information, gradient, cost, diagonal, ROUNDING_PER_ROW * gradient.length);
    }

    private static SquareRoot ofInformation(
            DMatrixRMaj information, double[] gradient, double cost, double[] diagonal, double tolerance) {
        int n = gradient.length;

        double[] h = information.data, size = new double[n], rest = new double[n];
        Arrays.setAll(size, k -> Math.sqrt(Math.max(Math.max(diagonal[k], h[k * n + k]), 0)));
        boolean[] open = new boolean[n];
        for (int k = 0; k < n; k++) {
            rest[k] = h[k * n + k];
            open[k] = rest[k] > tolerance * size[k] * size[k];
        }
        List<double[]> rows = new ArrayList<>();
        double least = cost;
        for (int p = pivot(rest, size, open, tolerance); p >= 0; p = pivot(rest, size, open, tolerance)) {
            double[] row = Arrays.copyOfRange(h, p * n, p * n + n + 1);
            row[n] = gradient[p];
            for (double[] earlier : rows) {
                double share = earlier[p];
                for (int k = 0; share != 0 && k <= n; k++) {
                    row[k] -= share * earlier[k];
                }
            }
            double inverse = 1 / Math.sqrt(rest[p]);
            for (int k = 0; k < n; k++) {
                row[k] = open[k] ? row[k] * inverse : 0;
                rest[k] -= row[k] * row[k];
            }
            row[n] *= inverse;
            least -= row[n] * row[n];
            open[p] = false;
            rows.add(row);
        }
        return of(rows, n, least > tolerance * cost ? least : 0);
    }

    /** Of {@code ‖J y + e‖²}, by a pivoted QR factorization. */
    public static SquareRoot ofRows(DMatrixRMaj jacobian, double[] error, double[] diagonal) {
        int n = jacobian.numCols;
        double[][] rows = new double[error.length][n + 1];
        double[] squares = new double[n], size = new double[n];
        for (int row = 0; row < rows.length; row++) {
            System.arraycopy(jacobian.data, row * n, rows[row], 0, n);
            rows[row][n] = error[row];
            for (int k = 0; k < n; k++) {
                squares[k] += rows[row][k] * rows[row][k];
            }
        }
        for (int k = 0; k < n; k++) {
            size[k] = Math.sqrt(Math.max(diagonal[k], squares[k]));
            for (int row = 0; Math.sqrt(squares[k]) <= Householder.TOLERANCE * size[k] && row < rows.length; row++) {
                rows[row][k] = 0;
            }
        }
        int rank = Householder.eliminate(rows, size);
        double least = 0;
        for (int row = rank; row < rows.length; row++) {
            least += rows[row][n] * rows[row][n];
        }
        return of(Arrays.asList(rows).subList(0, rank), n, least);
    }

    /** An R with {@code RᵀR = Ω}. If Ω is semidefinite, a pivot below the given share of its diagonal entry gets no row. */
    public static DMatrixRMaj ofNoise(Noise noise, double tolerance) {
        double[] zeros = new double[noise.dimension()];
        return ofInformation(noise.information(), zeros, 0, zeros, noise.isDefinite() ? 0 : tolerance).matrix;
    }

    /** Whether this is the root of that cost. It is not if H is indefinite or asymmetric, or g lies outside its range. */
    public boolean reproduces(DMatrixRMaj information, double[] gradient, double cost, double[] diagonal) {
        int n = gradient.length;
        double[] size = new double[n + 1];
        Arrays.setAll(
                size, k -> k < n ? Math.sqrt(Math.max(Math.abs(diagonal[k]), Math.abs(information.get(k, k)))) : 0);
        // A row whose diagonal entry is zero may still hold the rounding of the others.
        double floor = MISMATCH * Arrays.stream(size).max().orElse(0);
        Arrays.setAll(size, k -> Math.max(size[k], floor));
        size[n] = Math.sqrt(Math.max(cost, Arrays.stream(offset).map(b -> b * b).sum()));
        for (int i = 0; i < n; i++) {
            double[] rest = Arrays.copyOfRange(information.data, i * n, i * n + n + 1);
            rest[n] = gradient[i];
            for (int row = 0; row < rank; row++) {
                double share = matrix.get(row, i);
                for (int k = 0; share != 0 && k <= n; k++) {
                    rest[k] -= share * (k < n ? matrix.get(row, k) : offset[row]);
                }
            }
            for (int k = 0; k <= n; k++) {
                if (Math.abs(rest[k]) > MISMATCH * size[i] * size[k]) {
                    return false;
                }
            }
        }
        return true;
    }

    private static int pivot(double[] rest, double[] size, boolean[] open, double tolerance) {
        int best = -1;
        double largest = tolerance;
        for (int k = 0; k < rest.length; k++) {
            if (open[k] && rest[k] > largest * size[k] * size[k]) {
                largest = rest[k] / (size[k] * size[k]);
                best = k;
            }
        }
        return best;
    }

    private static SquareRoot of(List<double[]> rows, int n, double least) {
        int rank = rows.size();
        double[] offset = new double[least > 0 ? rank + 1 : rank];
        DMatrixRMaj matrix = new DMatrixRMaj(offset.length, n);
        for (int row = 0; row < rank; row++) {
            System.arraycopy(rows.get(row), 0, matrix.data, row * n, n);
            offset[row] = rows.get(row)[n];
        }
        if (least > 0) {
            offset[rank] = Math.sqrt(least);
        }
        return new SquareRoot(matrix, offset, rank);
    }
}
