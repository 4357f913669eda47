package org.sgal.graph.internal.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The null space of a small semidefinite matrix, whatever the units of its rows. Only the lower triangle is read. */
public final class NullSpace {
    /** A diagonal entry below this fraction of the largest is the square of a rounding error. */
    private static final double ZERO_DIAGONAL = Tolerances.ROUNDING * Tolerances.ROUNDING;

    private NullSpace() {}

    /** A basis in echelon form, so along the coordinate axes where that is possible. */
    public static List<double[]> of(double[] matrix, int at, int stride, int size) {
        double[] h = new double[size * size], scale = new double[size];
        Arrays.setAll(h, k -> matrix[at + Math.max(k / size, k % size) * stride + Math.min(k / size, k % size)]);
        Arrays.setAll(scale, k -> h[k * size + k]);
        double zero = ZERO_DIAGONAL * Arrays.stream(scale).max().orElse(0);
        Arrays.setAll(scale, k -> scale[k] > zero ? scale[k] : Double.POSITIVE_INFINITY);
        PivotedCholesky cholesky = new PivotedCholesky(h, new double[size], scale, Tolerances.ROUNDING);
        List<double[]> basis = new ArrayList<>();
        for (int free = 0; free < size; free++) {
            if (!cholesky.pivots.contains(free)) {
                double[] vector = new double[size];
                vector[free] = 1;
                for (int i = cholesky.rows.size() - 1; i >= 0; i--) {
                    double[] row = cholesky.rows.get(i);
                    int pivot = cholesky.pivots.get(i);
                    vector[pivot] -= IntStream.range(0, size)
                                    .mapToDouble(k -> row[k] * vector[k])
                                    .sum()
                            / row[pivot];
                }
                basis.add(vector);
            }
        }
        return basis;
    }

    /** A fast sufficient test for an empty null space. The scratch array holds size² numbers. */
    public static boolean isClearlyRegular(double[] matrix, int at, int stride, int size, double[] scratch) {
        double least = Double.POSITIVE_INFINITY, largest = 0, determinant = 1;
        for (int row = 0; row < size; row++) {
            double diagonal = matrix[at + row * stride + row];
            for (int column = 0; column <= row; column++) {
                double entry = matrix[at + row * stride + column];
                for (int k = 0; k < column; k++) {
                    entry -= scratch[row * size + k] * scratch[k * size + column];
                }
                // The factors L D and Lᵀ share the square, with 1/D on its diagonal.
                scratch[column * size + row] = column < row ? entry * scratch[column * size + column] : 0;
                scratch[row * size + column] = column < row ? entry : 1 / entry;
                determinant *= column < row ? 1 : Math.max(entry, 0) / diagonal;
            }
            least = Math.min(least, diagonal);
            largest = Math.max(largest, diagonal);
        }
        // With a unit diagonal, no pivot in any order is below the determinant.
        return determinant > 10 * Tolerances.ROUNDING && least > ZERO_DIAGONAL * largest;
    }
}
