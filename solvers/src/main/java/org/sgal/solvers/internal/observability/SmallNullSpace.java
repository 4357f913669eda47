package org.sgal.solvers.internal.observability;

import java.util.ArrayList;
import java.util.List;

/** The null space of a small semidefinite matrix, whatever the units of its rows. */
public final class SmallNullSpace {
    /** A pivot below this share of its diagonal entry is put down to rounding. */
    static final double PIVOT_TOLERANCE = 1e-13;

    /** So is a diagonal entry below this share of the largest, which is the square of a rounding error. */
    private static final double DIAGONAL_TOLERANCE = 1e-26;

    private SmallNullSpace() {}

    /** A basis in echelon form, so along the axes where that is possible. Only the lower triangle is read. */
    public static List<double[]> of(double[] matrix, int at, int stride, int size) {
        double[] scale = scales(matrix, at, stride, size);
        double[] a = new double[size * size];
        for (int row = 0; row < size; row++) {
            for (int column = 0; column <= row; column++) {
                double entry = matrix[at + row * stride + column] * scale[row] * scale[column];
                a[row * size + column] = entry;
                a[column * size + row] = entry;
            }
        }
        boolean[] eliminated = new boolean[size];
        for (int pivot = nextPivot(a, eliminated); pivot >= 0; pivot = nextPivot(a, eliminated)) {
            eliminate(a, size, pivot);
            eliminated[pivot] = true;
        }
        List<double[]> basis = new ArrayList<>();
        for (int loose = 0; loose < size; loose++) {
            if (!eliminated[loose]) {
                double[] vector = new double[size];
                for (int row = 0; row < size; row++) {
                    if (eliminated[row] && scale[loose] > 0) {
                        vector[row] = -a[row * size + loose] * scale[row] / scale[loose];
                    }
                }
                vector[loose] = 1;
                basis.add(vector);
            }
        }
        return basis;
    }

    /** A quick test that most blocks pass, and that leaves no doubt of an empty null space. The scratch holds size² numbers. */
    static boolean isClearlyRegular(double[] matrix, int at, int stride, int size, double[] scratch) {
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
        return determinant > 10 * PIVOT_TOLERANCE && least > DIAGONAL_TOLERANCE * largest;
    }

    private static double[] scales(double[] matrix, int at, int stride, int size) {
        double largest = 0;
        for (int k = 0; k < size; k++) {
            largest = Math.max(largest, matrix[at + k * stride + k]);
        }
        double[] scale = new double[size];
        for (int k = 0; k < size; k++) {
            double entry = matrix[at + k * stride + k];
            scale[k] = entry > DIAGONAL_TOLERANCE * largest ? 1 / Math.sqrt(entry) : 0;
        }
        return scale;
    }

    private static int nextPivot(double[] a, boolean[] eliminated) {
        int best = -1;
        double largest = PIVOT_TOLERANCE;
        for (int k = 0; k < eliminated.length; k++) {
            if (!eliminated[k] && a[k * eliminated.length + k] > largest) {
                largest = a[k * eliminated.length + k];
                best = k;
            }
        }
        return best;
    }

    /** One step of Gauss–Jordan elimination. */
    private static void eliminate(double[] a, int size, int pivot) {
        double inverse = 1 / a[pivot * size + pivot];
        for (int column = 0; column < size; column++) {
            a[pivot * size + column] *= inverse;
        }
        for (int row = 0; row < size; row++) {
            double factor = a[row * size + pivot];
            for (int column = 0; row != pivot && factor != 0 && column < size; column++) {
                a[row * size + column] -= factor * a[pivot * size + column];
            }
        }
    }
}
