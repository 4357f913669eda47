package org.sgal.calibration.internal;

import java.util.Arrays;
import java.util.Comparator;

/** Statistics that a minority of wild values does not move. */
final class Robust {
    /** The median length of a vector of three standard normal numbers. */
    static final double MEDIAN_LENGTH = 1.5382;

    private Robust() {}

    static double quantile(double[] values, double share) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[(int) Math.round(share * (sorted.length - 1))];
    }

    static double median(double[] values, double[] weights) {
        Integer[] order = new Integer[values.length];
        Arrays.setAll(order, k -> k);
        Arrays.sort(order, Comparator.comparingDouble(k -> values[k]));
        double rest = Arrays.stream(weights).sum() / 2;
        for (int k : order) {
            rest -= weights[k];
            if (rest <= 0) {
                return values[k];
            }
        }
        return values[order[order.length - 1]];
    }

    /** Weights by amount of motion, so that a log which mostly rests is judged where it moves. */
    static double[] byMotion(double[] amounts) {
        double most = quantile(amounts, 0.98);
        return Arrays.stream(amounts).map(m -> Math.min(m, most) + 1e-12).toArray();
    }

    /** The weight of a pose, which is wrong as a whole if either part is. */
    static double trust(PoseError error, PoseError typical) {
        return trust(error.rotation(), typical.rotation()) * trust(error.translation(), typical.translation());
    }

    /** Cauchy's weight of an error, given a typical one. */
    static double trust(double error, double typical) {
        double ratio = error / (3 * typical + 1e-12);
        return 1 / (1 + ratio * ratio);
    }
}
