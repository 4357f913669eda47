package org.sgal.calibration.internal.sensors;

import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.pairwise.GrossScaleErrors;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.factors.GravityMagnitude;
import org.sgal.factors.ImuNoise;
import org.sgal.graph.Components;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.Vector3;

/** All sensors on one body, and the body's trajectory. It changes from pass to pass. */
public final class Rig {
    private static final Noise GRAVITY_RANGE = Noise.ofSigmas(0.02);

    private final List<RigEdge> edges;
    private final RigLayout assembly;
    private final List<Knots.Knot> knots;

    private Body body;
    private Vector3 gravity = Vector3.ZERO;

    /** Too few of a log's samples lie where the body has frames. */
    public static final class NoOverlap extends Exception {
        private static final long serialVersionUID = 1L;
        public final int log;

        NoOverlap(int log) {
            this.log = log;
        }
    }

    /**
     * Places the sensors and lays the first path.
     *
     * @param edges a tree that holds the reference
     * @param heldOffsets by the log's index, in {@code t_reference = t_log + offset} between the signals' times
     */
    public Rig(
            List<RigEdge> edges, Map<Integer, Double> heldOffsets, @Nullable ImuNoise givenNoise, boolean scaleSought)
            throws NoOverlap {
        this.edges = edges;
        assembly = new RigLayout(edges, heldOffsets, scaleSought);
        List<WorldSensor> byRank = NoiseLevels.assign(this, givenNoise);
        bodyImu().filter(_ -> isDeadReckoned()).ifPresent(imu -> imu.holdBias(byRank.isEmpty()));
        knots = Knots.of(this);
        if (knots.size() < minSamples()) {
            throw new NoOverlap(0);
        }
        body = new Body(assembly.keys, knots);
        InitialTrajectory.lay(this, body, byRank);
        if (measuresGravity()) {
            Vector3 up = bodyImu().orElseThrow().up(body, knot -> true);
            gravity = up.norm() > 0
                    ? up.times(-GrossScaleErrors.GRAVITY / up.norm())
                    : Vector3.of(0, 0, -GrossScaleErrors.GRAVITY);
        }
    }

    public List<RigEdge> edges() {
        return edges;
    }

    /** In the order of their logs. */
    public Collection<SensorModel> sensors() {
        return assembly.sensors.values();
    }

    public SensorModel sensor(int log) {
        return Objects.requireNonNull(assembly.sensors.get(log));
    }

    public List<WorldSensor> worldSensors() {
        return assembly.worldSensors;
    }

    List<InertialSensor> imus() {
        return assembly.imus;
    }

    /** The IMU whose axes and clock the body has, if there is one. */
    public Optional<InertialSensor> bodyImu() {
        return imus().stream().filter(SensorModel::isBody).findFirst();
    }

    public Body body() {
        return body;
    }

    /** In the graph's world. */
    public Vector3 gravity() {
        return gravity;
    }

    /** The sensor whose axes and clock the body has. */
    public SensorModel bodySensor() {
        return assembly.bodySensor();
    }

    /** Whether an accelerometer meets positions, so that the graph's unit is the metre. */
    public boolean measuresGravity() {
        return bodyImu().isPresent() && bodySensor().moves() && !isDeadReckoned();
    }

    /** Whether a part of the body's pose is known only by integration. */
    boolean isDeadReckoned() {
        return worldSensors().isEmpty()
                || (bodySensor().moves() && worldSensors().stream().noneMatch(SensorModel::moves));
    }

    private int minSamples() {
        return edges.stream().mapToInt(edge -> edge.pair().minMotions()).min().orElseThrow();
    }

    /** The graph at the present placements. */
    public RigGraph graph() throws NoOverlap {
        RigGraph graph = new RigGraph(assembly.keys);
        addFrames(graph);
        if (bodyImu().isPresent()) {
            Key<RealVector> key = assembly.keys.gravity();
            graph.start.insert(key, RealVector.of(gravity.toArray()));
            graph.addConstant(key);
            if (measuresGravity()) {
                graph.addPrior(bodySensor(), GravityMagnitude.STANDARD, GRAVITY_RANGE, key);

            } else {
                graph.start.fix(key);
            }
        }
        // The body's factors come last, so that swapping two logs changes no sum.
        for (SensorModel sensor : sensors().stream()
                .sorted(Comparator.comparing(SensorModel::isBody))
                .toList()) {
            sensor.addExtrinsics(graph);
            if (sensor.addMeasurements(graph, body) < minSamples()) {
                throw new NoOverlap(sensor.log().index());
            }
        }
        return graph;
    }

    private void addFrames(RigGraph graph) {
        Components turning = sensors().stream().anyMatch(SensorModel::turns) ? Components.ROTATION : Components.NONE;
        Components pose = sensors().stream().anyMatch(SensorModel::moves) ? turning.with(Components.POINT) : turning;
        InertialSensor accelerometer = bodyImu().filter(SensorModel::moves).orElse(null);
        for (int k = 0; k < body.size(); k++) {
            boolean measured =
                    accelerometer != null && (accelerometer.measures(body, k) || accelerometer.measures(body, k - 1));
            boolean anchors = isDeadReckoned() && !body.joined(k - 1);
            graph.start
                    .insert(
                            body.key(k),
                            body.frame(k),
                            anchors ? turning : measured ? pose.with(Components.VELOCITY) : pose)
                    .declare(body.key(k), Role.STATE);
            if (anchors && worldSensors().isEmpty()) {
                graph.start.fix(body.key(k));
            }
        }
    }

    /** Takes the frames and the biases of a solved graph, and the placements at these values of the constants. */
    public void update(Values solved, Values constants) {
        List<Placement> placements =
                sensors().stream().map(sensor -> sensor.placementAt(constants)).toList();
        Iterator<Placement> next = placements.iterator();
        for (SensorModel sensor : sensors()) {
            sensor.place(next.next());
        }
        for (InertialSensor imu : imus()) {
            imu.read(solved);
            gravity = Vector3.fromArray(solved.get(assembly.keys.gravity()).toArray(), 0);
        }
        body = new Body(assembly.keys, knots);
        body.read(solved);
    }
}
