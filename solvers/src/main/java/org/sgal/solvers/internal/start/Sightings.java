package org.sgal.solvers.internal.start;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.BearingMeasurement;
import org.sgal.graph.Factor;
import org.sgal.graph.RangeMeasurement;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/** The points that no single factor places, with the ranges and bearings that do so together. */
final class Sightings {
    private final Problem problem;
    private final Variables variables;
    private final Map<Integer, List<Integer>> factorsByPoint = new TreeMap<>();

    Sightings(Problem problem, Links links) {
        this.problem = problem;
        variables = problem.variables();
        for (int f = 0; !links.areWholeProblem() && f < problem.factorCount(); f++) {
            boolean range = problem.factor(f).residual() instanceof RangeMeasurement;
            if ((range || problem.factor(f).residual() instanceof BearingMeasurement) && problem.arity(f) >= 2) {
                int i = problem.variable(f, 0), j = problem.variable(f, 1);
                // A range reads the same from either end.
                if (variables.isFrame(i) && variables.isFrame(j) && (isPoint(j) || (range && isPoint(i)))) {
                    factorsByPoint
                            .computeIfAbsent(isPoint(j) ? j : i, any -> new ArrayList<>())
                            .add(f);
                }
            }
        }
        for (int k = 0; !factorsByPoint.isEmpty() && k < links.count; k++) {
            if (links.weight(k, Masks.PLANAR_POSITION) > 0) {
                factorsByPoint.remove(links.to[k]);
            }
        }
    }

    Set<Integer> points() {
        return factorsByPoint.keySet();
    }

    /** Places every point, from the frames in the state. */
    void placeAll(double[] state) {
        for (int point : points()) {
            Intersection.Place place =
                    place(point, v -> factorsByPoint.containsKey(v) ? null : variables.frame(v, state));
            System.arraycopy(place.position().toArray(), 0, state, variables.at(point) + Frames.POSITION, 3);
            variables.kind(point).restoreHeld(variables.givenState(), state, variables.at(point));
        }
    }

    /**
     * Places a point by as few of its first sightings as leave no doubt, since the frames of later ones have drifted.
     *
     * @param frames null for those that are not known yet
     */
    Intersection.Place place(int point, IntFunction<@Nullable SGal3> frames) {
        Intersection seen = new Intersection(
                variables.frame(point, variables.givenState()).position(), variables.free(point) != Masks.POSITION);
        int count = 0;
        for (int f : factorsByPoint.getOrDefault(point, List.of())) {
            boolean forwards = problem.variable(f, 1) == point;
            SGal3 body = frames.apply(problem.variable(f, forwards ? 0 : 1));
            if (body != null) {
                add(problem.factor(f), body.pose(), forwards, seen);
                if (Integer.bitCount(++count) == 1 && seen.place().sure()) {
                    break;
                }
            }
        }
        return seen.place();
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
        return (variables.components(v) & Masks.ROTATION) == 0
                && Masks.covers(variables.free(v), Masks.PLANAR_POSITION);
    }
}
