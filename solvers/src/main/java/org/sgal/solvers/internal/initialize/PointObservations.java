package org.sgal.solvers.internal.initialize;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.BearingMeasurement;
import org.sgal.graph.Factor;
import org.sgal.graph.Noise;
import org.sgal.graph.RangeMeasurement;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.graph.Role;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.Frames;
import org.sgal.solvers.internal.initialize.Intersection.Estimate;
import org.sgal.solvers.internal.initialize.Intersection.Side;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/** The ranges and bearings of points. Only several of them together determine a position. */
final class PointObservations {
    /** The sigma of a beacon's position relative to poses with drift, as a fraction of its distance. */
    private static final double RESECTION_ERROR = 0.1;

    private final Problem problem;
    private final Variables variables;

    /** The factors of each point whose position no edge measures. */
    private final Map<Integer, List<Integer>> unknownPoints = new TreeMap<>();

    /** The factors of each beacon: a point that is fixed or has a prior. */
    private final Map<Integer, List<Integer>> beacons = new TreeMap<>();

    /** A point's position, and the middle one of the frames that were used. */
    private record Located(Estimate estimate, int frame) {}

    PointObservations(Problem problem, Edges edges) {
        this.problem = problem;
        variables = problem.variables();
        for (int f = 0; !edges.areWholeProblem() && f < problem.factorCount(); f++) {
            boolean range = problem.factor(f).residual() instanceof RangeMeasurement;
            if ((range || problem.factor(f).residual() instanceof BearingMeasurement) && problem.arity(f) >= 2) {
                int i = problem.variable(f, 0), j = problem.variable(f, 1);
                if (variables.isFrame(i) && hasNoRotation(j)) {
                    register(j, f);
                }
                // A range is symmetric.
                if (range && hasNoRotation(i) && variables.isFrame(j)) {
                    register(i, f);
                }
            }
        }

        for (int k = 0; !unknownPoints.isEmpty() && k < edges.count; k++) {
            List<Integer> factors =
                    edges.weight(k, Masks.PLANAR_POSITION) > 0 ? unknownPoints.remove(edges.to[k]) : null;
            if (factors != null && edges.from[k] == Edges.WORLD) {
                beacons.put(edges.to[k], factors);
            }
        }
    }

    private void register(int point, int f) {
        (Masks.covers(variables.free(point), Masks.PLANAR_POSITION) ? unknownPoints : beacons)
                .computeIfAbsent(point, any -> new ArrayList<>())
                .add(f);
    }

    /** Whether some landmark's depth has no guess but its given value, as with monocular observations. */
    boolean hasPointWithoutDepth() {
        boolean[] hasDepth = new boolean[variables.count()];
        points().forEach(point -> hasDepth[point] = true);
        for (int f = 0; f < problem.factorCount(); f++) {
            Factor factor = problem.factor(f);
            for (int slot = 0; slot < problem.arity(f); slot++) {
                int v = problem.variable(f, slot);
                hasDepth[v] |= factor.residual() instanceof RelativeMeasurement
                        || factor.noise().dimension() >= variables.size(v);
            }
        }
        return IntStream.range(0, hasDepth.length)
                .anyMatch(v -> !hasDepth[v]
                        && variables.isFrame(v)
                        && variables.role(v) == Role.LANDMARK
                        && variables.free(v) == Masks.POSITION);
    }

    /** Whether one of the {@link #points} fits about as well at its mirror image, with the frames as they are. */
    boolean hasMirrorImage(int point, double[] state) {
        Intersection intersection = intersection(point, Side.BEST);
        for (int f : unknownPoints.getOrDefault(point, List.of())) {
            add(
                    problem.factor(f),
                    variables.frame(observer(point, f), state).pose(),
                    problem.variable(f, 1) == point,
                    intersection);
        }
        return intersection.hasMirrorImage(variables.frame(point, state).position());
    }

    /** The points whose position follows only from ranges and bearings. */
    Set<Integer> points() {
        return unknownPoints.keySet();
    }

