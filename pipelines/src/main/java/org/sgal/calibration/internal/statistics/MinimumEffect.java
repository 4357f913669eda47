package org.sgal.calibration.internal.statistics;

/** The smallest errors that matter. {@link Significance} finds only errors beyond them. */
public final class MinimumEffect {
    /** A change of the extrinsics, in radians and metres. Those that real odometry implies vary by less. */
    public static final double ANGLE = Math.toRadians(0.5), LENGTH = 0.01;
    /** A delay or an error of an offset, in seconds. */
    public static final double DELAY = 0.002;
    /** A change of the offset, in seconds. Real offsets vary by some milliseconds. */
    public static final double CLOCK_STEP = 0.01;
    /** A clock drift. It is below that of any oscillator, so that exact logs show none. */
    public static final double CLOCK_DRIFT = 1e-7;
    /** A relative error of a scale factor. */
    public static final double SCALE = 1e-3;
    /** A relative error of a scale factor against an accelerometer. Gravity varies by this much over the Earth. */
    public static final double ACCELEROMETER_SCALE = 5e-3;
    /** The ratio of the residuals of two models. */
    public static final double ERROR_RATIO = 2;

    private MinimumEffect() {}
}
