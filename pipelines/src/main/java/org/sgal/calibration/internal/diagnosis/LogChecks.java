package org.sgal.calibration.internal.diagnosis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sgal.calibration.Calibration.Status;
import org.sgal.calibration.Cause;
import org.sgal.calibration.internal.coarse.Gains;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.signal.SignalKind;
import org.sgal.calibration.internal.signal.Timeline;
import org.sgal.calibration.internal.signal.Track;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.Vector3;

/** What one log shows by itself. */
public final class LogChecks {
    private static final double ABSURD_READING = 1e6, ABSURD_POSITION = 1e12;

    /** A smaller error of a gain is usual, and not worth a warning. */
    private static final double NOTABLE_GAIN = 0.03;

    private static final double UNIT_TOLERANCE = 0.1;

    /** In radians: more than noise and drift make of a body that only slides. */
    private static final double CLEAR_TURN = 0.3;

    /** A share of all samples. Coarse rounding alone repeats fewer. */
    private static final double NOTABLE_REPEATS = 1 / 3.0;

    /** In seconds. */
    private static final double LEAST_REST = 1;

    /** Shares of the largest reading: what counts as that reading, and what as near it. */
    private static final double RANGE_TOLERANCE = 1e-4, NEAR_RANGE = 0.05;

    private LogChecks() {}

    /** Why nothing can be made of the log, if that is so. Paired stations need fewer samples than a motion. */
    public static Optional<Finding> refusal(SensorLog log, boolean isReference, boolean paired) {
        String name = isReference ? "the reference" : "the sensor";
        int least = paired ? Pair.LEAST_MOTIONS + 2 : Signal.LEAST_SAMPLES;
        if (log.size() < least) {
            return Optional.of(new Finding(
                    Status.NO_MOTION,
                    name + " has fewer than " + least + " samples; record for longer"
                            + (paired ? "" : " or, for five or more stations with equal stamps, add --offset 0")));
        }
        Inertial imu = SignalKind.of(log).inertial ? Inertial.of(log, Track.timeline(log, log.stampNanos(0))) : null;
        for (int k = 0; k < log.size(); k++) {
            boolean absurd = imu != null
                    ? imu.rate(k).norm() + imu.force(k).norm() > ABSURD_READING
                    : Signal.pose(log, k).position().norm() > ABSURD_POSITION;
            if (absurd) {
                return Optional.of(new Finding(
                        Status.NO_MATCH,
                        "sample " + (k + 1) + " of " + name + " holds a number too large to be a"
                                + " measurement; delete the row, or name the columns with --columns"));
            }
        }
        return Optional.empty();
    }

    /** Its gaps, and its spikes if they were left out. */
    public static List<String> of(Signal log) {
        List<String> warnings = new ArrayList<>();
        Timeline times = log.times();
        if (log.holdsStations() && times.size() < log.log().size()) {
            warnings.add("left out " + Phrases.count(log.log().size() - times.size(), "station") + " of "
                    + Phrases.log(log) + " whose stamp the other log lacks");
        }
        if (times.gaps() > 0 && !log.holdsStations()) {
            warnings.add(Phrases.log(log) + " has " + Phrases.count(times.gaps(), "gap") + ", "
                    + Phrases.fixed(times.gapSeconds(), 1) + " s in all; nothing is interpolated across a gap");
        }
        int repeats = repeats(log);
        if (repeats > log.times().size() * NOTABLE_REPEATS) {
            warnings.add(
                    Phrases.log(log) + " repeats a pose under a later stamp " + repeats
                            + " times, as when it is logged faster than it is measured; the offset then includes the mean wait, so keep only the first of each");
        }
        if (log.kind().inertial) {
            clipping(log, "gyroscope", log.imu().rates()).ifPresent(warnings::add);
            clipping(log, "accelerometer", log.imu().forces()).ifPresent(warnings::add);
        }
        if (log.lostOrientation()) {
            warnings.add("the orientation of " + Phrases.log(log)
                    + " never changes although the body turns, so it was left out and only the positions count");
        }
        if (log.clean().spikes() > 0) {
            warnings.add("left out " + Phrases.count(log.clean().spikes(), "pose") + " of " + Phrases.log(log)
                    + " that leapt away and back");
        }
        return warnings;
    }

