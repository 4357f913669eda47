package org.sgal.calibration.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.coarse.Estimate;
import org.sgal.calibration.internal.coarse.Excitation;
import org.sgal.calibration.internal.coarse.Joint;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.factors.ImuNoise;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Turns joints into sensors on one body: it chooses the log whose axes and clock the body has, and places the others. */
final class Assembly {
    private final List<Joint> joints;
    private final Map<Integer, Signal> logs = new TreeMap<>();
    private final IdentityHashMap<Joint, InertialNoise> noises = new IdentityHashMap<>();
    private final Signal carrier;
    /** The least number of a sensor, which names the body's variables too. */
    final Keys keys;

    final Map<Integer, SensorModel> sensors = new TreeMap<>();
    /** The errors of logs as an IMU sees them. */
    final Map<Integer, ErrorLevels> againstImu = new HashMap<>();

    /** The joints form a tree that holds the reference. Each held offset is in {@code t_reference = t_log + offset}. */
    Assembly(List<Joint> joints, Map<Integer, Double> heldOffsets, @Nullable ImuNoise givenNoise) {
        this.joints = joints;
        for (Joint joint : joints) {
            List.of(joint.pair().bodyLog(), joint.pair().sensorLog()).forEach(log -> logs.put(log.index(), log));
            if (joint.pair().inertial()) {
                noises.put(joint, InertialNoise.of(joint.pair(), joint.estimate(), givenNoise));
            }
        }
        keys = new Keys(
                logs.keySet().stream().filter(index -> index > 0).findFirst().orElseThrow() - 1, true);
        carrier = Collections.min(
                logs.values(),
                Comparator.<Signal, Boolean>comparing(log -> !(log.kind().inertial && moves(log)))
                        .thenComparing(Signal::kind)
                        .thenComparing(log -> !joints.get(0).pair().isBody(log)));
        add(carrier, Placement.BODY, List.of(), List.of(), false).becomeBody();
        attachAround(carrier);
        Set<Integer> tied = new HashSet<>();
        tieClocks(carrier.index(), heldOffsets, tied);
        logs.keySet().forEach(index -> tieClocks(index, heldOffsets, tied));
        joints.forEach(this::describe);
    }

    SensorModel carrier() {
        return sensor(carrier.index());
    }

    private SensorModel sensor(int index) {
        return Objects.requireNonNull(sensors.get(index));
    }

    private Stream<Joint> jointsOf(Signal log) {
        return joints.stream().filter(joint -> joint.joins(log.index()));
    }

    private boolean moves(Signal log) {
        return jointsOf(log).anyMatch(joint -> joint.pair().moves());
    }

    private void attachAround(Signal parent) {
        for (Joint joint : jointsOf(parent).toList()) {
            Signal child = Objects.requireNonNull(
                    logs.get(joint.partnerOf(parent.index()).index()));
            if (!sensors.containsKey(child.index())) {
                attach(child, sensor(parent.index()).placement(), joint);
                attachAround(child);
            }
        }
    }

    private void attach(Signal log, Placement parent, Joint joint) {
        Pair pair = joint.pair();
        Estimate x = joint.estimate();
        boolean inverse = pair.isBody(log);
        // An accelerometer and a receiver's fixes are both in metres, unless the user doubts that.
        boolean metric = log.kind().inertial
                || (!log.kind().turns
                        && carrier.kind().inertial
                        && moves(carrier)
                        && !joint.link().pair().scaled());
        boolean scaled = pair.scaled() && !metric;
        double scale = !scaled ? 1 : inverse ? parent.scale() / x.scale() : parent.scale() * x.scale();
        SGal3 relative = SGal3.ofPose(
                pair.turns() ? x.rotation() : SO3.IDENTITY, x.translation().times(inverse ? scale : parent.scale()));
        SGal3 pose = parent.pose().compose(inverse ? relative.inverse() : relative);
        SO3 axes = (inverse ? pose : parent.pose()).rotation();
        Clock clock = (inverse ? joint.clock().inverse() : joint.clock()).then(parent.clock());
        add(
                log,
                Placement.of(log.kind().turns ? pose : SGal3.ofPosition(pose.position()), clock, scale),
                Excitation.hidden(joint.excitation().position()).stream()
                        .map(axes::act)
                        .toList(),
                Excitation.hidden(joint.excitation().rotation()).stream()
                        .map(axes::act)
                        .toList(),
                scaled && !joint.excitation().scaleHidden());
    }

