package org.sgal.solvers.internal.outliers;

import java.util.Arrays;

/** The chi2 above which a measurement counts as false. It follows the data where the stated noise is clearly off. */
final class Gate {
    /** The normal quantile that one true measurement in 10,000 passes. */
    private static final double QUANTILE = 3.719;

    private static final int LEAST_CYCLES = 10;

    /** The lower quartile of chi2 per dimension, for ten dimensions. For fewer it is lower. */
    private static final double LOWER_QUARTILE = 0.67;

    private static final int LEAST_FREEDOM = 100;

    /** Real errors have long tails, so a narrowed gate stays this much wider than the mean fit would make it. */
    private static final double MEAN_MARGIN = 10;

    /** The median of short cycles lies further below the tails. */
    private static final double MEDIAN_MARGIN = 300;

    private static final double NARROWEST = 1e-3;

    /** Cycles that miss by more than ten times the stated noise are false rather than noisy. */
    private static final double WIDEST = 100;

    private double byCycles = 1;
    private double byFit = 1;

    /** By Wilson and Hilferty's cube, which is within 7 % for one dimension and closer for more. */
    double of(int dimension) {
        double variance = 2.0 / (9 * dimension);
        double scale = Math.max(NARROWEST, byFit < 1 ? Math.min(byFit, byCycles) : byCycles);
        return scale * dimension * Math.pow(1 - variance + QUANTILE * Math.sqrt(variance), 3);
    }

    /** Learns from the chi2 per dimension of short cycles, most of which are true. */
    void observeCycles(double[] cycles) {
        if (cycles.length >= LEAST_CYCLES) {
            double[] sorted = cycles.clone();
            Arrays.sort(sorted);
            double understated = sorted[sorted.length / 4] / LOWER_QUARTILE;
            boolean widens = understated > 1 && understated < WIDEST;
            byCycles = widens ? understated : Math.min(1, MEDIAN_MARGIN * sorted[sorted.length / 2]);
        }
    }

    /** Learns from the fit of the factors believed so far. False ones may be among them, so it can only narrow. */
    void observeFit(double chi2, long freedom) {
        if (freedom >= LEAST_FREEDOM) {
            byFit = MEAN_MARGIN * chi2 / (double) freedom;
        }
    }
}
