package org.sgal.solvers.internal.outliers;

import java.util.List;

/**
 * Student's t, as the law of true measurements' errors.
 *
 * @param scale the variance at its core, as a multiple of the stated one
 * @param freedom its degrees of freedom: an even number; the fewer, the longer the tails
 */
record ErrorLaw(double scale, double freedom) {
    /** The stated noise, with the longest tails that leave the fourth moment at the edge of being finite. */
    static final ErrorLaw UNTESTED = new ErrorLaw(1, 4);

    /** Fewer errors than this say little about a scale and nothing about tails. */
    static final int LEAST_ERRORS = 10;

    /** Data without noise would give a scale of zero, at which rounding counts as a mistake. */
    private static final double LEAST_SCALE = 1e-4;

    /** The share of true errors that a gate may lose, and the normal quantile that this share exceeds. */
    private static final double RARE = 1e-4, RARE_QUANTILE = 3.719;

    private static final double LOWER_QUARTILE = -0.6745;
    private static final int STEPS = 30;

    ErrorLaw {
        scale = Math.max(LEAST_SCALE, scale);
    }

    /** The likeliest law for innovations of one dimension, by expectation-maximization for each length of tail. */
    static ErrorLaw fit(List<Innovation> errors, int dimension) {
        double[] chi2 = errors.stream().mapToDouble(Innovation::chi2).sorted().toArray();
        ErrorLaw best = UNTESTED;
        double highest = Double.NEGATIVE_INFINITY, scale = chi2[chi2.length / 2] / dimension;
        // Covariances from n samples turn even normal errors into a t with about n degrees of freedom.
        for (int freedom = 4; freedom <= Math.min(Posterior.SAMPLES, chi2.length); freedom *= 2) {
            for (int step = 0; step < STEPS; step++) {
                double sum = 0;
                for (double value : chi2) {
                    sum += value * (freedom + dimension) / (freedom + value / Math.max(LEAST_SCALE, scale));
                }
                scale = sum / chi2.length / dimension;
            }
            ErrorLaw law = new ErrorLaw(scale, freedom);
            double likelihood = chi2.length * law.logPeak(dimension);
            for (double value : chi2) {
                likelihood -= law.logFall(value, dimension);
            }
            if (likelihood > highest) {
                highest = likelihood;
                best = law;
            }
        }
        return best;
    }

    /** The law at which this chi2 is the lower quartile, were the errors normal. */
    static ErrorLaw ofLowerQuartile(double chi2, int dimension) {
        return new ErrorLaw(chi2 / chi2Quantile(LOWER_QUARTILE, dimension), UNTESTED.freedom);
    }

    /**
     * How far the logarithm of the density lies below that of an error of the usual size. A smaller error earns nothing,
     * since it is at least as small by the measure of false errors.
     */
    double surprise(double chi2, int dimension) {
        return Math.max(0, logFall(chi2, dimension) - logFall(scale * dimension, dimension));
    }

    /** The highest chi2 with no more surprise than this, or zero if there is none. */
    double chi2At(double surprise, int dimension) {
        double fall = surprise + logFall(scale * dimension, dimension);
        return surprise < 0 ? 0 : scale * freedom * Math.expm1(2 * fall / (freedom + dimension));
    }

    /** The chi2 that one error in 10,000 would exceed without the long tails. */
    double core(int dimension) {
        return scale * chi2Quantile(RARE_QUANTILE, dimension);
    }

    /** The chi2 that one error in 10,000 exceeds, tails included. */
    double reach(int dimension) {
        double low = 0, high = 1;
        for (int step = 0; step < STEPS; step++) {
            double middle = (low + high) / 2;
            if (tail(middle, dimension) < RARE) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return scale * freedom * (1 / high - 1);
    }

    /** The share of errors with {@code 1 / (1 + chi2 / (scale freedom))} below z. This beta integral is a finite sum. */
    private double tail(double z, int dimension) {
        double term = Math.pow(1 - z, dimension / 2.0), inside = 0;
        for (int k = 0; k < freedom / 2; k++) {
            inside += term;
            term *= z * (dimension / 2.0 + k) / (k + 1);
        }
        return 1 - inside;
    }

    /** The logarithm of the density at zero, over that of the stated normal law. */
    private double logPeak(int dimension) {
        return logGamma((freedom + dimension) / 2)
                - logGamma(freedom / 2)
                - dimension * Math.log(scale * freedom / 2) / 2;
    }

    /** How far the logarithm of the density has fallen from its peak. */
    private double logFall(double chi2, int dimension) {
        return (freedom + dimension) / 2 * Math.log1p(chi2 / (scale * freedom));
    }

    /** By Wilson and Hilferty's cube, which is within 7 % for one dimension and closer for more. */
    private static double chi2Quantile(double normalQuantile, int dimension) {
        double variance = 2.0 / (9 * dimension);
        return dimension * Math.pow(1 - variance + normalQuantile * Math.sqrt(variance), 3);
    }

    /** By Stirling's series, which is within 0.003 from 1 upwards. */
    private static double logGamma(double x) {
        return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + 1 / (12 * x);
    }
}
