package org.sgal.calibration.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sgal.factors.ImuNoise;
import org.sgal.lie.SO3;

/**
 * The noise of an IMU and of the poses beside it, told apart by time: a pose's error is the same over any window,
 * while an IMU's grows with it. Drift of the poses counts as the IMU's, which loosens the tie between distant poses.
 *
 * @param pose the median error of one pose, in metres
 * @param jumps the samples around which the poses leap or freeze in a way that the IMU did not feel
 */
record InertialNoise(ImuNoise imu, PoseError pose, BitSet jumps) {
    private static final int WINDOWS = 1000;
    /** A level that is the difference of two others is lost in their noise below this share of them. */
    private static final double LEAST_SHARE = 0.1;
    /** Windows grow, up to this length, until the gyroscope's share of their error is clear. */
    private static final double LONGEST_SECONDS = 8, CLEAR_SHARE = 0.3;
    /** A bias is taken to wander in this time as far as the white noise hides it. */
    private static final double BIAS_SECONDS = 10;

    private static final double JUMP_RATIO = 8;

    static InertialNoise of(Pair pair, Estimate estimate) {
        double offset = estimate.offset();
        List<Window> spans = pair.windows(offset, Pair.WINDOW_SECONDS, Integer.MAX_VALUE);
        // The means of wandering biases need not be the constants that fit best.
        Estimate x = ClosedForm.withRotation(
                pair, pair.windows(offset, Pair.WINDOW_SECONDS, WINDOWS), offset, estimate.rotation());
        PoseError median = Misfit.of(pair, spans, x).error();
        BitSet jumps = new BitSet();
        spans.forEach(w -> jumps.set(w.sample(), w.error(pair, x).exceeds(JUMP_RATIO, median)));
        spans = sound(spans, jumps);
        List<Window> steps = sound(pair.windows(offset, pair.sensor().times().spacing(), Integer.MAX_VALUE), jumps);
        ToDoubleFunction<Window> turning = w -> SO3.exp(w.expectedTurn(pair, estimate))
                .between(SO3.exp(w.measuredTurn(estimate)))
                .angle();
        ToDoubleFunction<Window> moving = w -> w.error(pair, x).translation();
        double step = length(steps), span = length(spans);

        // Over T a turn has the variance 2 pose² + density² T.
        double shortTurn = variance(steps, turning), longTurn = variance(spans, turning), longest = span;
        while (longTurn - shortTurn < CLEAR_SHARE * longTurn && 2 * longest < LONGEST_SECONDS) {
            List<Window> longer = sound(pair.windows(offset, 4 * longest, WINDOWS), jumps);
            if (longer.size() < Math.min(WINDOWS, steps.size()) / 2 + 1) {
                break;
            }
            longest = Math.max(length(longer), 2 * longest);
            longTurn = variance(longer, turning);
        }
        double growth = Math.min(step / longest, 0.5);
        double gyroPart = Math.max((longTurn - shortTurn) / (1 - growth), LEAST_SHARE * longTurn);
        double angle = Math.max(shortTurn - gyroPart * growth, LEAST_SHARE * shortTurn) / 2;

        // A second difference has 6 pose² + ⅔ density² T³, and the error of the attitude tilts gravity.
        double tilt = 2.0 / 3 * angle * Math.pow(x.gravity().norm() * span * span, 2);
        double shortMove = variance(steps, moving), longMove = variance(spans, moving);
        double cubed = Math.pow(Math.min(step / span, 0.5), 3);
        double accelPart = Math.max((longMove - tilt - shortMove) / (1 - cubed), LEAST_SHARE * longMove);
        double length = Math.max(shortMove - accelPart * cubed, LEAST_SHARE * shortMove) / 6;

        PoseError usual = new PoseError(Math.sqrt(3 * shortTurn), Math.sqrt(3 * shortMove));
        for (Window window : steps) {
            if (window.error(pair, x).exceeds(JUMP_RATIO, usual)) {
                jumps.set(window.sample());
            }
        }
        double gyro = Math.sqrt(gyroPart / longest), accel = Math.sqrt(1.5 * accelPart / Math.pow(span, 3));
        return new InertialNoise(
                new ImuNoise(gyro, accel, gyro / BIAS_SECONDS, accel / BIAS_SECONDS),
                new PoseError(Robust.MEDIAN_LENGTH * Math.sqrt(angle), Robust.MEDIAN_LENGTH * Math.sqrt(length)),
                jumps);
    }

    InertialNoise with(ImuNoise given) {
        return new InertialNoise(given, pose, jumps);
    }

    /** Those that start at no jump, unless that leaves none. */
    private static List<Window> sound(List<Window> windows, BitSet jumps) {
        List<Window> sound =
                windows.stream().filter(w -> !jumps.get(w.sample())).toList();
        return sound.isEmpty() ? windows : sound;
    }

    /** On one axis. Real errors have long tails, which a median would overlook, so only jumps are capped. */
    private static double variance(List<Window> windows, ToDoubleFunction<Window> error) {
        double[] errors = windows.stream().mapToDouble(error).toArray();
        double[] turns =
                windows.stream().mapToDouble(w -> w.sensor().turn().norm()).toArray();
        double cap = JUMP_RATIO * Robust.median(errors, Robust.byMotion(turns));
        double squares =
                Arrays.stream(errors).map(e -> Math.pow(Math.min(e, cap), 2)).sum();
        return squares / (3 * errors.length) + Math.pow(PoseError.LEAST.rotation(), 2);
    }

    private static double length(List<Window> windows) {
        return Robust.quantile(windows.stream().mapToDouble(Window::seconds).toArray(), 0.5);
    }
}
