package org.sgal.calibration.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.coarse.Estimate;
import org.sgal.calibration.internal.coarse.Misfit;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.coarse.RelativeMotion;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.factors.ImuNoise;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * The noise of an IMU and of the log beside it, told apart by time: a pose's error is the same over any window, while an
 * IMU's grows with it. Growth beyond what the IMU's own samples make plausible is drift of the poses.
 *
 * @param poses in metres
 * @param jumps the samples of the pair's sensor around which it leaps or freezes in a way that the IMU did not feel
 */
record InertialNoise(ImuNoise imu, ErrorLevels poses, BitSet jumps) {
    private static final int WINDOWS = 1000;
    /** A level that is the difference of two others is lost in their noise below this share of them. */
    private static final double LEAST_SHARE = 0.1;
    /** Windows grow, up to this length, until the gyroscope's share of their error is clear. */
    private static final double LONGEST_SECONDS = 8, CLEAR_SHARE = 0.3;
    /** A bias is taken to wander in this time as far as the white noise hides it. */
    private static final double BIAS_SECONDS = 10;

    private static final double JUMP_RATIO = 8;
    /** Beside its white noise, an IMU errs by up to this share of its readings' changes, as by axes out of square. */
    private static final double AXIS_ERROR = 0.01;

    /** An IMU's slow errors as multiples of the white noise in its samples, which vibration makes look larger. */
    private static final double MOST_GYRO_NOISE = 2, MOST_ACCEL_NOISE = 1.4, LEAST_ACCEL_NOISE = 0.5;

    static InertialNoise of(Pair pair, Estimate x, @Nullable ImuNoise given) {
        double offset = x.offset();
        List<RelativeMotion> spans = pair.windows(offset, Pair.WINDOW_SECONDS, Integer.MAX_VALUE);
        PoseError median = Misfit.of(pair, spans, x).error();
        BitSet jumps = new BitSet();
        spans.forEach(w -> jumps.set(w.sample(), w.error(pair, x).exceeds(JUMP_RATIO, median)));
        spans = sound(spans, jumps);
        ToDoubleFunction<RelativeMotion> turning = w -> SO3.exp(w.expectedTurn(pair, x))
                .between(SO3.exp(w.measuredTurn(x)))
                .angle();
        ToDoubleFunction<RelativeMotion> moving = w -> w.error(pair, x).translation();
        double span = length(spans), longTurn = variance(spans, turning), longMove = variance(spans, moving);
        if (pair.sensorLog().kind().inertial) {
            ImuNoise each = levels(Math.sqrt(longTurn / span / 2), Math.sqrt(1.5 * longMove / Math.pow(span, 3) / 2));
            return new InertialNoise(given == null ? each : given, ErrorLevels.white(PoseError.LEAST), new BitSet());
        }
        List<RelativeMotion> steps =
                sound(pair.windows(offset, pair.sensor().times().spacing(), Integer.MAX_VALUE), jumps);
        double step = length(steps);

        // Over T a turn has the variance 2 pose² + density² T.
        double shortTurn = variance(steps, turning), longest = span;
        while (longTurn - shortTurn < CLEAR_SHARE * longTurn && 2 * longest < LONGEST_SECONDS) {
            List<RelativeMotion> longer = sound(pair.windows(offset, 4 * longest, WINDOWS), jumps);
            if (longer.size() < Math.min(WINDOWS, steps.size()) / 2 + 1) {
                break;
            }
            longest = Math.max(length(longer), 2 * longest);
            longTurn = variance(longer, turning);
        }
        double growth = Math.min(step / longest, 0.5);
        double gyroPart = Math.max((longTurn - shortTurn) / (1 - growth), LEAST_SHARE * longTurn);
        double angle = Math.max(shortTurn - gyroPart * growth, LEAST_SHARE * shortTurn) / 2;

        // A second difference has 6 pose² + 2 drift² T + ⅔ density² T³, and the error of the attitude tilts gravity.
        double tilt = 2.0 / 3 * angle * Math.pow(x.gravity().norm() * span * span, 2);
        double shortMove = variance(steps, moving), cubed = Math.pow(Math.min(step / span, 0.5), 3);
        double accelPart = Math.max((longMove - tilt - shortMove) / (1 - cubed), LEAST_SHARE * longMove);
        double length = Math.max(shortMove - accelPart * cubed, LEAST_SHARE * shortMove) / 6;

        PoseError usual = new PoseError(Math.sqrt(3 * shortTurn), Math.sqrt(3 * shortMove));
        steps.stream().filter(w -> w.error(pair, x).exceeds(JUMP_RATIO, usual)).forEach(w -> jumps.set(w.sample()));

        PoseError white = new PoseError(Math.sqrt(angle), Math.sqrt(length));
        PoseError grown = new PoseError(Math.sqrt(gyroPart / longest), Math.sqrt(1.5 * accelPart / Math.pow(span, 3)));
        Inertial imu = pair.bodyLog().imu();
        PoseError plausible =
                new PoseError(plausible(imu, imu::rate, MOST_GYRO_NOISE), plausible(imu, imu::force, MOST_ACCEL_NOISE));
        boolean clear = accelPart > CLEAR_SHARE * longMove;
        boolean wanders = pair.moves() && clear && grown.translation() > plausible.translation();
        boolean drifts = wanders || grown.rotation() > plausible.rotation();
        // A log's error that is charged to the accelerometer pulls the log's scale down, so in doubt the log bears it.
        PoseError borne = wanders
                ? new PoseError(plausible.rotation(), plausible(imu, imu::force, LEAST_ACCEL_NOISE))
                : plausible;
        PoseError own = drifts ? grown.combine(borne, Math::min).max(PoseError.LEAST) : grown;
        PoseError rest = grown.combine(own, (all, part) -> Math.sqrt(Math.max(0, all * all - part * part)));
        return new InertialNoise(
                given == null ? levels(own.rotation(), own.translation()) : given,
                drifts ? ErrorLevels.drifting(white, rest.times(1, span / Math.sqrt(3))) : ErrorLevels.white(white),
                jumps);
    }

