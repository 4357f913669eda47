package org.sgal.calibration.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.internal.pairwise.GrossScaleErrors;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.signal.SignalKind;
import org.sgal.calibration.internal.signal.Track;
import org.sgal.graph.Finding;
import org.sgal.graph.Setting;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.Vector3;

/** What one log shows by itself. */
public final class LogChecks {
    private static final double MAX_READING = 1e6, MAX_POSITION = 1e12;

    /** A smaller error of a gain is usual, and not worth a warning. */
    private static final double NOTABLE_SCALE = 0.03;

    /** A reading within this fraction of a known size has that size, even if its axes are mixed up. */
    static final double UNIT_TOLERANCE = 0.2;

    /** In radians: more than noise and drift make of a body that only slides. */
    private static final double CLEAR_TURN = 0.3;

    /** A fraction of all samples. Coarse rounding alone repeats fewer. */
    private static final double NOTABLE_REPEATS = 1 / 3.0;

    /** In seconds. */
    private static final double MIN_REST = 1;

    private LogChecks() {}

    /** Why nothing can be made of the log, if that is so. Paired stations need fewer samples than a motion. */
    public static Optional<Finding> refusal(SensorLog log, boolean isReference, boolean paired) {
        String role = isReference ? "reference" : "sensor";
        int least = paired ? Pair.MIN_MOTIONS + 2 : Signal.MIN_SAMPLES;
        if (log.size() < least) {
            return Optional.of(Finding.of(
                            CalibrationCode.TOO_SHORT,
                            "the " + role + " has fewer than " + least + " samples; record for longer",
                            paired
                                    ? ""
                                    : List.of(
                                            " or, for five or more stations with equal stamps, add ",
                                            FindingText.ZERO_OFFSET))
                    .about(role)
                    .with("count", log.size()));
        }
        Inertial imu = SignalKind.of(log).inertial ? Inertial.of(log, Track.timeline(log, log.stampNanos(0))) : null;
        for (int k = 0; k < log.size(); k++) {
            boolean impossible = imu != null
                    ? imu.rate(k).norm() + imu.force(k).norm() > MAX_READING
                    : Signal.pose(log, k).position().norm() > MAX_POSITION;
            if (impossible) {
                return Optional.of(Finding.of(
                                CalibrationCode.IMPOSSIBLE_VALUE,
                                "sample " + (k + 1) + " of the " + role
                                        + " holds a number too large to be a measurement; delete the row, or name the columns with ",
                                Setting.of("LogOptions.withColumns"))
                        .about(role)
                        .with("sample", k + 1));
            }
        }
        return Optional.empty();
    }

    /** Its gaps, and its spikes if they were left out. */
    public static List<Finding> of(Signal log) {
        List<Finding> findings = new ArrayList<>();
        SampleTimes times = log.times();
        String name = FindingText.log(log);
        int unpaired = log.log().size() - times.size(),
                repeats = repeats(log),
                spikes = log.clean().spikes();
        if (log.holdsStations() && unpaired > 0) {
            findings.add(FindingText.about(
                            log,
                            CalibrationCode.UNPAIRED_STATIONS,
                            "dropped " + FindingText.count(unpaired, "station") + " of " + name
                                    + " whose stamp the other log lacks")
                    .with("count", unpaired));
        }
        if (times.gaps() > 0 && !log.holdsStations()) {
            findings.add(FindingText.about(
                            log,
                            CalibrationCode.GAPS,
                            name + " has " + FindingText.count(times.gaps(), "gap") + ", "
                                    + FindingText.fixed(times.gapSeconds(), 1)
                                    + " s in all; nothing is interpolated across a gap")
                    .with("count", times.gaps())
                    .with("seconds", times.gapSeconds()));
        }
        if (repeats > times.size() * NOTABLE_REPEATS) {
            findings.add(FindingText.about(
                            log,
                            CalibrationCode.REPEATED_POSES,
                            name + " repeats a pose under a later stamp " + repeats
                                    + " times, as when it is logged faster than it is measured; the offset then includes the mean wait, so keep only the first of each")
                    .with("count", repeats));
        }
        if (log.kind().inertial) {
            clipping(log, "gyroscope", log.imu().rates()).ifPresent(findings::add);
            clipping(log, "accelerometer", log.imu().forces()).ifPresent(findings::add);
        }
        if (log.isReduced() && log.kind().inertial) {
            findings.add(FindingText.about(
                    log,
                    CalibrationCode.CONSTANT_ACCELERATION,
                    name
                            + "'s accelerometer never changes although the body turns, so only its gyroscope is used, as with ",
                    Setting.of("GyroscopeLog.of").on(FindingText.role(log))));
        } else if (log.isReduced()) {
            findings.add(FindingText.about(
                    log,
                    CalibrationCode.CONSTANT_ORIENTATION,
                    "the orientation of " + name
                            + " never changes although the body turns, so only its positions are used"));
        }
        if (spikes > 0) {
            findings.add(FindingText.about(
                            log,
                            CalibrationCode.SPIKES_DROPPED,
                            "dropped " + FindingText.count(spikes, "pose") + " of " + name
                                    + " that jumped away and back")
                    .with("count", spikes));
        }
        return findings;
    }

