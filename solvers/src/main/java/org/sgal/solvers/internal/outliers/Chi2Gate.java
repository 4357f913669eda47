package org.sgal.solvers.internal.outliers;

import java.util.Arrays;

/** The chi2 above which a measurement counts as false. It follows the data where the stated noise is clearly off. */
final class Chi2Gate {
    /** The normal quantile that one true measurement in 10,000 passes. */
    private static final double QUANTILE = 3.719;

    private static final int LEAST_CYCLES = 10;

    /** The lower quartile of chi2 per dimension, for ten dimensions. For fewer it is lower. */
    private static final double LOWER_QUARTILE = 0.67;

    private static final int LEAST_FREEDOM = 100;

    /** Real errors have long tails, so a narrowed gate stays this much wider than the mean fit would make it. */
    private static final double MEAN_MARGIN = 25;

    /** The median of short cycles lies further below the tails. */
    private static final double MEDIAN_MARGIN = 300;

    /** Trimming tails improves the fit, which must not narrow the gate again and again. */
    private static final double LEAST_NARROWING = 2;

    private static final double NARROWEST = 1e-3;

    /** Cycles that miss by more than ten times the stated noise are false rather than noisy. */
    private static final double WIDEST = 100;

    private double scale = 1;
    private double widest = 1;

    /** By Wilson and Hilferty's cube, which is within 7 % for one dimension and closer for more. */
    double of(int dimension) {
        double variance = 2.0 / (9 * dimension);
        return Math.max(NARROWEST, scale) * dimension * Math.pow(1 - variance + QUANTILE * Math.sqrt(variance), 3);
    }

    /** Learns from the chi2 per dimension of short cycles, most of which are true. */
    void observeCycles(double[] cycles) {
        if (cycles.length >= LEAST_CYCLES) {
            double[] sorted = cycles.clone();
            Arrays.sort(sorted);
            double understated = sorted[sorted.length / 4] / LOWER_QUARTILE;
            boolean widens = understated > 1 && understated < WIDEST;
            widest = widens ? understated : 1;
            scale = Math.min(widest, MEDIAN_MARGIN * sorted[sorted.length / 2]);
        }
    }

    /** Learns from the fit of the factors believed so far. False ones may be among them, so it cannot widen. */
    void observeFit(double chi2, long freedom) {
        if (freedom >= LEAST_FREEDOM) {
            double wanted = Math.min(widest, MEAN_MARGIN * chi2 / (double) freedom);
            scale = (wanted > scale || wanted < scale / LEAST_NARROWING) ? wanted : scale;
        }
    }
}
