package org.sgal.calibration.internal.checks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.internal.pairwise.Correlation.Peak;
import org.sgal.calibration.internal.pairwise.GrossScaleErrors;
import org.sgal.calibration.internal.pairwise.Match;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.PairEstimate;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.signal.Track;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.graph.Finding;
import org.sgal.graph.Setting;
import org.sgal.io.OrientationLog;
import org.sgal.io.PoseReading;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Tests the usual faults of a log: each is undone in turn, and named if the logs then fit. */
final class Faults {

    private static final String AXES = "xyz";

    private final Pair pair;
    private final List<Peak> peaks;
    private final List<Fault> fitting = new ArrayList<>();
    private int tried;

    /** A fault whose undoing makes the logs fit as in this match. */
    record Fault(Finding finding, Match match) {}

    private Faults(Pair pair, List<Peak> peaks) {
        this.pair = pair;
        this.peaks = peaks;
    }

    /** The faults that fit significantly better than this match. Two logs often cannot tell which of them is wrong. */
    static List<Fault> of(Pair pair, List<Peak> peaks, Match given) {
        Faults faults = new Faults(pair, peaks);
        List<Signal> logs = new ArrayList<>(List.of(pair.bodyLog(), pair.sensorLog()));
        logs.sort(Comparator.comparingInt(log -> log.kind().inertial ? -Integer.MAX_VALUE : -log.index()));
        for (Signal log : logs) {
            if (log.kind().inertial) {
                faults.trySigns(log);
            } else {
                faults.tryAngles(log);
                faults.tryReadings(log);
                faults.tryMirrors(log);
            }
        }
        List<Fault> found = faults.fitting;
        // The errors must shrink in size. Their fraction of the motion also shrinks if a misreading invents motion.
        int tried = faults.tried;
        found.removeIf(fault -> !Significance.isLarger(
                given.misfit().size(), fault.match.misfit().size(), fault.match.count(pair), tried));
        double least = found.stream()
                .mapToDouble(fault -> fault.match.misfit().size())
                .min()
                .orElse(0);
        found.removeIf(fault -> Significance.isLarger(fault.match.misfit().size(), least, fault.match.count(pair), 1));
        return found;
    }

    /** The finding on an accelerometer whose readings are not as large as gravity, and which the other log shows to lack it. */
    static Optional<Finding> missingGravity(Pair pair, PairEstimate x) {
        if (!pair.inertial() || !pair.moves()) {
            return Optional.empty();
        }
        Signal weaker = pair.measuresGravity() || force(pair.bodyLog()) < force(pair.sensorLog())
                ? pair.bodyLog()
                : pair.sensorLog();
        boolean lacks = pair.measuresGravity()
                ? GrossScaleErrors.lacksGravity(weaker.imu(), x.gravity().norm())
                : 2 * force(weaker) < Math.max(force(pair.bodyLog()), force(pair.sensorLog()));
        return lacks
                        && Math.abs(weaker.imu().length(weaker.imu().forces(), 0.5) / GrossScaleErrors.GRAVITY - 1)
                                > LogChecks.UNIT_TOLERANCE
                ? Optional.of(FindingText.about(
                        weaker,
                        CalibrationCode.MISSING_GRAVITY,
                        "poor fit: gravity is missing from " + FindingText.log(weaker)
                                + "'s accelerometer, as in a phone's \"linear acceleration\"; log the raw accelerometer or, for the offset and the rotation alone, use ",
                        Setting.of("GyroscopeLog.of").on(FindingText.role(weaker))))
                : Optional.empty();
    }

    private static double force(Signal imu) {
        return imu.imu().length(imu.imu()::force, 0.5);
    }

    private void tryReadings(Signal log) {
        for (PoseReading reading : PoseReading.values()) {
            String name = reading.name().toLowerCase(Locale.ROOT);
            boolean inverse = name.contains("inverse");
            SensorLog reread;
            if (log.log() instanceof Trajectory poses && !poses.isPlanar() && poses.reading() != reading) {
                reread = poses.readAs(reading);
            } else if (log.log() instanceof OrientationLog attitudes && attitudes.reading() != reading && !inverse) {
                reread = attitudes.readAs(reading);
            } else {
                continue;
            }
            String meaning = (name.startsWith("w") ? "w first" : "w last")
                    + (name.contains("conjugated") ? ", conjugated" : "")
                    + (inverse ? ", as inverse poses" : "");
            String question = !inverse || pair.inertial()
                    ? ""
                    : log.isReference()
                            ? " (if the sensor stands still and watches a target on the body; the extrinsics are then the"
                                    + " sensor's pose in the reference's world)"
                            : " (if it rides on the body and logs where it sees a fixed target; the extrinsics are then its"
                                    + " pose on the body)";
            test(
                    inverse ? CalibrationCode.INVERSE_POSES : CalibrationCode.QUATERNION_CONVENTION,
                    log.with(reread),
                    FindingText.log(log) + " fits when read " + meaning + question + ": add ",
                    Setting.of("LogOptions.withReading").to(reading).on(FindingText.role(log)));
        }
    }

