package org.sgal.calibration.internal;

import java.util.BitSet;
import java.util.List;
import org.sgal.factors.ImuNoise;

/**
 * The noise of an IMU and of the poses beside it, told apart by time: a pose's error is the same over any window,
 * while an IMU's grows with it. Drift of the poses counts as the IMU's, which loosens the tie between distant poses.
 *
 * @param pose the median error of one pose, in metres
 * @param jumps the samples at which the poses leap in a way that the IMU did not feel
 */
record InertialNoise(ImuNoise imu, PoseError pose, BitSet jumps) {
    private static final int WINDOWS = 2000;
    /** A level that is the difference of two others is lost in their noise below this share of them. */
    private static final double LEAST_SHARE = 0.1;
    /** A bias is taken to wander in this time as far as the white noise hides it. */
    private static final double BIAS_SECONDS = 10;

    private static final double JUMP_RATIO = 10;

    static InertialNoise of(Pair pair, Estimate x) {
        List<Window> steps = pair.windows(x.offset(), pair.sensor().times().spacing(), Integer.MAX_VALUE);
        List<Window> spans = pair.windows(x.offset(), Pair.WINDOW_SECONDS, WINDOWS);
        PoseError brief = Misfit.of(pair, steps, x).error().max(PoseError.LEAST);
        PoseError lasting = Misfit.of(pair, spans, x).error().max(PoseError.LEAST);
        double step = length(steps), span = length(spans), growth = Math.min(step / span, 0.5);

        // Over T a turn has the variance 2 pose² + density² T.
        double shortTurn = variance(brief.rotation()), longTurn = variance(lasting.rotation());
        double gyroPart = Math.max((longTurn - shortTurn) / (1 - growth), LEAST_SHARE * longTurn);
        double angle = Math.max(shortTurn - gyroPart * growth, LEAST_SHARE * shortTurn) / 2;

        // A second difference has 6 pose² + ⅔ density² T³, and the error of the attitude tilts gravity.
        double tilt = 2.0 / 3 * angle * Math.pow(x.gravity().norm() * span * span, 2), cubed = Math.pow(growth, 3);
        double shortMove = variance(brief.translation()), longMove = variance(lasting.translation());
        double accelPart = Math.max((longMove - tilt - shortMove) / (1 - cubed), LEAST_SHARE * longMove);
        double length = Math.max(shortMove - accelPart * cubed, LEAST_SHARE * shortMove) / 6;

        BitSet jumps = new BitSet();
        for (Window window : steps) {
            jumps.set(window.sample(), window.error(pair, x).exceeds(JUMP_RATIO, brief));
        }
        double gyro = Math.sqrt(gyroPart / span), accel = Math.sqrt(1.5 * accelPart / Math.pow(span, 3));
        return new InertialNoise(
                new ImuNoise(gyro, accel, gyro / BIAS_SECONDS, accel / BIAS_SECONDS),
                new PoseError(Robust.MEDIAN_LENGTH * Math.sqrt(angle), Robust.MEDIAN_LENGTH * Math.sqrt(length)),
                jumps);
    }

    InertialNoise with(ImuNoise given) {
        return new InertialNoise(given, pose, jumps);
    }

    private static double variance(double medianLength) {
        return Math.pow(medianLength / Robust.MEDIAN_LENGTH, 2);
    }

    private static double length(List<Window> windows) {
        return Robust.quantile(windows.stream().mapToDouble(Window::seconds).toArray(), 0.5);
    }
}
