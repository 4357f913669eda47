package org.sgal.calibration.internal.sensors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.Regression;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.Curve;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.signal.Track;
import org.sgal.factors.PosePrior;
import org.sgal.factors.StampedMotion;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.graph.StampedResidual;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * A sensor that locates itself in a world. If it drifts, each short segment of its log has a world of its own, and those
 * worlds make a random walk. All its noise is in its own unit of length: in metres, it would reward a scale that shrinks.
 */
public abstract class WorldSensor extends SensorModel {

    /** The log that the frames start from. Without one convex loss, the solver converges slowly. */
    private static final Loss CONVEX = Loss.huber(Robust.LOSS.scale());
    /** A log with at least this fraction of the knots' rate is resampled at them. */
    private static final double DENSE = 0.67;

    private ErrorLevels levels = ErrorLevels.white(PoseError.LEAST);
    private boolean isPrimary;

    /**
     * One measurement.
     *
     * @param time on the body's clock
     * @param pose in the log's world and unit
     */
    record Sample(int interval, double time, SGal3 pose) {}

    WorldSensor(Signal log, Keys keys, boolean moves, Placement placement, FreeParameters freedom) {
        super(log, keys, moves, placement, freedom);
    }

    abstract StampedResidual residual(double stamp, SGal3 pose, boolean ownWorld, boolean scaled);

    /** The noise of a sample at a time of the body, for these sigmas in the log's unit. */
    abstract DoubleFunction<Noise> noise(PoseError sigmas);

    ErrorLevels levels() {
        return levels;
    }

    void setLevels(ErrorLevels measured) {
        levels = measured;
    }

    /** The primary log's world is the graph's. */
    void becomePrimary() {
        isPrimary = true;
    }

    @Override
    public boolean hasWorld() {
        return true;
    }

    @Override
    public boolean isPrimary() {
        return isPrimary;
    }

    @Override
    public boolean drifts() {
        return levels.drifts();
    }

    /** The median distance of its positions from their middle, in the graph's unit. */
    double extent() {
        Track track = log().thinned();
        double[] distances = IntStream.range(0, track.times().size())
                .mapToDouble(k -> track.frame(k).position().norm())
                .toArray();
        return Math.max(placement().scale() * Robust.quantile(distances, 0.5), PoseError.LEAST.translation());
    }

    /** A logged pose in another world and unit. */
    SGal3 inWorld(int sample, SGal3 world, double scale) {
        return world.compose(Algebra.scaled(
                Signal.centreOf(log().log()).compose(log().track().frame(sample)), scale));
    }

    @Override
    void report(RigGraph.Term term, Values values, Residuals sink) {
        if (term.isSample()) {
            double[] error = term.factor().error(values);
            double time = term.factor().residual() instanceof StampedResidual stamped
                    ? stamped.stamp() + clock().offset()
                    : ((SGal3) values.get(term.factor().keys().getFirst())).time();
            sink.addPose(
                    time,
                    turns() ? Vector3.fromArray(error, error.length - 3).norm() : Double.NaN,
                    moves()
                            ? Vector3.fromArray(Arrays.copyOf(error, 3), 0).norm()
                                    * placement().scale()
                            : Double.NaN);
            sink.addLoss(term.factor(), error);
        }
    }

    private boolean isResampled(Body body) {
        return !body.hasStampsOf(this)
                && DENSE * log().times().spacing() < body.times().spacing();
    }

    /** The sigmas of the white noise that its own samples show, in the graph's unit. */
    PoseError ownNoise() {
        double spacing = log().times().spacing();
        // A sample's distance from its neighbours' chord has 1.5 times its variance.
        double fraction =
                Math.sqrt(Math.min(1, spacing < Curve.THIN_SECONDS / 2 ? Curve.varianceFraction(spacing) : 1) / 1.5)
                        / Robust.MEDIAN_LENGTH;
        return log().jitter().times(fraction, fraction * placement().scale()).max(PoseError.LEAST);
    }

