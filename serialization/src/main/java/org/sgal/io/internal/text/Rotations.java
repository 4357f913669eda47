package org.sgal.io.internal.text;

import org.sgal.io.internal.Warnings;

/** The one rule for quaternions in files. */
public final class Rotations {
    /** What an error says of a quaternion that is not {@link #isUsable}. */
    public static final String ZERO_QUATERNION = "the quaternion is zero, which is no rotation";

    /** Its remedy. */
    public static final String WRITE_IDENTITY = "for no rotation, set w to 1";

    /** The warning, for {@link Warnings#tally}, about one that is not {@link #isNearUnit}. */
    public static final String NORMALIZED = "a quaternion far from unit length was normalized";

    /** Rounding to two digits stays within this. */
    private static final double SQUARED_NORM_TOLERANCE = 0.02;

    private Rotations() {}

    public static boolean isUsable(double[] values, int at) {
        return squaredNorm(values, at) > 1e-20;
    }

    public static boolean isNearUnit(double[] values, int at) {
        return Math.abs(squaredNorm(values, at) - 1) <= SQUARED_NORM_TOLERANCE;
    }

    /** Gives the same bits with w first as with w last, and leaves a quaternion of unit length as it is. */
    public static void normalize(double[] values, int at) {
        double norm = Math.sqrt(squaredNorm(values, at));
        if (Math.abs(norm - 1) <= 2 * Math.ulp(1.0)) return;
        for (int k = at; k < at + 4; k++) values[k] /= norm;
    }

    private static double squaredNorm(double[] q, int at) {
        return (q[at] * q[at] + q[at + 2] * q[at + 2]) + (q[at + 1] * q[at + 1] + q[at + 3] * q[at + 3]);
    }
}
