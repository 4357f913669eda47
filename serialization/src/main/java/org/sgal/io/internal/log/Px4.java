package org.sgal.io.internal.log;

import org.sgal.io.FixQuality;

/** What the fields of PX4's messages mean, for ULog files and their CSV exports alike. */
public final class Px4 {
    private Px4() {}

    /**
     * The time of a sample of {@code sensor_combined}, which is the mean over the period that ends at its stamp.
     *
     * @param integralDt the period: in seconds in old logs, where it is below 1, and in microseconds in new ones. Zero
     *     or NaN if it is not known.
     */
    public static long meanTime(long stampNanos, double integralDt) {
        if (!(integralDt > 0 && integralDt <= Integer.MAX_VALUE)) return stampNanos;
        return stampNanos - Math.round(integralDt * (integralDt < 1 ? 1e9 : 1e3) / 2);
    }

    /** Whether {@code accelerometer_timestamp_relative} is other than PX4's mark of an invalid sample. */
    public static boolean isAccelerometerValid(double relativeTimestamp) {
        return relativeTimestamp != Integer.MAX_VALUE;
    }

    /** The quality of a {@code fix_type} of 3 or more. Lower ones have no position in three dimensions. */
    public static FixQuality quality(double fixType) {
        return switch ((int) fixType) {
            case 3 -> FixQuality.SINGLE;
            case 4 -> FixQuality.DIFFERENTIAL;
            case 5 -> FixQuality.RTK_FLOAT;
            case 6 -> FixQuality.RTK_FIXED;
            case 8 -> FixQuality.DEAD_RECKONING;
            default -> FixQuality.UNKNOWN;
        };
    }
}