    private static ImuNoise levels(double gyro, double accel) {
        return new ImuNoise(gyro, accel, gyro / BIAS_SECONDS, accel / BIAS_SECONDS);
    }

    /** The density that the errors of these readings amount to over a window, with this share of their white noise. */
    private static double plausible(Inertial imu, IntFunction<Vector3> readings, double share) {
        return Math.sqrt(share * share * imu.whiteVariance(readings)
                + AXIS_ERROR * AXIS_ERROR * imu.slowVariance(readings, Pair.WINDOW_SECONDS) * Pair.WINDOW_SECONDS);
    }

    /** Those that start at no jump, unless that leaves none. */
    private static List<RelativeMotion> sound(List<RelativeMotion> windows, BitSet jumps) {
        List<RelativeMotion> sound =
                windows.stream().filter(w -> !jumps.get(w.sample())).toList();
        return sound.isEmpty() ? windows : sound;
    }

    /** On one axis. Real errors have long tails, which a median would overlook, so only jumps are capped. */
    private static double variance(List<RelativeMotion> windows, ToDoubleFunction<RelativeMotion> error) {
        double[] errors = windows.stream().mapToDouble(error).toArray();
        double[] turns =
                windows.stream().mapToDouble(w -> w.sensor().turn().norm()).toArray();
        double cap = JUMP_RATIO * Robust.median(errors, Robust.byMotion(turns));
        double squares =
                Arrays.stream(errors).map(e -> Math.pow(Math.min(e, cap), 2)).sum();
        return squares / (3 * errors.length) + Math.pow(PoseError.LEAST.rotation(), 2);
    }

    private static double length(List<RelativeMotion> windows) {
        return Robust.quantile(
                windows.stream().mapToDouble(RelativeMotion::seconds).toArray(), 0.5);
    }
}
