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
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.Frames;
import org.sgal.solvers.internal.initialize.Intersection.Place;
import org.sgal.solvers.internal.initialize.Intersection.Side;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/** The ranges and bearings of points, which say where a point lies only when several are taken together. */
final class Sightings {
    /** The error of a beacon's place as seen from drifting frames, as a share of its distance. */
    private static final double RESECTION_ERROR = 0.1;

    private final Problem problem;
    private final Variables variables;

    /** The factors of each point that nothing else places. */
    private final Map<Integer, List<Integer>> unplaced = new TreeMap<>();

    /** Those of each point that is fixed or has a prior. */
    private final Map<Integer, List<Integer>> beacons = new TreeMap<>();

    /** A point's place, and a frame from which it was found. */
    private record Found(Place place, int frame) {}

    Sightings(Problem problem, Links links) {
        this.problem = problem;
        variables = problem.variables();
        for (int f = 0; !links.areWholeProblem() && f < problem.factorCount(); f++) {
            boolean range = problem.factor(f).residual() instanceof RangeMeasurement;
            if ((range || problem.factor(f).residual() instanceof BearingMeasurement) && problem.arity(f) >= 2) {
                int i = problem.variable(f, 0), j = problem.variable(f, 1);
                if (variables.isFrame(i) && isPoint(j)) {
                    note(j, f);
                }
                // A range reads the same from either end.
                if (range && isPoint(i) && variables.isFrame(j)) {
                    note(i, f);
                }
            }
        }

        for (int k = 0; !unplaced.isEmpty() && k < links.count; k++) {
            List<Integer> factors = links.weight(k, Masks.PLANAR_POSITION) > 0 ? unplaced.remove(links.to[k]) : null;
            if (factors != null && links.from[k] == Links.WORLD) {
                beacons.put(links.to[k], factors);
            }
        }
    }

    private void note(int point, int f) {
        (Masks.covers(variables.free(point), Masks.PLANAR_POSITION) ? unplaced : beacons)
                .computeIfAbsent(point, any -> new ArrayList<>())
                .add(f);
    }

    /** Whether only its stored value gives some point a first depth, as when it is seen in single pixels. */
    boolean leaveADepthOpen() {
        boolean[] placed = new boolean[variables.count()];
        points().forEach(point -> placed[point] = true);
        for (int f = 0; f < problem.factorCount(); f++) {
            Factor factor = problem.factor(f);
            for (int slot = 0; slot < problem.arity(f); slot++) {
                int v = problem.variable(f, slot);
                placed[v] |= factor.residual() instanceof RelativeMeasurement
                        || factor.noise().dimension() >= variables.size(v);
            }
        }
        return IntStream.range(0, placed.length)
                .anyMatch(v -> !placed[v] && isPoint(v) && variables.free(v) == Masks.POSITION);
    }

    /** Whether one of the {@link #points} fits about as well at its mirror image, with the frames as they are. */
    boolean hasMirrorImage(int point, double[] state) {
        Intersection seen = intersection(point, Side.BEST);
        for (int f : unplaced.getOrDefault(point, List.of())) {
            add(
                    problem.factor(f),
                    variables.frame(seer(point, f), state).pose(),
                    problem.variable(f, 1) == point,
                    seen);
        }
        return seen.hasMirrorImage(variables.frame(point, state).position());
    }

    /** The points that only their sightings can place. */
    Set<Integer> points() {
        return unplaced.keySet();
    }

    /** Each beacon that the frames of a state place beside them is a fix, with that place as its lever arm. */
    List<Fix> resect(double[] state) {
        List<Fix> fixes = new ArrayList<>();
        beacons.forEach((beacon, factors) -> {
            Found found = find(beacon, factors, frames(state), true, Side.BEST);
            if (found.place.sure()) {
                Vector3 arm = variables
                        .frame(found.frame, state)
                        .pose()
                        .between(SGal3.ofPosition(found.place.position()))
                        .position();
                Noise noise = Noise.ofSigma(3, RESECTION_ERROR * (1 + arm.norm()));
                fixes.add(new Fix(
                        found.frame,
                        found.frame,
                        0,
                        arm,
                        variables.frame(beacon, state).position(),
                        Masks.POSITION,
                        noise));
            }
        });
        return fixes;
    }

    /**
     * Places the {@link #points}, from the frames in the state.
     *
     * @param drifted whether the frames are not solved yet, so that a point's first sightings agree best
     */
    void placeAll(double[] state, boolean drifted, Side side) {
        unplaced.forEach((point, factors) -> {
            Vector3 place =
                    find(point, factors, frames(state), drifted, side).place.position();
            System.arraycopy(place.toArray(), 0, state, variables.at(point) + Frames.POSITION, 3);
            variables.kind(point).restoreHeld(variables.givenState(), state, variables.at(point));
        });
    }

    /** Places one of the {@link #points} from the frames that are not null. */
    Place place(int point, IntFunction<@Nullable SGal3> frames) {
        return find(point, unplaced.getOrDefault(point, List.of()), frames, false, Side.BEST).place;
    }

    /** From drifted frames it takes as few sightings as leave no doubt. */
    private Found find(
            int point, List<Integer> factors, IntFunction<@Nullable SGal3> frames, boolean drifted, Side side) {
        Intersection seen = intersection(point, side);
        List<Integer> seers = new ArrayList<>();
        for (int f : factors) {
            int seer = seer(point, f);
            SGal3 body = frames.apply(seer);
            if (body != null) {
                add(problem.factor(f), body.pose(), problem.variable(f, 1) == point, seen);
                seers.add(seer);
                if (drifted
                        && Integer.bitCount(seers.size()) == 1
                        && seen.place().sure()) {
                    break;
                }
            }
        }
        return new Found(seen.place(), seers.isEmpty() ? point : seers.get(seers.size() / 2));
    }

    private Intersection intersection(int point, Side side) {
        return new Intersection(
                variables.frame(point, variables.givenState()).position(),
                !Masks.covers(variables.components(point), Masks.POSITION),
                side);
    }

    private int seer(int point, int f) {
        return problem.variable(f, problem.variable(f, 1) == point ? 0 : 1);
    }

    private IntFunction<@Nullable SGal3> frames(double[] state) {
        return v -> unplaced.containsKey(v) ? null : variables.frame(v, state);
    }

    private static void add(Factor factor, SGal3 body, boolean forwards, Intersection seen) {
        if (factor.residual() instanceof RangeMeasurement range) {
            int last = factor.noise().dimension() - 1;
            SGal3 sensor = forwards ? body.compose(range.sensor()) : body;
            seen.addRange(
                    sensor.position(),
                    range.range(),
                    range.planar(),
                    factor.noise().information(last, last));
        }
        if (forwards && factor.residual() instanceof BearingMeasurement bearing) {
            SGal3 sensor = body.compose(bearing.sensor());
            seen.addRay(
                    sensor.position(),
                    sensor.rotation().act(bearing.direction()),
                    bearing.planar(),
                    factor.noise().information(0, 0));
        }
    }

    private boolean isPoint(int v) {
        return variables.isFrame(v) && (variables.components(v) & Masks.ROTATION) == 0;
    }
}
