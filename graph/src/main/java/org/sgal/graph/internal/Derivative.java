package org.sgal.graph.internal;

import org.sgal.graph.internal.dense.Tolerances;

/**
 * The derivative of one number by Ridders' method (1982): difference quotients at shrinking steps, extrapolated to
 * zero. They are one-sided where the other side is not defined.
 *
 * <p>Steps that are wider than a peak or a pole agree on a wrong slope. So an estimate is accepted only when it has
 * four correct digits, or when shorter steps could show only rounding error.
 */
final class Derivative {
    private static final int EXTRAPOLATIONS = 3;

    private final double centre;
    private final double coordinate;
    private final double magnitude;
    private final double tolerance;

    /** The last row of Neville's table, and the powers of the steps that it rests on, latest first. */
    private final double[] table = new double[EXTRAPOLATIONS + 1];

    private final double[] powers = new double[EXTRAPOLATIONS + 1];
    private int depth;
    private int lastSide;
    private double lastCurvature;

    private double value = Double.NaN;
    private double uncertainty = Double.POSITIVE_INFINITY;
    private boolean settled;

    /** For a function with this value at the point, whose argument and other inputs have these sizes. */
    Derivative(double centre, double coordinate, double magnitude, double tolerance) {
        this.centre = centre;
        this.coordinate = coordinate;
        this.magnitude = magnitude;
        this.tolerance = tolerance;
        settled = !Double.isFinite(centre);
    }

    double value() {
        return value;
    }

    double uncertainty() {
        return uncertainty;
    }

    /** Takes the function's values a step ahead and behind. Returns whether shorter steps would not help. */
    boolean refine(double step, double ahead, double behind) {
        if (settled) {
            return true;
        }
        double forward = (ahead - centre) / step, backward = (centre - behind) / step;
        if (forward == 0 && backward == 0) {
            settleAsFlat();
        } else if (Double.isFinite(forward) && Double.isFinite(backward)) {
            extrapolate(step, 0, (ahead - behind) / (2 * step), Math.abs(forward - backward) / 2);
        } else if (Double.isFinite(forward)) {
            extrapolate(step, 1, forward, 0);
        } else if (Double.isFinite(backward)) {
            extrapolate(step, -1, backward, 0);
        } else {
            depth = 0;
        }
        return settled;
    }

    /** A function in single precision is flat at short steps too, but it has shown a clear slope before. */
    private void settleAsFlat() {
        if (!(uncertainty < Math.abs(value) / 2)) {
            value = 0;
            uncertainty = 0;
        }
        settled = true;
    }

    /** The curvature argument is the distance of the one-sided slopes from the central one. */
    private void extrapolate(double step, int side, double slope, double curvature) {
        depth = side == lastSide ? depth : 0;
        double rounding = Tolerances.EPSILON * (coordinate * Math.abs(slope) + magnitude + Math.abs(centre)) / step;
        double variation = Math.max(Math.abs(slope), curvature);
        boolean onlyNoise = variation <= Math.max(rounding / Tolerances.FOUR_DIGITS, Tolerances.JACOBIAN / step);
        if (rounding >= uncertainty && (onlyNoise || uncertainty <= Tolerances.FOUR_DIGITS * Math.abs(value))) {
            settled = true;
            return;
        }
        // On a smooth function that distance shrinks with the step. At a kink it stays, and at a narrow peak it grows.
        double kink = curvature > 0.7 * lastCurvature ? curvature : 0;
        System.arraycopy(powers, 0, powers, 1, EXTRAPOLATIONS);
        powers[0] = side == 0 ? step * step : step;
        double fine = slope;
        for (int k = 0; k < depth; k++) {
            double change = fine - table[k];
            table[k] = fine;
            fine += change / (powers[k + 1] / powers[0] - 1);
            double error = Math.abs(change) + kink + rounding;
            boolean moreAccurate = !onlyNoise
                    && error <= Tolerances.FOUR_DIGITS * Math.abs(fine)
                    && error * Math.abs(value) < uncertainty * Math.abs(fine);
            if (error < uncertainty || moreAccurate) {
                value = fine;
                uncertainty = error;
            }
        }
        table[depth] = fine;
        depth = Math.min(depth + 1, EXTRAPOLATIONS);
        lastSide = side;
        lastCurvature = curvature;
        settled = uncertainty <= tolerance * Math.abs(value);
    }
}
