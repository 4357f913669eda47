package org.sgal.calibration.internal.sensors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.factors.Prior;
import org.sgal.factors.TimeOffset;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.graph.StampedResidual;
import org.sgal.graph.Values;
import org.sgal.io.SensorLog;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** One sensor of a rig: its placement, and the factors of its log. */
public abstract class SensorModel {
    /** How firmly a direction that the motion hides is held, in metres or radians. */
    private static final double HOLD = 1e-5;

    private static final Noise SAME_CLOCK = Noise.ofSigmas(1e-7);
    private static final int EXTRINSICS_SLOT = 2;

    final Keys keys;
    final FreeParameters freedom;
    private final Signal log;
    private final boolean moves;
    private Placement placement;
    private Clock fromBody;
    private boolean isBody;
    private final NavigableSet<Double> dropped = new TreeSet<>();
    private SensorModel clockOwner = this;
    /** The seconds in {@code t_owner = t_own + lag}. */
    private double lag;

    SensorModel(Signal log, Keys keys, boolean moves, Placement placement, FreeParameters freedom) {
        this.log = log;
        this.keys = keys;
        this.moves = moves;
        this.placement = placement;
        this.freedom = freedom;
        fromBody = placement.clock().inverse();
    }

    /** Adds its own variables and its factors, and returns the number of measurements. */
    abstract int addMeasurements(RigGraph graph, Body body);

    /** Whether it locates itself in a world frame. An IMU does not. */
    public abstract boolean hasWorld();

    /** The pose of its centred world in the graph's that fits best, with this placement. It is the identity without a world. */
    public SGal3 world(Body body, Placement at) {
        return SGal3.IDENTITY;
    }

    /** Its samples with these indices, on the reference's body, at new stamps and in another world. */
    public abstract SensorLog aligned(int[] samples, long[] stamps, SGal3 extrinsics, SGal3 world, double scale);

    /** What it learned as an IMU, for gravity in the world of the results. */
    public Optional<ImuEstimate> imuEstimate(Vector3 gravity) {
        return Optional.empty();
    }

    /** Passes the error of one of its factors to the sink, if that is a measurement. */
    abstract void report(RigGraph.Term term, Values values, Residuals sink);

    /** Whether its world is the graph's. */
    public boolean isPrimary() {
        return false;
    }

    /** Whether its world drifts. */
    public boolean drifts() {
        return false;
    }

    /** Drops the sample at this time of its own. */
    void drop(double time) {
        dropped.add(time);
    }

    /** How many samples were dropped. */
    public int dropped() {
        return dropped.size();
    }

    static <T> List<T> each(int[] samples, IntFunction<T> sample) {
        return Arrays.stream(samples).mapToObj(sample).toList();
    }

    public Signal log() {
        return log;
    }

    /** Whether its positions or its accelerometer take part. */
    public boolean moves() {
        return moves;
    }

    public boolean turns() {
        return log.kind().turns;
    }

    public Placement placement() {
        return placement;
    }

    public Clock clock() {
        return placement.clock();
    }

    void place(Placement other) {
        placement = other;
        fromBody = other.clock().inverse();
    }

    /** Its axes and its clock are the body's. */
    void becomeBody() {
        isBody = true;
    }

    boolean isBody() {
        return isBody;
    }

    /** Ties its clock to another's, in {@code t_other = t_own + seconds}. */
    void follow(SensorModel other, double seconds) {
        clockOwner = other.clockOwner;
        lag = other.lag + seconds;
        place(placement.withClock(Clock.of(lag).then(clockOwner.clock())));
    }

    /** Whether the graph estimates its scale. */
    public boolean hasFreeScale() {
        return freedom.scale();
    }

    /** Whether its clock has variables of its own. */
    public boolean hasFreeClock() {
        return clockOwner.equals(this) && !isBody;
    }

    public Key<RealVector> clockKey() {
        return keys.clock();
    }

    /** On its own clock. */
    public double ownTime(double bodyTime) {
        return fromBody.toBody(bodyTime);
    }

    /** Whether its log reaches over a span of the body's time with no gap. */
    boolean covers(double from, double to) {
        return log.clean().times().covers(ownTime(from), ownTime(to));
    }

