package org.sgal.solvers.internal.outliers;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * How a measurement compares with a prediction of it.
 *
 * @param chi2 of their difference, under the noise of both
 * @param vagueness {@code ln det(I + ΩC)}: how much more room the prediction leaves than the measurement's own noise
 */
record Innovation(double chi2, double vagueness) {
    static final Innovation UNTESTED = new Innovation(0, Double.POSITIVE_INFINITY);

    /** For an error with this covariance, as a multiple of the measurement's own. */
    static Innovation of(DMatrixRMaj covariance, DMatrixRMaj error) {
        DMatrixRMaj weighted = new DMatrixRMaj(error.numRows, 1);
        return new Innovation(
                CommonOps_DDRM.solve(covariance, error, weighted) ? CommonOps_DDRM.dot(error, weighted) : Double.NaN,
                logDeterminant(covariance));
    }

    /** For a prediction with the covariance C and the first entries of an error. */
    static Innovation of(DMatrixRMaj information, DMatrixRMaj covariance, double[] error) {
        int rows = information.numRows;
        // (Ω⁻¹ + C)⁻¹ = (I + ΩC)⁻¹ Ω, which holds for a semidefinite Ω too.
        DMatrixRMaj widening = CommonOps_DDRM.identity(rows);
        CommonOps_DDRM.multAdd(information, covariance, widening);
        DMatrixRMaj column = new DMatrixRMaj(rows, 1), weighted = new DMatrixRMaj(rows, 1);
        System.arraycopy(error, 0, column.data, 0, rows);
        boolean solved = CommonOps_DDRM.solve(widening, CommonOps_DDRM.mult(information, column, null), weighted);
        return new Innovation(solved ? CommonOps_DDRM.dot(column, weighted) : Double.NaN, logDeterminant(widening));
    }

    /** Of a matrix with positive eigenvalues. Where they span many powers of ten, rounding can flip the sign. */
    static double logDeterminant(DMatrixRMaj matrix) {
        return Math.log(Math.max(Double.MIN_NORMAL, Math.abs(CommonOps_DDRM.det(matrix))));
    }
}
