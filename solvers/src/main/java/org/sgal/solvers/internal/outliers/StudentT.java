package org.sgal.solvers.internal.outliers;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.FDistribution;

/**
 * A multivariate Student's t distribution of whitened errors, as a function of their chi2.
 *
 * @param scale the factor on the stated covariance
 * @param freedom the degrees of freedom ν; fewer give heavier tails
 */
record StudentT(int dimension, double scale, double freedom) {
    /** The heaviest tails that are considered. With fewer degrees of freedom, a variance cannot be estimated. */
    static final int MIN_FREEDOM = 4;

    /** Data without noise would give a scale of zero, at which rounding errors become outliers. */
    private static final double MIN_SCALE = 1e-4;

    private static final int EM_ITERATIONS = 30;

    StudentT {
        scale = Math.max(MIN_SCALE, scale);
    }

    /** The maximum likelihood fit: ν over the powers of two, and the scale for each by expectation-maximization. */
    static StudentT fit(int dimension, double[] chi2) {
        double[] sorted = Arrays.stream(chi2).sorted().toArray();
        StudentT fit = new StudentT(dimension, sorted[sorted.length / 2] / dimension, MIN_FREEDOM), best = fit;
        // A covariance from n samples turns even normal errors into a t with about n degrees of freedom.
        for (int nu = MIN_FREEDOM; nu <= Math.min(PosteriorSamples.COUNT, chi2.length); nu *= 2) {
            for (int iteration = 0; iteration < EM_ITERATIONS; iteration++) {
                double sum = 0;
                for (double value : chi2) {
                    sum += value * (nu + dimension) / (nu + value / fit.scale);
                }
                fit = new StudentT(dimension, sum / chi2.length / dimension, nu);
            }
            best = nu == MIN_FREEDOM || fit.logLikelihood(chi2) > best.logLikelihood(chi2) ? fit : best;
        }
        return best;
    }

    /** The chi2 that this fraction of the errors exceeds. {@code chi2 / (scale · dimension)} follows Fisher's F. */
    double upperQuantile(double fraction) {
        return scale * dimension * FDistribution.of(dimension, freedom).inverseSurvivalProbability(fraction);
    }

    /** The chi2 that this fraction of the errors would exceed if they were normal, with the same scale. */
    double normalUpperQuantile(double fraction) {
        return scale * ChiSquaredDistribution.of(dimension).inverseSurvivalProbability(fraction);
    }

    /** How far the log density lies below that of a typical error, with {@code chi2 = scale · dimension}; at least 0. */
    double penalty(double chi2) {
        return Math.max(0, logDensityDrop(chi2) - logDensityDrop(scale * dimension));
    }

    /** The inverse of {@link #penalty}: the highest chi2 with at most this penalty, or 0 if there is none. */
    double chi2At(double penalty) {
        double drop = penalty + logDensityDrop(scale * dimension);
        return penalty < 0 ? 0 : scale * freedom * Math.expm1(2 * drop / (freedom + dimension));
    }

    /** Up to a constant that depends only on the dimension. */
    private double logLikelihood(double[] chi2) {
        double logPeak = LogGamma.value((freedom + dimension) / 2)
                - LogGamma.value(freedom / 2)
                - dimension * Math.log(scale * freedom) / 2;
        return chi2.length * logPeak
                - Arrays.stream(chi2).map(this::logDensityDrop).sum();
    }

    private double logDensityDrop(double chi2) {
        return (freedom + dimension) / 2 * Math.log1p(chi2 / (scale * freedom));
    }
}
