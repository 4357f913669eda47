package org.sgal.graph.internal.dense;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * A quadratic cost as {@code ‖R y + b‖²}, with a row for each direction that has information, and a last row of zeros if
 * the least cost is positive. A column that holds only rounding is exactly zero.
 */
@SuppressWarnings("ArrayRecordComponent")
public record SquareRoot(DMatrixRMaj matrix, double[] offset, int rank) {

    /** The root of {@code cost + 2 gᵀy + yᵀHy}. Rounding is judged against the given diagonal. */
    public static SquareRoot ofInformation(DMatrixRMaj information, double[] gradient, double cost, double[] diagonal) {
        int n = gradient.length;
        double tolerance = 16 * n * Tolerances.EPSILON;
        double[] scale = new double[n];
        Arrays.setAll(scale, k -> Math.max(Math.max(diagonal[k], information.get(k, k)), 0));
        List<double[]> rows = new PivotedCholesky(information.data, gradient, scale, tolerance).rows;
        double least = cost - rows.stream().mapToDouble(row -> row[n] * row[n]).sum();
        return of(rows, n, least > tolerance * cost ? least : 0);
    }

    /** The root of {@code ‖J y + e‖²}, by QR with column pivoting. */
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
            for (int row = 0; Math.sqrt(squares[k]) <= Tolerances.RANK * size[k] && row < rows.length; row++) {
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

    /** Whether this is the root of that cost. It is not if H is indefinite or asymmetric, or g lies outside its range. */
    public boolean reproduces(DMatrixRMaj information, double[] gradient, double cost, double[] diagonal) {
        int n = gradient.length;
        double[] size = new double[n + 1];
        Arrays.setAll(
                size, k -> k < n ? Math.sqrt(Math.max(Math.abs(diagonal[k]), Math.abs(information.get(k, k)))) : 0);
        // A row whose diagonal entry is zero may still hold the rounding of the others.
        double floor = Tolerances.SIGNIFICANT * Arrays.stream(size).max().orElse(0);
        Arrays.setAll(size, k -> Math.max(size[k], floor));
        size[n] = Math.sqrt(Math.max(cost, Arrays.stream(offset).map(b -> b * b).sum()));
        for (int i = 0; i < n; i++) {
            double[] rest = Arrays.copyOfRange(information.data, i * n, i * n + n + 1);
            rest[n] = gradient[i];
            for (int row = 0; row < rank; row++) {
                double entry = matrix.get(row, i);
                for (int k = 0; entry != 0 && k <= n; k++) {
                    rest[k] -= entry * (k < n ? matrix.get(row, k) : offset[row]);
                }
            }
            for (int k = 0; k <= n; k++) {
                if (Math.abs(rest[k]) > Tolerances.SIGNIFICANT * size[i] * size[k]) {
                    return false;
                }
            }
        }
        return true;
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
