package org.sgal.benchmarks.shutter;

import static org.sgal.benchmarks.shutter.RollingShutterCamera.INTRINSICS;
import static org.sgal.benchmarks.shutter.RollingShutterCamera.MODEL;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sgal.factors.ImuNoise;
import org.sgal.factors.ImuPreintegration;
import org.sgal.factors.Prior;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.StampedProjection;
import org.sgal.factors.Triangulation;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.ImuLog;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.SimulatedSensor;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Smoother;
import org.sgal.solvers.SmootherOptions;
import org.sgal.solvers.Solution;
import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.UpdateResult;

/** Estimates a body's path and its camera's mounting, clock offset and line delay from an IMU and from pixels. */
final class VisualInertialOdometry {
    static final Key<SGal3> MOUNTING = Symbol.of('m', SGal3.GROUP).at(0);
    static final Key<RealVector> LINE_DELAY = Symbol.of('d', RealVector.SPACE).at(0);

    private static final Symbol<SGal3> FRAME = Symbol.of('x', SGal3.GROUP);
    private static final Symbol<SGal3> POINT = Symbol.of('p', SGal3.GROUP);
    private static final Symbol<RealVector> BIAS = Symbol.of('b', RealVector.SPACE);
    private static final Key<RealVector> LENS = Symbol.of('k', RealVector.SPACE).at(0);
    private static final Key<RealVector> GRAVITY =
            Symbol.of('g', RealVector.SPACE).at(0);
    private static final Components MOVING = Components.ALL.without(Components.TIME);
    private static final Noise PIXEL = Noise.ofSigma(2, RollingShutterCamera.PIXEL_SIGMA);
    private static final int SAMPLES_PER_FRAME = 5;
    private static final double LAG = 1;
    /** Well above the error in attitude that the first guesses cause. */
    private static final double LEAST_PARALLAX = 0.05;
    /** Longer than any clock offset and readout that the priors allow. */
    private static final double MARGIN = 0.1;

    private final ImuLog imu;
    private final ImuNoise imuNoise;
    private final double frameSeconds;
    private final Smoother smoother = Smoother.with(SmootherOptions.defaults().withLag(LAG));
    private final Values first;
    /** All factors but the sightings, and the last estimates of what has left the window. */
    private final FactorGraph inertial = new FactorGraph();

    private final Values past = new Values();
    private final List<Sighting> used = new ArrayList<>();
    /** The sightings of points that have too little parallax yet. */
    private final Map<Integer, List<Sighting>> waiting = new HashMap<>();

    private int newestFrame;
    private int pictures;

    private record Sighting(Key<SGal3> point, double stamp, RealVector pixel) {}

    /** The log starts at time 0 in about this state. The clock offset, the line delay and the biases start at zero. */
    VisualInertialOdometry(ImuLog imu, ImuNoise imuNoise, SGal3 state, SGal3 mounting) {
        this.imu = imu;
        this.imuNoise = imuNoise;
        frameSeconds = (imu.stampNanos(SAMPLES_PER_FRAME) - imu.stampNanos(0)) * 1e-9;
        RealVector noBias = RealVector.of(new double[6]);
        first = new Values()
                .insert(FRAME.at(0), state, MOVING)
                .insert(BIAS.at(0), noBias)
                .insert(MOUNTING, mounting.pose(), Components.MOUNTING)
                .insert(LINE_DELAY, RealVector.of(0))
                .insert(LENS, INTRINSICS)
                .insert(GRAVITY, RealVector.of(SimulatedSensor.GRAVITY.toArray()))
                .fix(LENS)
                .fix(GRAVITY);
        inertial.add(
                        Prior.of(state),
                        Noise.ofSigmas(0.01, 0.01, 0.01, 0.05, 0.05, 0.05, 0.02, 0.02, 0.02, 1),
                        FRAME.at(0))
                .add(VectorPrior.of(noBias), Noise.ofSigmas(0.03, 0.03, 0.03, 0.1, 0.1, 0.1), BIAS.at(0))
                .add(
                        Prior.of(mounting.pose()),
                        Noise.ofSigmas(0.02, 0.02, 0.02, 1, 1, 1, 0.02, 0.02, 0.02, 0.02),
                        MOUNTING)
                .add(VectorPrior.of(RealVector.of(0)), Noise.ofSigma(1, 5e-5), LINE_DELAY);
        smoother.update(inertial, first);
    }

    Smoother smoother() {
        return smoother;
    }

    /** Adds the IMU's samples up to just past a picture, and then the picture. */
    UpdateResult add(double stamp, Map<Integer, RealVector> pixels) {
        extendTo(stamp + MARGIN);
        Values estimates = smoother.values(), points = new Values();
        FactorGraph factors = new FactorGraph();
        waiting.keySet().retainAll(pixels.keySet());
        pixels.forEach((id, pixel) -> {
            List<Sighting> track = waiting.computeIfAbsent(id, any -> new ArrayList<>());
            track.add(new Sighting(POINT.at(id), stamp, pixel));
            track.removeIf(old -> !estimates.contains(FRAME.at(frameBefore(old, estimates))));
            if (!estimates.contains(POINT.at(id))) {
                Optional<Vector3> place = triangulate(track, estimates);
                if (place.isEmpty()) {
                    return;
                }
                points.insert(POINT.at(id), SGal3.ofPosition(place.get()), Components.POINT);
            }
            track.forEach(sighting -> factors.add(factor(sighting, estimates)));
            used.addAll(track);
            track.clear();
        });
        return update(factors, points);
    }