    /** Whether nothing is known to be wrong with it in a span of the body's time. */
    boolean isValid(double from, double to) {
        double margin = dropped.isEmpty() ? 0 : log.thinned().times().spacing() / 2;
        Double next = dropped.ceiling(ownTime(from) - margin);
        return (next == null || next > ownTime(to) + margin)
                && clock().isUnambiguous(ownTime(from))
                && clock().isUnambiguous(ownTime(to));
    }

    Key<SGal3> extrinsicsKey(RigGraph graph) {
        return isBody ? graph.origin() : keys.extrinsics();
    }

    /** Adds the extrinsics, and holds what the motion hides of it. */
    void addExtrinsics(RigGraph graph) {
        if (isBody) {
            return;
        }
        Components free = (moves ? Components.POINT : Components.NONE)
                .with(turns() ? Components.ROTATION : Components.NONE)
                .with(clockOwner.isBody ? Components.NONE : Components.TIME);
        graph.start.insert(keys.extrinsics(), placement.extrinsics(), free).declare(keys.extrinsics(), Role.EXTRINSICS);
        graph.addConstant(keys.extrinsics());
        if (hasFreeClock()) {
            graph.addCorrection(keys.clock(), 1 + clock().steps().size());
        } else if (!clockOwner.isBody) {
            graph.addPrior(
                    this,
                    TimeOffset.of(clock().offset() - clockOwner.clock().offset()),
                    SAME_CLOCK,
                    clockOwner.keys.extrinsics(),
                    keys.extrinsics());
        }
        DMatrixRMaj information = new DMatrixRMaj(SGal3.DIMENSION, SGal3.DIMENSION);
        hold(information, SGal3.RHO, moves ? freedom.unobservablePositions() : List.of());
        hold(information, SGal3.PHI, turns() ? freedom.unobservableRotations() : List.of());
        if (CommonOps_DDRM.trace(information) > 0) {
            graph.addPrior(this, Prior.of(placement.extrinsics()), Noise.ofInformation(information), keys.extrinsics());
        }
    }

    private void hold(DMatrixRMaj information, int part, List<Vector3> bodyAxes) {
        for (Vector3 axis : bodyAxes) {
            Vector3 own = placement.pose().rotation().inverse().act(axis);
            Algebra.addOuter(information, part, 1 / (HOLD * HOLD), own, own);
        }
    }

    /** The stamp that the extrinsics's offset takes to this time of the body. */
    double stamp(double bodyTime) {
        return bodyTime - clock().offset();
    }

    /** Adds a stamped factor on an interval of the body, the extrinsics and some more variables. */
    void addStamped(
            RigGraph graph,
            Body body,
            int interval,
            StampedResidual residual,
            Noise noise,
            Loss loss,
            List<Key<?>> more) {
        List<Key<?>> variables =
                new ArrayList<>(List.of(body.key(interval), body.key(interval + 1), extrinsicsKey(graph)));
        variables.addAll(more);
        Factor factor = new Factor(residual, noise, loss, variables), corrected = factor;
        if (!clockOwner.isBody) {
            double[] basis = clockOwner.clock().basis(clockOwner.ownTime(residual.stamp() + clock().offset()));
            DMatrixRMaj effect = new DMatrixRMaj(SGal3.DIMENSION, basis.length);
            System.arraycopy(basis, 0, effect.data, SGal3.IOTA * basis.length, basis.length);
            corrected = Corrected.of(factor, EXTRINSICS_SLOT, effect, clockOwner.keys.clock());
        }
        graph.addSample(body.time(interval), this, factor, corrected);
    }

    /** Changes its clock offset among the values of the constants. */
    public void setOffset(Values constants, double offset) {
        SGal3 pose = constants.get(keys.extrinsics());
        constants.update(keys.extrinsics(), SGal3.of(pose.rotation(), Vector3.ZERO, pose.position(), offset));
    }

    /** Its placement at these values of the constants and their corrections. */
    public Placement placementAt(Values values) {
        Clock clock = clock();
        if (hasFreeClock()) {
            clock = clock.changed(
                    values.get(keys.extrinsics()).time(),
                    values.get(keys.clock()).toArray());
        } else if (!clockOwner.isBody) {
            clock = Clock.of(lag).then(clockOwner.placementAt(values).clock());
        }

        return new Placement(
                isBody ? SGal3.IDENTITY : values.get(keys.extrinsics()).pose(),
                clock,
                values.contains(keys.scale()) ? values.get(keys.scale()).get(0) : placement.scale());
    }
}
