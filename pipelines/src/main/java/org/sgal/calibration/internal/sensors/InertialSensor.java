package org.sgal.calibration.internal.sensors;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.ImuSample;
import org.sgal.calibration.internal.pairwise.Excitation;
import org.sgal.calibration.internal.pairwise.Regression;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.factors.ImuMotion;
import org.sgal.factors.ImuNoise;
import org.sgal.factors.ImuPreintegration;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.StampedOrientation;
import org.sgal.factors.StampedPose;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Values;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * An IMU or a gyroscope: preintegrated motions from knot to knot, with a bias for each second. Unless it is the body, it
 * has frames of its own, which stiff factors tie to the body through its extrinsics.
 */
public final class InertialSensor extends SensorModel {
    private static final double BIAS_SECONDS = 1;
    private static final PoseError BIAS_RANGE = new PoseError(1, Regression.ACCEL_BIAS_SIGMA);
    /** A tie's sigma as a fraction of the IMU's own over one interval. */
    private static final double TIE_FRACTION = 0.3;

    private @Nullable ImuNoise levels;
    private RealVector bias;
    private PoseError biasRange = BIAS_RANGE;
    private List<RealVector> biases = List.of();

    InertialSensor(Signal log, Keys keys, boolean moves, Placement placement, FreeParameters freedom, RealVector bias) {
        super(log, keys, moves, placement, freedom);
        log.saturated().stream().forEach(sample -> drop(log.times().at(sample)));
        this.bias = bias;
    }

    void setNoise(ImuNoise noise) {
        levels = noise;
    }

    private ImuNoise noise() {
        return Objects.requireNonNull(levels);
    }

    @Override
    public boolean hasWorld() {
        return false;
    }

    @Override
    public Optional<ImuEstimate> imuEstimate(Vector3 gravity) {
        double[] mean = bias.toArray();
        return Optional.of(new ImuEstimate(
                log().isReference(),
                Vector3.fromArray(mean, 0),
                moves() ? Vector3.fromArray(mean, 3) : Vector3.ZERO,
                moves() ? gravity : Vector3.ZERO,
                noise(),
                samples().gyroScale(),
                samples().accelScale()));
    }

    @Override
    public SensorLog aligned(int[] samples, long[] stamps, SGal3 extrinsics, SGal3 world, double scale) {
        Inertial imu = log().imu();
        List<Vector3> rates = each(samples, k -> extrinsics.rotation().act(imu.rate(k)));
        return log().kind().moves
                ? ImuLog.of(
                        stamps, rates, each(samples, k -> extrinsics.rotation().act(imu.force(k))))
                : GyroscopeLog.of(stamps, rates);
    }

    /** The readings are means from one state to the next, and the predictions include the bias. */
    @Override
    void report(RigGraph.Term term, Values values, Residuals sink) {
        if (term.factor().residual() instanceof ImuMotion motion) {
            double[] error = term.factor().error(values),
                    removed = motion.bias().toArray(),
                    estimated = ((RealVector) values.get(term.factor().keys().get(2))).toArray();
            SGal3Tangent mean =
                    motion.increment().log().times(1 / motion.increment().time());
            double perSecond = 1 / motion.increment().time(), used = moves() ? 1 : 0;
            Vector3 rate = mean.phi().plus(Vector3.fromArray(removed, 0)),
                    force = mean.nu().plus(Vector3.fromArray(removed, 3)).times(used);
            sink.addImu(new ImuSample(
                    term.time(),
                    rate,
                    rate.plus(Vector3.fromArray(error, SGal3.PHI).times(perSecond)),
                    force,
                    force.plus(Vector3.fromArray(error, SGal3.NU).times(used * perSecond)),
                    Vector3.fromArray(estimated, 0),
                    Vector3.fromArray(estimated, 3).times(used)));
        }
    }

    /**
     * Only the difference between two IMUs' biases shows well, so one is taken to have none. But the gyroscopes' shared
     * bias changes the centripetal force on a lever arm, so with accelerometers it stays free within its usual size.
     */
    void holdBias(boolean gyroscope) {
        double shared = moves() ? Excitation.USUAL_GYRO_BIAS : PoseError.LEAST.rotation();
        biasRange = new PoseError(gyroscope ? shared : BIAS_RANGE.rotation(), PoseError.LEAST.translation());
        double[] rest = new double[6];
        System.arraycopy(bias.toArray(), 0, rest, 0, gyroscope ? 0 : 3);
        bias = RealVector.of(rest);
    }

    /** Without the accelerometer, unless it takes part. */
    private Inertial samples() {
        return log().imu().times(Inertial.UNIT_SCALE, Inertial.UNIT_SCALE.times(moves() ? 1 : 0));
    }

    /** Whether it measured the motion from this knot to the next. */
    boolean measures(Body body, int knot) {
        return body.joined(knot)
                && covers(body.time(knot), body.time(knot + 1))
                && isValid(body.time(knot), body.time(knot + 1));
    }

    /** The motion from this knot to the next, in free fall. */
    ImuPreintegration integrate(Body body, int knot) {
        ImuPreintegration integration = new ImuPreintegration(noise(), bias);
        samples().walk(ownTime(body.time(knot)), ownTime(body.time(knot + 1)), integration::add);
        return integration;
    }