    /** Other conventions of three angle columns. */
    private void tryAngles(Signal log) {
        if (log.log() instanceof Trajectory poses) {
            for (String convention : poses.otherAngleConventions()) {
                test(
                        CalibrationCode.ANGLE_CONVENTION,
                        log.with(poses.readAnglesAs(convention)),
                        FindingText.log(log) + " fits when its angles are read as " + convention + ": add ",
                        Setting.of("LogOptions.withAngles").to(convention).on(FindingText.role(log)));
            }
        }
    }

    private void tryMirrors(Signal log) {
        Track track = log.thinned();
        String name = FindingText.log(log);
        if (log.kind().moves && pair.moves() && !isPlanar(log.log())) {
            // Any one mirrored axis fits like any other, since two mirrors make a rotation.
            test(
                    CalibrationCode.MIRRORED_AXIS,
                    log.with(track.map(Faults::mirrored)),
                    name
                            + " fits with an axis mirrored, so it is left-handed, as in Unity (any one axis fits; this takes z)",
                    negating(log, log.kind().turns ? "z,qx,qy" : "z"));
        }
        for (int axis = 0; axis < 3 && log.kind().isComplete() && pair.moves() && pair.turns(); axis++) {
            Vector3 signs = flipping(axis);
            test(
                    CalibrationCode.FLIPPED_SIGN,
                    log.with(track.map(pose -> SGal3.ofPose(pose.rotation(), Algebra.scaled(pose.position(), signs)))),
                    name + " fits with the sign of its position's " + AXES.charAt(axis) + " flipped",
                    negating(log, "" + AXES.charAt(axis)));
        }
    }

    private void trySigns(Signal log) {
        Vector3 same = Inertial.UNIT_SCALE, opposite = same.times(-1);
        String name = FindingText.log(log);
        for (int axis = -1; axis < 3; axis++) {
            Vector3 signs = axis < 0 ? opposite : flipping(axis);
            String which = axis < 0 ? " flipped" : " flipped in " + AXES.charAt(axis),
                    columns = axis < 0 ? "_x,_y,_z" : "_" + AXES.charAt(axis);
            test(
                    CalibrationCode.FLIPPED_SIGN,
                    log.with(log.imu().times(signs, same)),
                    name + " fits with the gyroscope's sign" + which,
                    negating(log, columns.replace('_', 'w')));
            if (pair.moves()) {
                test(
                        CalibrationCode.FLIPPED_SIGN,
                        log.with(log.imu().times(same, signs)),
                        name + " fits with the accelerometer's sign" + which,
                        negating(log, columns.replace('_', 'a')));
            }
        }
        if (pair.moves()) {
            test(
                    CalibrationCode.MIRRORED_AXIS,
                    log.with(log.imu().times(flipping(2), flipping(2))),
                    name + " fits with an axis of both gyroscope and accelerometer mirrored",
                    negating(log, "wz,az"));
        }
    }

    private void test(CalibrationCode code, Signal changed, Object... advice) {
        Finding finding = FindingText.about(changed, code, advice);
        Pair other = pair.with(changed);
        tried++;
        Match match = Match.bestOf(other, peaks).filter(Match::isRelated).orElse(null);
        if (match != null && changed.kind().inertial && !other.measuresGravity()) {
            // iOS gives both another sign and another unit.
            other = GrossScaleErrors.ofAccelerometer(other, changed, match).orElse(other);
            match = match.again(other, match.peak().offset());
        }
        if (match != null && !match.isPoor(other)) {
            fitting.add(new Fault(finding, match));
        } else if (match != null && !other.sensorLog().kind().inertial) {
            Match scaled = match.again(other.withScale(), match.peak().offset());
            if (scaled.misfit().ofTranslation() < Match.POOR_FRACTION && !scaled.isPoor(other)) {
                fitting.add(new Fault(FindingText.about(changed, code, finding, " ", FindingText.SCALE), scaled));
            }
        }
    }

    private static List<Object> negating(Signal log, String columns) {
        return List.of(": use ", Setting.of("SensorLog.negate").to(columns).on(FindingText.role(log)));
    }

    /** A planar log has no z, and its mirror image is the same log seen from below. */
    private static boolean isPlanar(SensorLog log) {
        return (log instanceof Trajectory poses && poses.isPlanar())
                || (log instanceof PositionLog positions && positions.isPlanar());
    }

    private static Vector3 flipping(int axis) {
        return Inertial.UNIT_SCALE.minus(Algebra.axes().get(axis).times(2));
    }

    private static SGal3 mirrored(SGal3 pose) {
        double[] q = pose.rotation().quaternion();
        return SGal3.ofPose(SO3.ofQuaternion(-q[0], -q[1], q[2], q[3]), Algebra.scaled(pose.position(), flipping(2)));
    }
}
