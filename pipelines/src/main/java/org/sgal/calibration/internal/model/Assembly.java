package org.sgal.calibration.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sgal.calibration.internal.coarse.Estimate;
import org.sgal.calibration.internal.coarse.Excitation;
import org.sgal.calibration.internal.coarse.Joint;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.coarse.ScaleBounds;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Turns joints into sensors on one body: it chooses the log whose axes and clock the body has, and places the others. */
final class Assembly {
    private final List<Joint> joints;
    private final Map<Integer, Signal> logs = new TreeMap<>();

    private final Signal carrier;
    private final boolean scaleSought;
    /** The least number of a sensor, which names the body's variables too. */
    final Keys keys;

    final Map<Integer, SensorModel> sensors = new TreeMap<>();
    final List<WorldSensor> worldSensors = new ArrayList<>();
    final List<InertialSensor> imus = new ArrayList<>();

    /** The joints form a tree that holds the reference. Each held offset is in {@code t_reference = t_log + offset}. */
    Assembly(List<Joint> joints, Map<Integer, Double> heldOffsets, boolean scaleSought) {
        this.joints = joints;
        this.scaleSought = scaleSought;
        for (Joint joint : joints) {
            List.of(joint.pair().bodyLog(), joint.pair().sensorLog()).forEach(log -> logs.put(log.index(), log));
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
        worldSensors.sort(Comparator.comparingInt(sensor -> sensor.log().index()));
        joints.stream().filter(joint -> !joint.pair().inertial()).forEach(this::describe);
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
        boolean metric =
                log.kind().inertial || (!log.kind().turns && carrier.kind().inertial && moves(carrier) && !scaleSought);
        boolean scaled = pair.scaled() && !metric;
        // Odometry errs more in its accelerations than an accelerometer does, and in the graph that would shrink its
        // scale. So where nothing else tells the scale, it is held at that of the regression on the accelerometer.
        boolean hidden = joint.excitation().scaleHidden();
        boolean held = scaled
                && !hidden
                && pair.feelsGravity()
                && logs.values().stream()
                                .filter(other -> other.kind().moves && !other.kind().inertial)
                                .count()
                        == 1;
        double ratio = held ? ScaleBounds.of(pair, joint.link().estimate()).reverse() : x.scale();
        double scale = !scaled ? 1 : inverse ? parent.scale() / ratio : parent.scale() * ratio;
        SGal3 relative = SGal3.ofPose(
                pair.turns() ? x.rotation() : SO3.IDENTITY, x.translation().times(inverse ? scale : parent.scale()));
        SGal3 pose = parent.pose().compose(inverse ? relative.inverse() : relative);
        SO3 axes = (inverse ? pose : parent.pose()).rotation();
        Clock clock = (inverse ? joint.clock().inverse() : joint.clock()).then(parent.clock());
        add(
                log,
                new Placement(log.kind().turns ? pose : SGal3.ofPosition(pose.position()), clock, scale),
                Excitation.hidden(joint.excitation().position()).stream()
                        .map(axes::act)
                        .toList(),
                Excitation.hidden(joint.excitation().rotation()).stream()
                        .map(axes::act)
                        .toList(),
                scaled && !hidden && !held);
    }

    private SensorModel add(
            Signal log, Placement placement, List<Vector3> positions, List<Vector3> rotations, boolean scale) {
        // The body needs no mounting, so the reference takes the number that is left over.
        Keys own = log.index() == carrier.index()
                ? keys
                : new Keys((log.isReference() ? carrier.index() : log.index()) - 1, false);
        Freedom freedom = new Freedom(positions, rotations, scale);
        SensorModel sensor;
        if (log.kind().inertial) {
            Joint best = jointsOf(log)
                    .max(Comparator.comparing(joint -> joint.pair().moves()))
                    .orElseThrow();
            imus.add(new InertialSensor(log, own, moves(log), placement, freedom, bias(log, best)));
            sensor = imus.getLast();
        } else {
            worldSensors.add(
                    !log.kind().turns
                            ? new PositionSensor(log, own, placement, freedom)
                            : moves(log)
                                    ? new PoseSensor(log, own, placement, freedom)
                                    : new OrientationSensor(log, own, placement, freedom));
            sensor = worldSensors.getLast();
        }
        sensors.put(log.index(), sensor);
        return sensor;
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

    /** Passes on what a pair of two trajectories shows about its logs. */
    private void describe(Joint joint) {
        for (WorldSensor log : worldSensors) {
            if (joint.joins(log.log().index()) && !joint.pair().stills()) Freezes.leaveOut(log, joint);
        }
    }
}