    /** Its smoothed poses at the knots if it is dense, or else its own. */
    List<Sample> samples(Body body) {
        List<Sample> samples = new ArrayList<>();
        if (isResampled(body)) {
            Curve curve = new Curve(log().clean());
            for (int k = 0; k < body.size(); k++) {
                double time = body.time(k);
                SGal3 pose =
                        !isValid(time, time) ? null : log().holdsStations() ? poseAt(time) : curve.at(ownTime(time));
                if (pose != null) {
                    samples.add(new Sample(body.interval(time), time, pose));
                }
            }
            return samples;
        }
        Track track = log().thinned();
        for (int k = 0; k < track.times().size(); k++) {
            double time = clock().toBody(track.times().at(k));
            int interval = body.interval(time);
            if (interval >= 0 && isValid(time, time)) {
                samples.add(new Sample(interval, time, track.frame(k)));
            }
        }
        return samples;
    }

    /** Plainly interpolated, or null where the log does not reach. */
    @Nullable
    SGal3 poseAt(double time) {
        return covers(time, time) ? log().clean().at(ownTime(time)) : null;
    }

    /** A pose of its log in the graph's unit, without what takes no part. */
    SGal3 metric(SGal3 pose) {
        return Algebra.scaled(pose, moves() ? placement().scale() : 0);
    }

    /** Its pose in the graph's world at a sample. */
    SGal3 predicted(Body body, Sample sample) {
        return body.chord(sample.interval, sample.time)
                .compose(body.curvatureCorrection(sample.interval, sample.time))
                .compose(placement().pose());
    }

    @Override
    public SGal3 world(Body body, Placement at) {
        return worldFit(body).apply(at, _ -> true);
    }

    /** The pose of its centred world in the graph's that fits best, for a placement and the samples at chosen times of the body. */
    public BiFunction<Placement, DoublePredicate, SGal3> worldFit(Body body) {
        List<Sample> all = samples(body);
        List<Sample> spread = IntStream.iterate(0, k -> k < all.size(), k -> k + 1 + all.size() / Regression.MOTIONS)
                .mapToObj(all::get)
                .toList();
        List<SGal3> frames = spread.stream()
                .map(sample ->
                        predicted(body, sample).compose(placement().pose().inverse()))
                .toList();
        return (at, chosen) -> {
            int[] kept = IntStream.range(0, spread.size())
                    .filter(k -> chosen.test(spread.get(k).time))
                    .toArray();
            return WorldFit.of(
                    each(kept, k -> frames.get(k).compose(at.pose())),
                    each(kept, k -> Algebra.scaled(spread.get(k).pose, at.scale())),
                    turns(),
                    moves());
        };
    }

    @Override
    int addMeasurements(RigGraph graph, Body body) {
        List<Sample> samples = samples(body);
        if (samples.isEmpty()) {
            return 0;
        }
        List<Key<?>> scale =
                moves() && (freedom.scale() || placement().scale() != 1) ? List.of(keys.scale()) : List.of();
        if (!scale.isEmpty()) {
            graph.start.insert(keys.scale(), RealVector.of(placement().scale()));
            graph.addConstant(keys.scale());
            if (!freedom.scale()) graph.start.fix(keys.scale());
        }
        if (drifts()) {
            addDrifting(graph, body, samples, scale);
        } else if (isPrimary) {
            addSamples(graph, body, samples, SGal3.IDENTITY, List.of(), scale);
        } else {
            graph.start
                    .insert(keys.world(), world(body, placement()), worldComponents())
                    .declare(keys.world(), Role.LANDMARK);
            graph.addConstant(keys.world());
            addSamples(graph, body, samples, SGal3.IDENTITY, List.of(keys.world()), scale);
        }
        return samples.size();
    }

    private Components worldComponents() {
        return moves() ? Components.POSE : Components.ROTATION;
    }

