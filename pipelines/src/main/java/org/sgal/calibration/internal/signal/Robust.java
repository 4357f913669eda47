package org.sgal.calibration.internal.signal;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.sgal.graph.Loss;

/** Statistics that a minority of outliers does not move. */
public final class Robust {
    /** The median length of a vector of three standard normal numbers. */
    public static final double MEDIAN_LENGTH =
            Math.sqrt(ChiSquaredDistribution.of(3).inverseCumulativeProbability(0.5));

    /** The loss of a whitened error of a pose. Only an error of more than about twice the usual size loses much weight. */
    public static final Loss LOSS = Loss.cauchy(4);
    /** An error of more than so many times the median error is an outlier. */
    public static final double OUTLIER_RATIO = 8;

    /** The rounds of an iteration that starts near its solution, such as a reweighting. */
    public static final int ROUNDS = 5;

    private Robust() {}

    public static double quantile(double[] values, double fraction) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[(int) Math.round(fraction * (sorted.length - 1))];
    }

    /** The weighted median of sizes. */
    public static double median(double[] values, double[] weights) {
        // Sizes are not negative, so their bits sort as they do. The index rides in the low half.
        long[] order = new long[values.length];
        Arrays.setAll(order, k -> (long) Float.floatToIntBits((float) values[k]) << 32 | k);
        Arrays.sort(order);
        double rest = Arrays.stream(weights).sum() / 2;
        for (long entry : order) {
            rest -= weights[(int) entry];
            if (rest <= 0) {
                return values[(int) entry];
            }
        }
        return values[(int) order[order.length - 1]];
    }

    /** Weights by amount of motion, so that a log which mostly rests is judged where it moves. */
    public static double[] byMotion(double[] amounts) {
        double most = quantile(amounts, 0.98);
        return Arrays.stream(amounts).map(m -> Math.min(m, most) + 1e-12).toArray();
    }

    /** The weight of a pose, which is wrong as a whole if either part is. */
    public static double weight(PoseError error, PoseError typical) {
        return weight(error.rotation(), typical.rotation()) * weight(error.translation(), typical.translation());
    }

    /** Cauchy's weight of an error, given a typical one. */
    public static double weight(double error, double typical) {
        double ratio = error / (3 * typical + 1e-12);
        return 1 / (1 + ratio * ratio);
    }
}
