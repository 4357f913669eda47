package org.sgal.calibration.internal.sensors;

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
import org.sgal.calibration.internal.pairwise.Excitation;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.PairEstimate;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.calibration.internal.pairwise.ScaleBounds;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Turns edges into sensors on one body: it chooses the log whose axes and clock the body has, and places the others. */
final class RigLayout {
    private final List<RigEdge> edges;
    private final Map<Integer, Signal> logs = new TreeMap<>();

    private final Signal bodySensor;
    private final boolean scaleSought;
    /** The least number of a sensor, which names the body's variables too. */
    final Keys keys;

    final Map<Integer, SensorModel> sensors = new TreeMap<>();
    final List<WorldSensor> worldSensors = new ArrayList<>();
    final List<InertialSensor> imus = new ArrayList<>();

    /** The edges form a tree that holds the reference. Each held offset is in {@code t_reference = t_log + offset}. */
    RigLayout(List<RigEdge> edges, Map<Integer, Double> heldOffsets, boolean scaleSought) {
        this.edges = edges;
        this.scaleSought = scaleSought;
        for (RigEdge edge : edges) {
            List.of(edge.pair().bodyLog(), edge.pair().sensorLog()).forEach(log -> logs.put(log.index(), log));
        }
        keys = new Keys(
                logs.keySet().stream().filter(index -> index > 0).findFirst().orElseThrow() - 1, true);
        bodySensor = Collections.min(
                logs.values(),
                Comparator.<Signal, Boolean>comparing(log -> !(log.kind().inertial && moves(log)))
                        .thenComparing(Signal::kind)
                        .thenComparing(log -> !edges.get(0).pair().isBody(log)));
        add(bodySensor, Placement.BODY, List.of(), List.of(), false).becomeBody();
        attachAround(bodySensor);
        Set<Integer> tied = new HashSet<>();
        tieClocks(bodySensor.index(), heldOffsets, tied);
        logs.keySet().forEach(index -> tieClocks(index, heldOffsets, tied));
        worldSensors.sort(Comparator.comparingInt(sensor -> sensor.log().index()));
        edges.stream().filter(edge -> !edge.pair().inertial()).forEach(this::describe);
    }

    SensorModel bodySensor() {
        return sensor(bodySensor.index());
    }

    private SensorModel sensor(int index) {
        return Objects.requireNonNull(sensors.get(index));
    }

    private Stream<RigEdge> edgesOf(Signal log) {
        return edges.stream().filter(edge -> edge.joins(log.index()));
    }

    private boolean moves(Signal log) {
        return edgesOf(log).anyMatch(edge -> edge.pair().moves());
    }

    private void attachAround(Signal parent) {
        for (RigEdge edge : edgesOf(parent).toList()) {
            Signal child = Objects.requireNonNull(
                    logs.get(edge.partnerOf(parent.index()).index()));
            if (!sensors.containsKey(child.index())) {
                attach(child, sensor(parent.index()).placement(), edge);
                attachAround(child);
            }
        }
    }

    private void attach(Signal log, Placement parent, RigEdge edge) {
        Pair pair = edge.pair();
        PairEstimate x = edge.estimate();
        boolean inverse = pair.isBody(log);
        // An accelerometer and a receiver's positions are both in metres, unless the user doubts that.
        boolean metric = log.kind().inertial
                || (!log.kind().turns && bodySensor.kind().inertial && moves(bodySensor) && !scaleSought);
        boolean scaled = pair.scaled() && !metric;
        // Odometry errs more in its accelerations than an accelerometer does, and in the graph that would shrink its
        // scale. So where nothing else tells the scale, it is held at that of the regression on the accelerometer.
        boolean unobservable = edge.excitation().scaleUnobservable();
        boolean held = scaled
                && !unobservable
                && pair.measuresGravity()
                && logs.values().stream()
                                .filter(other -> other.kind().moves && !other.kind().inertial)
                                .count()
                        == 1;
        double ratio = held ? ScaleBounds.of(pair, edge.alignment().estimate()).reverse() : x.scale();
        double scale = !scaled ? 1 : inverse ? parent.scale() / ratio : parent.scale() * ratio;
        SGal3 relative = SGal3.ofPose(
                pair.turns() ? x.rotation() : SO3.IDENTITY, x.translation().times(inverse ? scale : parent.scale()));
        SGal3 pose = parent.pose().compose(inverse ? relative.inverse() : relative);
        SO3 axes = (inverse ? pose : parent.pose()).rotation();
        Clock clock = (inverse ? edge.clock().inverse() : edge.clock()).then(parent.clock());
        add(
                log,
                new Placement(log.kind().turns ? pose : SGal3.ofPosition(pose.position()), clock, scale),
                Excitation.unobservable(edge.excitation().position()).stream()
                        .map(axes::act)
                        .toList(),
                Excitation.unobservable(edge.excitation().rotation()).stream()
                        .map(axes::act)
                        .toList(),
                scaled && !unobservable && !held);
    }

    private SensorModel add(
            Signal log, Placement placement, List<Vector3> positions, List<Vector3> rotations, boolean scale) {
        // The body needs no extrinsics, so the reference takes the number that is left over.
        Keys own = log.index() == bodySensor.index()
                ? keys
                : new Keys((log.isReference() ? bodySensor.index() : log.index()) - 1, false);
        FreeParameters freedom = new FreeParameters(positions, rotations, scale);
        SensorModel sensor;
        if (log.kind().inertial) {
            RigEdge best = edgesOf(log)
                    .max(Comparator.comparing(edge -> edge.pair().moves()))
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

    private static RealVector bias(Signal log, RigEdge edge) {
        PairEstimate x = edge.estimate();
        return RealVector.of(Stream.of(x.gyroBias(), x.accelBias())
                .map(bias -> edge.pair().isBody(log)
                        ? bias
                        : x.rotation().inverse().act(bias).times(-1))
                .flatMapToDouble(bias -> Arrays.stream(bias.toArray()))
                .toArray());
    }

    /** Ties to this log's clock all those whose offsets from it are held, by the user or because the logs show none. */
    private void tieClocks(int leader, Map<Integer, Double> held, Set<Integer> tied) {
        tied.add(leader);
        Map<Integer, Double> lags = new TreeMap<>();
        for (RigEdge edge : edges) {
            if (edge.joins(leader) && edge.holdsClock()) {
                Signal other = edge.partnerOf(leader);
                lags.put(
                        other.index(),
                        (edge.pair().isBody(other) ? -1 : 1) * edge.clock().offset());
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
    private void describe(RigEdge edge) {
        for (WorldSensor log : worldSensors) {
            if (edge.joins(log.log().index()) && !edge.pair().stations()) Freezes.leaveOut(log, edge);
        }
    }
}
