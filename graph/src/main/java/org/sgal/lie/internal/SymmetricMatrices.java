package org.sgal.lie.internal;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Small symmetric matrices, row-major and whole. */
public final class SymmetricMatrices {
    /** Relative size below which a pivot or a negative eigenvalue is put down to rounding. */
    private static final double RANK_TOLERANCE = 1e-12;

    private static final double SYMMETRY_TOLERANCE = 1e-8;

    private SymmetricMatrices() {}

    /** The n for which an upper triangle has this many entries. */
    public static int sizeOfTriangle(int entries) {
        int n = (int) Math.sqrt(2.0 * entries);
        if (n == 0 || n * (n + 1L) / 2 != entries) {
            throw new IllegalArgumentException(
                    "an upper triangle has n(n+1)/2 entries (1, 3, 6, 10, 15, 21, ...), not " + entries);
        }
        return n;
    }

    public static double[] fromUpperTriangle(double[] triangle, int n) {
        double[] matrix = new double[n * n];
        for (int row = 0, k = 0; row < n; row++) {
            for (int column = row; column < n; column++, k++) {
                if (!Double.isFinite(triangle[k])) {
                    throw new IllegalArgumentException(
                            "matrix entry (" + row + ", " + column + ") is " + triangle[k] + " but must be finite");
                }
                matrix[row * n + column] = triangle[k];
                matrix[column * n + row] = triangle[k];
            }
        }
        return matrix;
    }

    public static double[] upperTriangle(double[] matrix, int n) {
        double[] triangle = new double[n * (n + 1) / 2];
        for (int row = 0, k = 0; row < n; k += n - row, row++) {
            System.arraycopy(matrix, row * n + row, triangle, k, n - row);
        }
        return triangle;
    }

    /** The upper triangle of a user's matrix, which must be square and symmetric. */
    public static double[] upperTriangle(String what, DMatrixRMaj matrix) {
        int n = matrix.numRows;
        if (matrix.numCols != n) {
            throw new IllegalArgumentException(what + " must be square, but is " + n + "x" + matrix.numCols);
        }
        double floor = RANK_TOLERANCE * CommonOps_DDRM.elementMaxAbs(matrix);
        for (int row = 0; row < n; row++) {
            for (int column = 0; column < row; column++) {
                double lower = matrix.get(row, column), upper = matrix.data[column * n + row];
                double scale = Math.sqrt(Math.abs(matrix.get(row, row) * matrix.get(column, column)));
                if (!(Math.abs(lower - upper) <= SYMMETRY_TOLERANCE * scale + floor)) {
                    throw new IllegalArgumentException(what + " must be finite and symmetric, but entry (" + row + ", "
                            + column + ") is " + lower + " and its mirror is " + upper);
                }
            }
        }
        return upperTriangle(matrix.data, n);
    }

    /** Whether elimination leaves every pivot a large enough fraction of its diagonal entry, whatever the rows' units. */
    public static boolean isDefinite(double[] matrix, int n) {
        double[] a = matrix.clone();
        for (int k = 0; k < n; k++) {
            double pivot = a[k * n + k];
            if (!(pivot > 0 && pivot > RANK_TOLERANCE * matrix[k * n + k])) {
                return false;
            }
            for (int row = k + 1; row < n; row++) {
                double factor = a[k * n + row] / pivot;
                for (int column = row; factor != 0 && column < n; column++) {
                    a[row * n + column] -= factor * a[k * n + column];
                }
            }
        }
        return true;
    }

    public static void requireSemidefinite(String what, double[] matrix, int n) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = eigen(DMatrixRMaj.wrap(n, n, matrix));
        double lowest = 0, highest = 0;
        for (int k = 0; k < n; k++) {
            lowest = Math.min(lowest, eigen.getEigenvalue(k).real);
            highest = Math.max(highest, eigen.getEigenvalue(k).real);
        }
        if (!(lowest >= -RANK_TOLERANCE * highest)) {
            throw new IllegalArgumentException(what + " has the eigenvalue " + lowest
                    + " but must be positive semidefinite; check the order of its entries");
        }
    }

    /** The eigenvalues and eigenvectors. The matrix is left as it is. */
    public static EigenDecomposition_F64<DMatrixRMaj> eigen(DMatrixRMaj matrix) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(matrix.numRows, true, true);
        if (!eigen.decompose(matrix.copy())) {
            throw new IllegalArgumentException("the matrix's eigenvalues cannot be computed; check its scale");
        }
        return eigen;
    }

    /** The inverse of a definite matrix, exactly symmetric. */
    public static double[] inverse(double[] matrix, int n) {
        DMatrixRMaj inverse = new DMatrixRMaj(n, n);
        if (!CommonOps_DDRM.invertSPD(DMatrixRMaj.wrap(n, n, matrix.clone()), inverse)) {
            throw new IllegalArgumentException("the matrix cannot be inverted; check its scale");
        }
        return fromUpperTriangle(upperTriangle(inverse.data, n), n);
    }
}