    private SensorModel add(
            Signal log, Placement placement, List<Vector3> positions, List<Vector3> rotations, boolean scale) {
        // The body needs no mounting, so the reference takes the number that is left over.
        Keys own = log.index() == carrier.index()
                ? keys
                : new Keys((log.isReference() ? carrier.index() : log.index()) - 1, false);
        Freedom freedom = new Freedom(positions, rotations, scale, gainsShown(log));
        SensorModel sensor;
        if (log.kind().inertial) {
            Joint best = jointsOf(log)
                    .min(Comparator.<Joint, Boolean>comparing(
                                    joint -> !joint.pair().moves())
                            .thenComparingDouble(joint -> noise(joint).imu().accelerometerDensity()))
                    .orElseThrow();
            sensor = new InertialSensor(
                    log, own, moves(log), placement, freedom, noise(best).imu(), bias(log, best));
        } else if (!log.kind().turns) {
            sensor = new PositionSensor(log, own, placement, freedom);
        } else {
            sensor = moves(log)
                    ? new PoseSensor(log, own, placement, freedom)
                    : new OrientationSensor(log, own, placement, freedom);
        }
        sensors.put(log.index(), sensor);
        return sensor;
    }

    private InertialNoise noise(Joint joint) {
        return Objects.requireNonNull(noises.get(joint));
    }

    /** Against another IMU only the ratio shows, so the body's count as right. */
    private BitSet gainsShown(Signal log) {
        BitSet shown = new BitSet();
        jointsOf(log)
                .filter(joint -> log.index() != carrier.index()
                        || !joint.partnerOf(log.index()).kind().inertial)
                .forEach(joint -> shown.or(
                        joint.pair().isBody(log)
                                ? joint.excitation().shown().ofBody()
                                : joint.excitation().shown().ofSensor()));
        return shown;
    }

    private static RealVector bias(Signal log, Joint joint) {
        Estimate x = joint.estimate();
        return RealVector.of(Stream.of(x.gyroBias(), x.accelBias())
                .map(bias -> joint.pair().isBody(log)
                        ? bias
                        : x.rotation().inverse().act(bias).times(-1))
                .flatMapToDouble(bias -> Arrays.stream(bias.toArray()))
                .toArray());
    }

    /** Ties to this log's clock all those whose offsets from it are held, by the user or because the logs show none. */
    private void tieClocks(int leader, Map<Integer, Double> held, Set<Integer> tied) {
        tied.add(leader);
        Map<Integer, Double> lags = new TreeMap<>();
        for (Joint joint : joints) {
            if (joint.joins(leader) && joint.holdsClock()) {
                Signal other = joint.partnerOf(leader);
                lags.put(
                        other.index(),
                        (joint.pair().isBody(other) ? -1 : 1) * joint.clock().offset());
            }
        }
        held.forEach((log, offset) -> {
            if (leader == 0 || leader == log) {
                lags.put(leader == 0 ? log : 0, leader == 0 ? offset : -offset);
            }
        });
        lags.forEach((log, lag) -> {
            if (sensors.containsKey(log) && !tied.contains(log)) {
                sensor(log).follow(sensor(leader), lag);
                tieClocks(log, held, tied);
            }
        });
    }

    /** Passes on what a joint has found out about its logs. */
    private void describe(Joint joint) {
        Pair pair = joint.pair();
        if (!(sensor(pair.sensorLog().index()) instanceof WorldSensor log)) {
            return;
        }
        if (pair.stills() && sensor(pair.bodyLog().index()) instanceof WorldSensor other) {
            log.markStations();
            other.markStations();
        }
        if (!pair.stills() && sensor(pair.bodyLog().index()) instanceof WorldSensor other) {
            Freezes.leaveOut(log, joint);
            Freezes.leaveOut(other, joint);
        }
        if (pair.inertial()) {
            againstImu.merge(log.log().index(), noise(joint).poses(), (first, second) -> pair.moves() ? second : first);
            Clock back = joint.clock().inverse();
            SampleTimes own = log.log().thinned().times();
            noise(joint).jumps().stream()
                    .forEach(k -> log.addJump(own.at(own.nearest(back.toBody(
                            pair.sensor().times().at(k) + joint.clock().offset())))));
        }
    }
}