    /**
     * Solves all that was added at once. The path and the points start where the window left them, and the camera's
     * variables at their first guesses. The second solve has the frames around each sighting that the first has found.
     */
    Solution batch() {
        Values start = first.copy();
        copy(past, start);
        copy(smoother.values(), start);
        Solution solution =
                solve(start.update(MOUNTING, first.get(MOUNTING)).update(LINE_DELAY, first.get(LINE_DELAY)));
        return solve(solution.values());
    }

    private Solution solve(Values start) {
        FactorGraph graph = new FactorGraph();
        inertial.factors().forEach(graph::add);
        used.forEach(sighting -> graph.add(factor(sighting, start)));
        return LevenbergMarquardt.with(SolverOptions.defaults().withThreads(1)).solve(graph, start);
    }

    /** Adds frames by dead reckoning, and a bias for them. */
    private void extendTo(double time) {
        Key<RealVector> before = BIAS.at(pictures), bias = BIAS.at(++pictures);
        RealVector guess = smoother.estimate(before);
        SGal3 state = smoother.estimate(FRAME.at(newestFrame));
        Values values = new Values().insert(bias, guess);
        FactorGraph factors =
                new FactorGraph().add(RandomWalk.of(6), imuNoise.biasWalk(time - state.time()), before, bias);
        for (; newestFrame * frameSeconds < time; newestFrame++) {
            ImuPreintegration samples = new ImuPreintegration(imuNoise, guess);
            for (int k = newestFrame * SAMPLES_PER_FRAME; k < (newestFrame + 1) * SAMPLES_PER_FRAME; k++) {
                // A sample that is held for the whole step would shift the clock by half a step.
                samples.add(
                        frameSeconds / SAMPLES_PER_FRAME,
                        imu.angularRate(k).plus(imu.angularRate(k + 1)).times(0.5),
                        imu.acceleration(k).plus(imu.acceleration(k + 1)).times(0.5));
            }
            SGal3 inFreeFall = state.compose(samples.motion().increment());
            Vector3 fall = SimulatedSensor.GRAVITY.times(frameSeconds);
            state = SGal3.of(
                    inFreeFall.rotation(),
                    inFreeFall.velocity().plus(fall),
                    inFreeFall.position().plus(fall.times(frameSeconds / 2)),
                    (newestFrame + 1) * frameSeconds);
            values.insert(FRAME.at(newestFrame + 1L), state, MOVING);
            factors.add(samples.factor(FRAME.at(newestFrame), FRAME.at(newestFrame + 1L), bias, GRAVITY));
        }
        factors.factors().forEach(inertial::add);
        update(factors, values);
    }

    private UpdateResult update(FactorGraph factors, Values values) {
        UpdateResult result = smoother.update(factors, values);
        copy(result.marginalized(), past);
        return result;
    }

    private Optional<Vector3> triangulate(List<Sighting> track, Values estimates) {
        Triangulation rays = new Triangulation();
        for (Sighting sighting : track) {
            SGal3 body = smoother.stateAt(exposure(sighting, estimates));
            rays.add(body.pose().compose(estimates.get(MOUNTING).pose()), MODEL, INTRINSICS, sighting.pixel);
        }
        return rays.point(LEAST_PARALLAX);
    }

    private Factor factor(Sighting sighting, Values estimates) {
        long i = frameBefore(sighting, estimates);
        return new Factor(
                new StampedProjection(sighting.stamp, MODEL, sighting.pixel, true),
                PIXEL,
                Loss.NONE,
                List.of(FRAME.at(i), FRAME.at(i + 1), MOUNTING, sighting.point, LENS, LINE_DELAY));
    }

    private long frameBefore(Sighting sighting, Values estimates) {
        return Math.max(0, Math.min(newestFrame - 1, (long) (exposure(sighting, estimates) / frameSeconds)));
    }

    private static double exposure(Sighting sighting, Values estimates) {
        return sighting.stamp
                + estimates.get(MOUNTING).time()
                + sighting.pixel.get(1) * estimates.get(LINE_DELAY).get(0);
    }

    /** Leaves alone what is there already. */
    private static void copy(Values from, Values to) {
        for (Key<?> key : from.keys()) {
            if (!to.contains(key) && from.get(key) instanceof SGal3 frame) {
                to.insert(Key.of(key.id(), SGal3.GROUP), frame, from.components(key));
            } else if (!to.contains(key) && from.get(key) instanceof RealVector vector) {
                to.insert(Key.of(key.id(), RealVector.SPACE), vector);
            }
        }
    }
}
