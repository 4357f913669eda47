package org.sgal.solvers.internal.outliers;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;
import org.ejml.dense.row.linsol.lu.LinearSolverLu_DDRM;

/**
 * The difference {@code e} between a measurement with information Ω and its prediction with covariance C.
 *
 * @param chi2 the squared Mahalanobis distance {@code eᵀ(Ω⁻¹ + C)⁻¹e}
 * @param logInflation {@code ln det(I + ΩC)}, which is 0 for an exact prediction and grows with its uncertainty
 */
record Innovation(double chi2, double logInflation) {
    /** Of a measurement that nothing predicts. */
    static final Innovation UNTESTED = new Innovation(0, Double.POSITIVE_INFINITY);

    /** From a whitened error and the whitened covariance of the prediction, which is overwritten. */
    static Innovation ofPrediction(DMatrixRMaj covariance, DMatrixRMaj error) {
        addToDiagonal(covariance, 1);
        return of(covariance, error);
    }

    /** {@code eᵀS⁻¹e} and {@code ln det S} for an error e with the total covariance S. */
    static Innovation of(DMatrixRMaj covariance, DMatrixRMaj error) {
        // LU, because rounding can make S indefinite where its eigenvalues span many orders of magnitude.
        var lu = new LUDecompositionAlt_DDRM();
        var solver = new LinearSolverLu_DDRM(lu);
        DMatrixRMaj weighted = error.createLike();
        solver.setA(covariance);
        solver.solve(error, weighted);
        return new Innovation(CommonOps_DDRM.dot(error, weighted), logMagnitude(lu.computeDeterminant().real));
    }

    static double logDeterminant(DMatrixRMaj matrix) {
        return logMagnitude(CommonOps_DDRM.det(matrix));
    }

    static void addToDiagonal(DMatrixRMaj matrix, double value) {
        for (int k = 0; k < matrix.numRows; k++) {
            matrix.add(k, k, value);
        }
    }

    private static double logMagnitude(double determinant) {
        return Math.log(Math.max(Double.MIN_NORMAL, Math.abs(determinant)));
    }
}