    private static Optional<Finding> clipping(Signal log, String name, IntFunction<Vector3> readings) {
        BitSet clipped = log.saturated().isEmpty() ? log.saturated() : log.imu().saturated(readings);
        return clipped.stream().mapToDouble(k -> Algebra.largest(readings.apply(k))).max().stream()
                .mapToObj(range -> FindingText.about(
                                log,
                                CalibrationCode.SATURATION,
                                FindingText.log(log) + "'s " + name + " saturates at " + FindingText.fixed(range, 2)
                                        + " in "
                                        + clipped.cardinality()
                                        + " samples, which were dropped; set a wider range, or move more gently")
                        .with("range", range)
                        .with("count", clipped.cardinality()))
                .findFirst();
    }

    /** The delays within the sensor that the calibration has corrected. */
    private static Optional<Finding> ofDelay(Signal log) {
        boolean imu = log.kind().inertial;
        double delay = imu ? log.imu().accelDelay() : log.positionDelay();
        return delay == 0
                ? Optional.empty()
                : Optional.of(FindingText.about(
                                log,
                                CalibrationCode.INTERNAL_DELAY,
                                FindingText.log(log) + (imu ? "'s accelerometer is " : "'s positions are ")
                                        + FindingText.fixed(1e3 * Math.abs(delay), 1) + " ms "
                                        + (delay > 0 ? "later" : "earlier") + " than its "
                                        + (imu ? "gyroscope" : "orientations")
                                        + ", as from a filter or from repeated samples; the result allows for that, and its offset is that of the "
                                        + (imu ? "gyroscope" : "orientations"))
                        .with("delay", delay));
    }

    /** Whether a log is of an IMU whose accelerometer always reads the same, as when a driver fills in none. */
    public static boolean hasBlankAccelerometer(SensorLog log) {
        return log instanceof ImuLog imu
                && widestTurn(imu) > CLEAR_TURN
                && IntStream.range(1, imu.size())
                        .allMatch(k ->
                                imu.acceleration(k).minus(imu.acceleration(0)).norm() == 0);
    }

    /** How many poses repeat the one before, apart from those of a rest. */
    private static int repeats(Signal log) {
        Track track = log.track();
        int repeats = 0;
        for (int first = 0, k = 1; k < track.times().size() && !log.kind().inertial; k++) {
            if (!track.frame(k).equals(track.frame(first))) {
                repeats += track.times().at(k - 1) - track.times().at(first) < MIN_REST ? k - 1 - first : 0;
                first = k;
            }
        }
        return repeats;
    }

    /** The errors of a log that the calibration has corrected. */
    public static List<Finding> ofCorrections(Signal log) {
        return Stream.of(
                        log.kind().inertial
                                ? ofScaleFactors(
                                        log, log.imu().gyroScale(), log.imu().accelScale())
                                        .stream()
                                : ofTurns(log).stream(),
                        ofDelay(log).stream())
                .flatMap(Function.identity())
                .toList();
    }

    private static List<Finding> ofScaleFactors(Signal log, Vector3 gyro, Vector3 accel) {
        String name = FindingText.log(log) + "'s ";
        return Stream.of(
                        ofScaleFactor(
                                CalibrationCode.GYROSCOPE_SCALE,
                                name + "gyroscope",
                                gyro,
                                "rad/s",
                                Math.PI / 180,
                                "degrees per second"),
                        ofScaleFactor(
                                CalibrationCode.ACCELEROMETER_SCALE,
                                name + "accelerometer",
                                accel,
                                "m/s^2",
                                GrossScaleErrors.GRAVITY,
                                "g"))
                .flatMap(Optional::stream)
                .map(finding -> finding.about(FindingText.role(log)))
                .toList();
    }

    /** The finding on wheel odometry whose turns had to be multiplied. */
    private static Optional<Finding> ofTurns(Signal log) {
        return log.turnScale() == 1
                ? Optional.empty()
                : Optional.of(FindingText.about(
                                log,
                                CalibrationCode.TURNING_SCALE,
                                FindingText.log(log) + " turns "
                                        + FindingText.percent(Math.abs(1 / log.turnScale() - 1))
                                        + " too "
                                        + (log.turnScale() < 1 ? "far" : "little")
                                        + " beside the other log; the result allows for that. If it is wheel odometry, divide its wheel separation by "
                                        + FindingText.fixed(log.turnScale(), 2))
                        .with("factor", log.turnScale()));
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

    private static Optional<Finding> ofScaleFactor(
            CalibrationCode code, String name, Vector3 gain, String unit, double otherSize, String otherUnit) {
        if (Arrays.stream(gain.toArray()).allMatch(g -> Math.abs(g - 1) < NOTABLE_SCALE)) {
            return Optional.empty();
        }
        String guess = Math.abs(gain.x() / otherSize - 1) < UNIT_TOLERANCE
                ? "is in " + otherUnit + ", not " + unit
                : "has a wrong scale, as from a wrong range setting or unit";
        String factors = Arrays.stream(gain.toArray())
                .mapToObj(g -> String.format(Locale.ROOT, "%.3g", g))
                .collect(Collectors.joining(", "));
        return Optional.of(Finding.of(
                        code,
                        name + " " + guess
                                + "; the result allows for that. Wherever else you use it, multiply its x, y and z by "
                                + factors)
                .with("x", gain.x())
                .with("y", gain.y())
                .with("z", gain.z()));
    }

    /** On a scale that nobody asked for. */
    public static Finding ofScale(Signal log, double scale) {
        return FindingText.about(
                        log,
                        CalibrationCode.LENGTH_SCALE,
                        "the distances of " + FindingText.log(log) + " are "
                                + FindingText.fixed(100 * Math.abs(1 / scale - 1), 1) + " % too "
                                + (scale < 1 ? "long" : "short")
                                + " beside the other log's; the result allows for that")
                .with("scale", scale);
    }
}