    private void addSamples(
            RigGraph graph, Body body, List<Sample> samples, SGal3 origin, List<Key<?>> world, List<Key<?>> scale) {
        PoseError sigmas = levels.white().times(1, 1 / placement().scale());
        DoubleFunction<Noise> noise = noise(sigmas);
        List<Key<?>> more = Stream.concat(world.stream(), scale.stream()).toList();
        SGal3 extrinsics = placement().pose();
        boolean direct = isBody() && more.isEmpty() && turns() && moves();
        for (Sample sample : samples) {
            int knot = body.times().nearest(sample.time);
            if (direct && Math.abs(body.time(knot) - sample.time) < Body.ON_KNOT) {
                // It measures the frame itself, which costs far less than a stamped factor.
                Factor prior = new Factor(
                        PosePrior.of(sample.pose), noise.apply(sample.time), CONVEX, List.of(body.key(knot)));
                graph.addSample(body.time(sample.interval), this, prior, prior);
                continue;
            }
            SGal3 pose = origin.between(sample.pose),
                    curvatureCorrection = body.curvatureCorrection(sample.interval, sample.time);
            if (!curvatureCorrection.equals(SGal3.IDENTITY)) {
                pose = straightened(
                        body,
                        sample,
                        pose,
                        Algebra.scaled(
                                curvatureCorrection.compose(extrinsics).between(extrinsics),
                                1 / placement().scale()),
                        graph,
                        world);
            }
            StampedResidual residual = residual(stamp(sample.time), pose, !world.isEmpty(), !scale.isEmpty());
            addStamped(
                    graph,
                    body,
                    sample.interval,
                    residual,
                    noise.apply(sample.time),
                    isPrimary ? CONVEX : Robust.LOSS,
                    more);
        }
    }

    /** The sample as it would be if the body kept to the geodesic, which is this step away in the sensor's axes. */
    private SGal3 straightened(Body body, Sample sample, SGal3 pose, SGal3 step, RigGraph graph, List<Key<?>> world) {
        if (turns()) {
            return pose.compose(step);
        }
        SO3 ofWorld = world.isEmpty() ? SO3.IDENTITY : ((SGal3) graph.start.get(world.get(0))).rotation();
        SO3 attitude = ofWorld.between(body.chord(sample.interval, sample.time).rotation());
        return SGal3.ofPosition(pose.position().plus(attitude.act(step.position())));
    }

    /** Each segment's world lies at its middle sample, so that it drifts in rotation about the sensor itself. */
    private void addDrifting(RigGraph graph, Body body, List<Sample> samples, List<Key<?>> scale) {
        Sample before = null;
        for (int first = 0, end = 0, count = 0; first < samples.size(); first = end, count++) {
            while (end < samples.size()
                    && samples.get(end).time - samples.get(first).time < 0.95 * Pair.MOTION_SECONDS) {
                end++;
            }
            List<Sample> segment = samples.subList(first, end);
            Sample middle = segment.get(segment.size() / 2);
            SGal3 world = WorldFit.median(segment.stream()
                    .map(sample -> predicted(body, sample).compose(metric(sample.pose.between(middle.pose))))
                    .toList());
            Key<SGal3> key = keys.localWorld(count);
            graph.start
                    .insert(
                            key,
                            SGal3.of(world.rotation(), Vector3.ZERO, world.position(), middle.time),
                            worldComponents())
                    .declare(key, Role.LANDMARK);
            if (before != null) {
                Key<SGal3> last = keys.localWorld(count - 1);
                List<Key<?>> variables = new ArrayList<>(List.of(last, key, last, key, graph.origin()));
                variables.addAll(scale);
                PoseError walk = levels.walk(middle.time - before.time, segment.size());
                graph.add(
                        body.time(segment.get(0).interval),
                        this,
                        new StampedMotion(before.time, middle.time, before.pose.between(middle.pose), !scale.isEmpty()),
                        walk.times(1, moves() ? 1 / placement().scale() : Double.POSITIVE_INFINITY)
                                .asNoise(),
                        Robust.LOSS,
                        variables);
            } else if (isPrimary) {
                graph.start.fix(key);
            }
            addSamples(graph, body, segment, middle.pose, List.of(key), scale);
            before = middle;
        }
    }
}