    /** The sum of the specific forces at some knots, in the graph's world. Over a while it points up. */
    Vector3 up(Body body, IntPredicate chosen) {
        Inertial samples = samples();
        Vector3 sum = Vector3.ZERO;
        for (int k = 0; k < body.size(); k++) {
            if (chosen.test(k) && measures(body, k)) {
                Vector3 force = samples.at(ownTime(body.time(k))).nu();
                sum = sum.plus(body.frame(k)
                        .rotation()
                        .compose(placement().pose().rotation())
                        .act(force));
            }
        }
        return sum;
    }

    @Override
    int addMeasurements(RigGraph graph, Body body) {

        int[] measured =
                IntStream.range(0, body.size()).filter(k -> measures(body, k)).toArray();
        // Each bias gets a fraction of the prior, so that it holds whichever segment is left out.
        double spread = Math.sqrt(1 + measured.length * body.times().spacing() / BIAS_SECONDS);
        double gyro = spread * biasRange.rotation(), accel = spread * biasRange.translation();
        Noise range = Noise.ofSigmas(gyro, gyro, gyro, accel, accel, accel);
        List<Step> motions = Arrays.stream(measured)
                .parallel()
                .mapToObj(k -> motion(body, k))
                .toList();
        int count = 0;
        double biasTime = Double.NEGATIVE_INFINITY;
        for (Step motion : motions) {
            double time = body.time(motion.knot);
            if (time - biasTime >= BIAS_SECONDS) {
                graph.start.insert(keys.bias(count), count < biases.size() ? biases.get(count) : bias);
                graph.add(
                        time,
                        this,
                        VectorPrior.of(RealVector.of(new double[6])),
                        range,
                        Loss.NONE,
                        List.of(keys.bias(count)));
                if (count > 0) {
                    graph.add(
                            time,
                            this,
                            RandomWalk.of(6),
                            noise().biasWalk(time - biasTime),
                            Loss.NONE,
                            List.of(keys.bias(count - 1), keys.bias(count)));
                }
                count++;
                biasTime = time;
            }
            addMotion(graph, body, motion, keys.bias(count - 1));
        }
        return measured.length;
    }

    /** Its measurement from a knot to the next. */
    private record Step(int knot, ImuMotion residual, Noise noise) {}

    private void addMotion(RigGraph graph, Body body, Step motion, Key<RealVector> biasKey) {
        List<Key<?>> variables = List.of(
                frame(graph, body, motion.knot), frame(graph, body, motion.knot + 1), biasKey, graph.keys.gravity());
        Factor factor = new Factor(motion.residual, motion.noise, Loss.NONE, variables);
        graph.addSample(body.time(motion.knot), this, factor, factor);
    }

    private Step motion(Body body, int knot) {
        ImuPreintegration integration = integrate(body, knot);
        ImuMotion motion = integration.motion();
        double seconds = motion.increment().time();
        double[] turning = new double[9];
        Arrays.fill(turning, Double.POSITIVE_INFINITY);
        Arrays.fill(turning, SGal3.PHI, SGal3.IOTA, noise().gyroscopeDensity() * Math.sqrt(seconds));
        return new Step(knot, motion, moves() ? integration.noise() : Noise.ofSigmas(turning));
    }

    private Key<SGal3> frame(RigGraph graph, Body body, int knot) {
        if (isBody()) {
            return body.key(knot);
        }
        Key<SGal3> key = keys.ownFrame(knot);
        if (!graph.start.contains(key)) {
            // All ties take the interval ahead. In turn, every other motion would not depend on the offset.
            int interval = body.joined(knot) ? knot : knot - 1;
            double time = body.time(knot), seconds = body.time(interval + 1) - body.time(interval);
            SGal3 frame = body.frame(knot),
                    pose = frame.pose().compose(placement().pose());
            Vector3 rate = body.frame(interval)
                    .rotation()
                    .between(body.frame(interval + 1).rotation())
                    .log()
                    .times(1 / seconds);
            Vector3 velocity = frame.velocity()
                    .plus(frame.rotation().act(rate.cross(placement().pose().position())));
            graph.start.insert(
                    key,
                    SGal3.of(pose.rotation(), moves() ? velocity : Vector3.ZERO, pose.position(), ownTime(time)),
                    moves() ? Components.ALL.without(Components.TIME) : Components.ROTATION);
            double fraction = TIE_FRACTION * Math.sqrt(seconds);
            PoseError sigmas = new PoseError(
                    fraction * noise().gyroscopeDensity(), fraction * seconds * noise().accelerometerDensity());
            addStamped(
                    graph,
                    body,
                    interval,
                    moves()
                            ? new StampedPose(stamp(time), SGal3.IDENTITY, true, false)
                            : new StampedOrientation(stamp(time), SO3.IDENTITY, true),
                    moves() ? sigmas.asNoise() : Noise.ofSigma(3, sigmas.rotation()),
                    Loss.NONE,
                    List.of(key));
        }
        return key;
    }

    /** Takes the biases of a solved graph. */
    void read(Values values) {
        biases = IntStream.iterate(0, k -> values.contains(keys.bias(k)), k -> k + 1)
                .mapToObj(k -> values.get(keys.bias(k)))
                .toList();
        bias = RealVector.of(IntStream.range(0, 6)
                .mapToDouble(axis ->
                        biases.stream().mapToDouble(b -> b.get(axis)).average().orElse(0))
                .toArray());
    }
}
