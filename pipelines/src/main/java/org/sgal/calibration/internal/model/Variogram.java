package org.sgal.calibration.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** How the difference between a log and the body's path grows with time, which tells white noise from drift. */
final class Variogram {
    private static final int MOST_PAIRS = 600;
    /** Under white noise a motion's error is √2 times a pose's. Poses that are worse than this allows have drifted. */
    private static final double MOST_POSE_TO_MOTION_ERROR = 0.82;
    /** Lags grow, up to this length, until the error is clearly larger than between neighbours. */
    private static final double LONGEST_SECONDS = 8, CLEAR_GROWTH = 1.2;

    private final WorldSensor sensor;
    private final double[] times;
    private final List<SGal3> expected;
    private final List<SGal3> measured;

    Variogram(WorldSensor sensor, Body body, List<WorldSensor.Sample> samples) {
        this.sensor = sensor;
        times = samples.stream().mapToDouble(WorldSensor.Sample::time).toArray();
        expected =
                samples.stream().map(sample -> sensor.predicted(body, sample)).toList();
        List<SGal3> own =
                samples.stream().map(sample -> sensor.metric(sample.pose())).toList();
        SGal3 world = WorldFit.of(expected, own, sensor.turns(), sensor.moves());
        measured = own.stream().map(world::compose).toList();
    }

    /** Those of the log and the path together. */
    ErrorLevels levels() {
        double spacing = new SampleTimes(times).spacing();
        PoseError absolute = sigmas(0, k -> PoseError.of(measured.get(k).between(expected.get(k))));
        int window = (int) Math.max(1, Math.min(times.length / 4.0, Math.rint(Pair.WINDOW_SECONDS / spacing)));
        PoseError overWindow = overLag(window);
        if (sensor.hasStations() || !absolute.exceeds(MOST_POSE_TO_MOTION_ERROR, overWindow)) {
            return ErrorLevels.white(absolute);
        }
        PoseError near = overLag(1);
        double turn = 0, move = 0;
        boolean turnClear = !sensor.turns(), moveClear = !sensor.moves();
        for (int lag = Math.max(2, window); !(turnClear && moveClear); lag *= 4) {
            PoseError far = lag == window ? overWindow : overLag(lag);
            double seconds = (lag - 1) * spacing;
            PoseError growth = far.combine(near, (a, b) -> Math.sqrt(Math.max(0, a * a - b * b) / seconds));
            turn = turnClear ? turn : growth.rotation();
            move = moveClear ? move : growth.translation();
            boolean last = 2 * seconds > LONGEST_SECONDS || 12 * lag > times.length;
            turnClear |= last || far.rotation() > CLEAR_GROWTH * near.rotation();
            moveClear |= last || far.translation() > CLEAR_GROWTH * near.translation();
        }
        return ErrorLevels.drifting(near.times(Math.sqrt(0.5), Math.sqrt(0.5)), new PoseError(turn, move));
    }

    /** The usual distance from the middle of the path. */
    double reach() {
        Vector3 middle = expected.get(times.length / 2).position();
        return Robust.quantile(
                expected.stream()
                        .mapToDouble(pose -> pose.position().minus(middle).norm())
                        .toArray(),
                0.5);
    }

    /** A move errs in the world's axes by the drift of the attitude, and in its own by the attitude's noise. */
    private PoseError overLag(int lag) {
        PoseError inWorld =
                sigmas(lag, k -> new PoseError(0, gap(k + lag).minus(gap(k)).norm()));
        if (!sensor.turns()) {
            return inWorld;
        }
        PoseError own = sigmas(
                lag,
                k -> PoseError.of(measured.get(k)
                        .between(measured.get(k + lag))
                        .between(expected.get(k).between(expected.get(k + lag)))));
        return new PoseError(own.rotation(), Math.min(own.translation(), inWorld.translation()));
    }

    private Vector3 gap(int sample) {
        return measured.get(sample).position().minus(expected.get(sample).position());
    }

    /** From medians that favour the samples with motion, so that a log which mostly rests is judged where it moves. */
    private PoseError sigmas(int lag, IntFunction<PoseError> error) {
        int count = times.length - Math.max(1, lag);
        int[] starts = IntStream.iterate(0, k -> k < count, k -> k + 1 + count / MOST_PAIRS)
                .toArray();
        List<PoseError> errors = Arrays.stream(starts).mapToObj(error).toList();
        double[] weights = Robust.byMotion(Arrays.stream(starts)
                .mapToObj(k -> PoseError.of(expected.get(k).between(expected.get(k + Math.max(1, lag)))))
                .mapToDouble(motion -> motion.rotation() + motion.translation())
                .toArray());
        return new PoseError(
                        Robust.median(
                                errors.stream().mapToDouble(PoseError::rotation).toArray(), weights),
                        Robust.median(
                                errors.stream()
                                        .mapToDouble(PoseError::translation)
                                        .toArray(),
                                weights))
                .times(sensor.turns() ? 1 / Robust.MEDIAN_LENGTH : 0, sensor.moves() ? 1 / Robust.MEDIAN_LENGTH : 0);
    }
}