    /** Clipped readings pile up at their largest size. Those of a sound sensor thin out towards it. */
    private static Optional<String> clipping(Signal log, String name, IntFunction<Vector3> readings) {
        double[] sizes = IntStream.range(0, log.times().size())
                .mapToObj(readings)
                .mapToDouble(v -> Math.max(Math.abs(v.x()), Math.max(Math.abs(v.y()), Math.abs(v.z()))))
                .toArray();
        double range = Arrays.stream(sizes).max().orElse(0);
        long clipped = Arrays.stream(sizes)
                .filter(size -> size >= (1 - RANGE_TOLERANCE) * range)
                .count();
        long near = Arrays.stream(sizes)
                        .filter(size -> size >= (1 - NEAR_RANGE) * range)
                        .count()
                - clipped;
        return clipped > Math.max(Signal.LEAST_SAMPLES, near) && near > 0
                ? Optional.of(
                        Phrases.log(log) + "'s " + name + " stops at " + Phrases.fixed(range, 2) + " in " + clipped
                                + " samples, so it saturates and its gains mean little; set a wider range, or move more gently")
                : Optional.empty();
    }

    /** How many poses repeat the one before, apart from those of a rest. */
    private static int repeats(Signal log) {
        Track track = log.track();
        int repeats = 0;
        for (int first = 0, k = 1; k < track.times().size() && !log.kind().inertial; k++) {
            if (!track.frame(k).equals(track.frame(first))) {
                repeats += track.times().at(k - 1) - track.times().at(first) < LEAST_REST ? k - 1 - first : 0;
                first = k;
            }
        }
        return repeats;
    }

    /** The findings on an IMU whose readings had to be multiplied by these gains. */
    public static List<Finding> ofGains(Signal log, Vector3 gyro, Vector3 accel) {
        String name = Phrases.log(log) + "'s ";
        return Stream.of(
                        ofGain(
                                Cause.GYROSCOPE_SCALE,
                                name + "gyroscope",
                                gyro,
                                "rad/s",
                                Math.PI / 180,
                                "degrees per second"),
                        ofGain(Cause.ACCELEROMETER_SCALE, name + "accelerometer", accel, "m/s^2", Gains.GRAVITY, "g"))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The finding on wheel odometry whose turns had to be multiplied. */
    public static Optional<Finding> ofTurns(Signal log) {
        return log.turnGain() == 1
                ? Optional.empty()
                : Optional.of(new Finding(
                        Status.CONVERGED,
                        List.of(Cause.TURNING_SCALE),
                        Phrases.log(log) + " turns " + Phrases.percent(Math.abs(1 / log.turnGain() - 1)) + " too "
                                + (log.turnGain() < 1 ? "far" : "little")
                                + " beside the other log; the result allows for that. If it is wheel odometry, divide its wheel separation by "
                                + Phrases.fixed(log.turnGain(), 2)));
    }

    /** Whether the log's orientation never changes although another log turns, as when a driver fills in none. */
    public static boolean hasBlankOrientation(SensorLog log, List<SensorLog> all) {
        return log instanceof Trajectory
                && widestTurn(log) == 0
                && all.stream().anyMatch(other -> widestTurn(other) > CLEAR_TURN);
    }

    /** The largest angle from its first attitude, or the largest rate of an inertial log over one second. */
    private static double widestTurn(SensorLog log) {
        IntFunction<Vector3> turn = log instanceof ImuLog imu
                ? imu::angularRate
                : log instanceof GyroscopeLog gyroscope
                        ? gyroscope::angularRate
                        : k -> Signal.pose(log, k)
                                        .rotation()
                                        .equals(Signal.pose(log, 0).rotation())
                                ? Vector3.ZERO
                                : Signal.pose(log, 0)
                                        .rotation()
                                        .between(Signal.pose(log, k).rotation())
                                        .log();
        return IntStream.range(0, log.size())
                .mapToDouble(k -> turn.apply(k).norm())
                .max()
                .orElse(0);
    }

    private static Optional<Finding> ofGain(
            Cause cause, String name, Vector3 gain, String unit, double otherSize, String otherUnit) {
        if (Arrays.stream(gain.toArray()).allMatch(g -> Math.abs(g - 1) < NOTABLE_GAIN)) {
            return Optional.empty();
        }
        String guess = Math.abs(gain.x() / otherSize - 1) < UNIT_TOLERANCE
                ? "is in " + otherUnit + ", not " + unit
                : "has a wrong scale, as from a wrong range setting or unit";
        String factors = Arrays.stream(gain.toArray())
                .mapToObj(g -> String.format(Locale.ROOT, "%.3g", g))
                .collect(Collectors.joining(", "));
        return Optional.of(new Finding(
                Status.CONVERGED,
                List.of(cause),
                name + " " + guess
                        + "; the result allows for that. Wherever else you use it, multiply its x, y and z by "
                        + factors));
    }

    /** On a scale that nobody asked for. */
    public static List<String> ofScale(Signal log, double scale) {
        return List.of("the distances of " + Phrases.log(log) + " are "
                + Phrases.fixed(100 * Math.abs(1 / scale - 1), 1) + " % too " + (scale < 1 ? "long" : "short")
                + " beside the other log's; the result allows for that");
    }
}
