package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.Curve.Tangent;
import org.sgal.factors.StampedMotion;
import org.sgal.factors.StampedPose;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * The graph of two trajectories. The body's smoothed frames are fixed, two at each of the sensor's stamps, and the noise
 * of the sensor's factors stands for the errors of both logs: two logs cannot tell whose error it is.
 */
final class TrajectoryGraph {
    /** Only an error of more than about twice the usual size loses much weight. */
    private static final Loss LOSS = Loss.cauchy(4);

    private final Pair pair;
    private final Estimate x;
    private final Problem problem;
    private final @Nullable Tangent[] tangents;
    private final List<Measurement> measurements = new ArrayList<>();

    /** A factor that still lacks its noise, with how much the body turns and moves there. */
    private record Measurement(int sample, Residual residual, List<Key<?>> keys, SGal3 motion) {}

    TrajectoryGraph(Pair pair, Estimate x, Problem problem) {
        this.pair = pair;
        this.x = x;
        this.problem = problem;
        Curve curve = new Curve(pair.body());
        tangents = new Tangent[pair.sensor().times().size()];
        Arrays.setAll(tangents, k -> curve.at(stamp(k) + x.offset()));
    }

    /** Adds the motion over a window from each sample on, and returns the median error. */
    PoseError addMotions() {
        for (int k = 0; k < tangents.length; k++) {
            int end = pair.neighbour(k, Pair.WINDOW_SECONDS);
            Tangent from = tangents[k], to = pair.spans(k, end, x.offset()) ? tangents[end] : null;
            if (from != null && to != null) {
                SGal3 moved = pair.sensor().frame(k).between(pair.sensor().frame(end));
                List<Key<SGal3>> frames = new ArrayList<>(frames(k, from));
                frames.addAll(frames(end, to));
                measurements.add(new Measurement(
                        k,
                        new StampedMotion(stamp(k), stamp(end), moved, pair.scaled()),
                        problem.poseKeys(frames, false),
                        moved));
            }
        }
        return finish();
    }

    /** Adds every pose, in a world of the sensor's own, and returns the median error. */
    PoseError addPoses() {
        List<SGal3> worlds = new ArrayList<>();
        for (int k = 0; k < tangents.length; k++) {
            Tangent tangent = tangents[k];
            if (tangent != null) {
                SGal3 pose = pair.sensor().frame(k);
                worlds.add(tangent.here()
                        .pose()
                        .compose(x.mounting().pose())
                        .compose(x.scaled(pose).inverse()));
                measurements.add(new Measurement(
                        k,
                        new StampedPose(stamp(k), pose, true, pair.scaled()),
                        problem.poseKeys(frames(k, tangent), true),
                        tangent.here().pose().between(tangent.ahead().pose())));
            }
        }
        problem.start.insert(problem.keys.world(), middle(worlds), Components.POSE);
        return finish();
    }

    private PoseError finish() {
        if (measurements.isEmpty()) {
            return PoseError.LEAST;
        }
        Noise unit = Noise.ofSigma(6, 1);
        List<double[]> errors = measurements.stream()
                .map(m -> new Factor(m.residual, unit, LOSS, m.keys).error(problem.start))
                .toList();
        double[] weights = Robust.byMotion(measurements.stream()
                .mapToDouble(
                        m -> m.motion.rotation().angle() + m.motion.position().norm() * x.scale())
                .toArray());
        PoseError typical = new PoseError(medianLength(errors, 3, weights), medianLength(errors, 0, weights));
        Noise noise = typical.asNoise();
        for (Measurement m : measurements) {
            problem.add(stamp(m.sample) + x.offset(), new Factor(m.residual, noise, LOSS, m.keys));
        }
        return typical;
    }

    private static double medianLength(List<double[]> errors, int part, double[] weights) {
        return Robust.median(
                errors.stream()
                        .mapToDouble(e -> Vector3.fromArray(e, part).norm())
                        .toArray(),
                weights);
    }

    /** The median of poses that lie close together. */
    private static SGal3 middle(List<SGal3> poses) {
        SGal3 centre = poses.get(poses.size() / 2);
        List<double[]> steps =
                poses.stream().map(p -> p.minus(centre).toArray()).toList();
        return SGal3.GROUP.plus(
                centre,
                IntStream.range(0, SGal3.DIMENSION)
                        .mapToDouble(k -> Robust.quantile(
                                steps.stream().mapToDouble(step -> step[k]).toArray(), 0.5))
                        .toArray());
    }

    private List<Key<SGal3>> frames(int sample, Tangent tangent) {
        Key<SGal3> here = problem.keys.frame(2L * sample), ahead = problem.keys.frame(2L * sample + 1);
        if (!problem.start.contains(here)) {
            problem.start.insert(here, tangent.here()).fix(here);
            problem.start.insert(ahead, tangent.ahead()).fix(ahead);
        }
        return List.of(here, ahead);
    }

    private double stamp(int sample) {
        return pair.sensor().times().at(sample);
    }
}
