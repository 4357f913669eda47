package org.sgal.solvers.internal.outliers;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.VariableKind;

/**
 * How the errors of inliers and of outliers are distributed, for one type of factor. Both are estimated from the data,
 * because stated covariances are often wrong by orders of magnitude.
 */
final class ErrorModel {
    /** The fraction of inliers that a gate may reject. */
    private static final double FALSE_ALARM_RATE = 1e-4;

    /** Fewer errors than this leave the distribution as it was. */
    private static final int MIN_ERRORS = 10;

    /** If cycles miss by over ten times the stated sigma, they are taken to be outliers and not noise. */
    private static final double MAX_INITIAL_SCALE = 100;

    private static final int SIMULATED_OUTLIERS = 256;

    /** The untrusted factors of this type. */
    final List<Integer> factors;

    final int dimension;

    /** The second moment M of an outlier's error. */
    final DMatrixRMaj outlierMoment;

    /** The distribution of inliers' errors. */
    StudentT fitted;

    /** For an inlier unlike those seen so far: the heaviest tails, and at least the stated noise. */
    StudentT fallback;

    /** The number of independent measurements behind the fit. A cluster counts as one. */
    int independentCount;

    /** The quantiles at the false-alarm rate: of a normal distribution with the fitted scale, and of the fitted t. */
    double minGate, maxGate;

    ErrorModel(List<Integer> factors, int dimension) {
        this.factors = factors;
        this.dimension = dimension;
        outlierMoment = new DMatrixRMaj(dimension, dimension);
        fitted = fallback = new StudentT(dimension, 1, StudentT.MIN_FREEDOM);
        use(fitted, 0);
    }

    /** The normal quantile at the stated noise, or at the fitted scale if that is larger. */
    double conservativeGate() {
        return minGate * fallback.scale() / fitted.scale();
    }

    /** Takes the scale from the lower quartile of errors, of which up to three quarters may be outliers. */
    void guessScale(double[] chi2) {
        if (chi2.length >= MIN_ERRORS) {
            double quartile = Arrays.stream(chi2).sorted().toArray()[chi2.length / 4];
            double scale = quartile / new StudentT(dimension, 1, StudentT.MIN_FREEDOM).normalUpperQuantile(0.75);
            if (scale < MAX_INITIAL_SCALE) {
                use(new StudentT(dimension, scale, StudentT.MIN_FREEDOM), 0);
            }
        }
    }

    /** Fits the distribution to errors of inliers. */
    void fit(double[] chi2, int independent) {
        if (chi2.length >= MIN_ERRORS) {
            use(StudentT.fit(dimension, chi2), independent);
        }
    }

    /** Estimates M from simulated wrong data associations: a factor is evaluated at the first variable of another. */
    void simulateOutliers(Problem whole, double[] state) {
        FactorJacobian evaluator = new FactorJacobian(whole);
        Random random = new Random(1);
        outlierMoment.zero();
        for (int trial = 0; trial < SIMULATED_OUTLIERS; trial++) {
            int f = factors.get(random.nextInt(factors.size())), right = whole.variable(f, 0);
            int wrong = whole.variable(factors.get(random.nextInt(factors.size())), 0);
            VariableKind rightKind = whole.variables().kind(right),
                    wrongKind = whole.variables().kind(wrong);
            if (wrongKind.components() == rightKind.components() && wrongKind.length() == rightKind.length()) {
                double[] error = evaluator.error(f, v -> whole.variables().value(v == right ? wrong : v, state));
                DMatrixRMaj column = new DMatrixRMaj(Arrays.copyOf(error, dimension));
                if (Double.isFinite(CommonOps_DDRM.dot(column, column))) {
                    CommonOps_DDRM.multAddTransB(1.0 / SIMULATED_OUTLIERS, column, column, outlierMoment);
                }
            }
        }
    }

    private void use(StudentT distribution, int independent) {
        fitted = distribution;
        fallback = new StudentT(dimension, Math.max(1, fitted.scale()), StudentT.MIN_FREEDOM);
        independentCount = independent;
        minGate = fitted.normalUpperQuantile(FALSE_ALARM_RATE);
        maxGate = Math.max(conservativeGate(), fitted.upperQuantile(FALSE_ALARM_RATE));
    }
}
