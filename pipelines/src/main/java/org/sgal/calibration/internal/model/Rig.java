package org.sgal.calibration.internal.model;

import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.coarse.Gains;
import org.sgal.calibration.internal.coarse.Joint;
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

    private final List<Joint> joints;
    private final Assembly assembly;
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
     * @param joints a tree that holds the reference
     * @param heldOffsets by the log's index, in {@code t_reference = t_log + offset} between the signals' times
     */
    public Rig(List<Joint> joints, Map<Integer, Double> heldOffsets, @Nullable ImuNoise givenNoise, boolean scaleSought)
            throws NoOverlap {
        this.joints = joints;
        assembly = new Assembly(joints, heldOffsets, scaleSought);
        List<WorldSensor> byRank = NoiseLevels.assign(this, givenNoise);
        bodyImu().filter(_ -> floats()).ifPresent(imu -> imu.holdBias(byRank.isEmpty()));
        knots = Knots.of(this);
        if (knots.size() < leastSamples()) {
            throw new NoOverlap(0);
        }
        body = new Body(assembly.keys, knots);
        FirstPath.lay(this, body, byRank);
        if (feelsGravity()) {
            Vector3 up = bodyImu().orElseThrow().up(body, knot -> true);
            gravity = up.norm() > 0 ? up.times(-Gains.GRAVITY / up.norm()) : Vector3.of(0, 0, -Gains.GRAVITY);
        }
    }

    public List<Joint> joints() {
        return joints;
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
    public SensorModel carrier() {
        return assembly.carrier();
    }

    /** Whether an accelerometer meets positions, so that the graph's unit is the metre. */
    public boolean feelsGravity() {
        return bodyImu().isPresent() && carrier().moves() && !floats();
    }

    /** Whether a part of the body's pose is known only by integration. */
    boolean floats() {
        return worldSensors().isEmpty()
                || (carrier().moves() && worldSensors().stream().noneMatch(SensorModel::moves));
    }

    private int leastSamples() {
        return joints.stream()
                .mapToInt(joint -> joint.pair().leastWindows())
                .min()
                .orElseThrow();
    }

    /** The graph at the present placements. */
    public RigGraph graph() throws NoOverlap {
        RigGraph graph = new RigGraph(assembly.keys);
        addFrames(graph);
        if (bodyImu().isPresent()) {
            Key<RealVector> key = assembly.keys.gravity();
            graph.start.insert(key, RealVector.of(gravity.toArray()));
            graph.addConstant(key);
            if (feelsGravity()) {
                graph.addPrior(carrier(), GravityMagnitude.STANDARD, GRAVITY_RANGE, key);

            } else {
                graph.start.fix(key);
            }
        }
        // The body's factors come last, so that swapping two logs changes no sum.
        for (SensorModel sensor : sensors().stream()
                .sorted(Comparator.comparing(SensorModel::isBody))
                .toList()) {
            sensor.addMounting(graph);
            if (sensor.addMeasurements(graph, body) < leastSamples()) {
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
            boolean felt = accelerometer != null && (accelerometer.feels(body, k) || accelerometer.feels(body, k - 1));
            boolean anchors = floats() && !body.joined(k - 1);
            graph.start
                    .insert(
                            body.key(k),
                            body.frame(k),
                            anchors ? turning : felt ? pose.with(Components.VELOCITY) : pose)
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