    /**
     * Resection. Each beacon is located relative to the frames of a state. Its known position is then a position constraint
     * on one of them, with the relative position as the lever arm.
     */
    List<PositionConstraint> resect(double[] state) {
        List<PositionConstraint> positions = new ArrayList<>();
        beacons.forEach((beacon, factors) -> {
            Located located = find(beacon, factors, frames(state), true, Side.BEST);
            if (located.estimate.unique()) {
                Vector3 arm = variables
                        .frame(located.frame, state)
                        .pose()
                        .between(SGal3.ofPosition(located.estimate.position()))
                        .position();
                Noise noise = Noise.ofSigma(3, RESECTION_ERROR * (1 + arm.norm()));
                positions.add(new PositionConstraint(
                        located.frame,
                        located.frame,
                        0,
                        arm,
                        variables.frame(beacon, state).position(),
                        Masks.POSITION,
                        noise));
            }
        });
        return positions;
    }

    /**
     * Locates the {@link #points} from the frames in the state.
     *
     * @param drifted whether the frames have drift, so that only observations close in time agree
     */
    void locateAll(double[] state, boolean drifted, Side side) {
        unknownPoints.forEach((point, factors) -> {
            Vector3 position =
                    find(point, factors, frames(state), drifted, side).estimate.position();
            System.arraycopy(position.toArray(), 0, state, variables.at(point) + Frames.POSITION, 3);
            variables.kind(point).restoreHeld(variables.givenState(), state, variables.at(point));
        });
    }

    /** Locates one of the {@link #points} from the frames that are not null. */
    Estimate locate(int point, IntFunction<@Nullable SGal3> frames) {
        return find(point, unknownPoints.getOrDefault(point, List.of()), frames, false, Side.BEST).estimate;
    }

    /** From frames with drift, it uses the first 1, 2, 4, … observations until the position is unique. */
    private Located find(
            int point, List<Integer> factors, IntFunction<@Nullable SGal3> frames, boolean drifted, Side side) {
        Intersection intersection = intersection(point, side);
        List<Integer> observers = new ArrayList<>();
        for (int f : factors) {
            int observer = observer(point, f);
            SGal3 body = frames.apply(observer);
            if (body != null) {
                add(problem.factor(f), body.pose(), problem.variable(f, 1) == point, intersection);
                observers.add(observer);
                if (drifted
                        && Integer.bitCount(observers.size()) == 1
                        && intersection.estimate().unique()) {
                    break;
                }
            }
        }
        return new Located(intersection.estimate(), observers.isEmpty() ? point : observers.get(observers.size() / 2));
    }

    private Intersection intersection(int point, Side side) {
        return new Intersection(
                variables.frame(point, variables.givenState()).position(),
                !Masks.covers(variables.components(point), Masks.POSITION),
                side);
    }

    private int observer(int point, int f) {
        return problem.variable(f, problem.variable(f, 1) == point ? 0 : 1);
    }

    private IntFunction<@Nullable SGal3> frames(double[] state) {
        return v -> unknownPoints.containsKey(v) ? null : variables.frame(v, state);
    }

    private static void add(Factor factor, SGal3 body, boolean forwards, Intersection intersection) {
        if (factor.residual() instanceof RangeMeasurement range) {
            int last = factor.noise().dimension() - 1;
            SGal3 sensor = forwards ? body.compose(range.sensor()) : body;
            intersection.addRange(
                    sensor.position(),
                    range.range(),
                    range.planar(),
                    factor.noise().information(last, last));
        }
        if (forwards && factor.residual() instanceof BearingMeasurement bearing) {
            SGal3 sensor = body.compose(bearing.sensor());
            intersection.addRay(
                    sensor.position(),
                    sensor.rotation().act(bearing.direction()),
                    bearing.planar(),
                    factor.noise().information(0, 0));
        }
    }

    /** Whether a position is all that ranges and bearings need to find. Its role does not matter for that. */
    private boolean hasNoRotation(int v) {
        return variables.isFrame(v) && (variables.components(v) & Masks.ROTATION) == 0;
    }
}
