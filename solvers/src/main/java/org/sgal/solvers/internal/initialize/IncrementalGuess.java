package org.sgal.solvers.internal.initialize;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.incremental.IncrementalSmoother;
import org.sgal.solvers.internal.incremental.replay.ArrivalOrder;
import org.sgal.solvers.internal.incremental.replay.InitialGuesses;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * An initial guess from solving the graph in the order of recording, with the incremental smoother, so that each loop is
 * closed while its drift is small. It works for factors of any kind. A point with only ranges or bearings is delayed,
 * with its factors, until they determine its position.
 */
final class IncrementalGuess {
    /** A longer graph is added several states at a time, which bounds the cost. */
    private static final int MAX_UPDATES = 200;

    private final Variables variables;
    private final PointObservations observations;
    private final Values stored;
    private final IncrementalSmoother smoother = new IncrementalSmoother();
    private final Map<Key<?>, Integer> waitingPoints = new LinkedHashMap<>();
    private List<Factor> waitingFactors = new ArrayList<>();

    private IncrementalGuess(Problem problem, PointObservations observations, double[] fallback) {
        this.observations = observations;
        variables = problem.variables();
        stored = variables.toValues(fallback);
        for (int v = 0; v < variables.count(); v++) {
            if (variables.size(v) == 0) {
                stored.fix(variables.key(v));
            }
        }
    }

    /** Whether some factor joins two states. Cameras that only have points in common have no order. */
    static boolean applies(Problem problem, PointObservations observations) {
        IntPredicate isState = v -> problem.variables().role(v) == Role.STATE;
        return IntStream.range(0, problem.factorCount())
                        .anyMatch(f -> problem.arity(f) >= 2
                                && isState.test(problem.variable(f, 0))
                                && isState.test(problem.variable(f, 1)))
                // A point with no depth would make every later update slow and useless.
                && !observations.hasPointWithoutDepth();
    }

    /**
     * The final estimate. It is empty if cancelled, or if a factor was undefined at an intermediate estimate.
     *
     * @param fallback the values of the variables that no relative measurement predicts
     * @param proceed asked after each update
     */
    static Optional<double[]> of(
            Problem problem, PointObservations observations, double[] fallback, BooleanSupplier proceed) {
        IncrementalGuess guess = new IncrementalGuess(problem, observations, fallback);
        ArrivalOrder order = new ArrivalOrder(problem);
        int stride = 1 + (order.steps() - 1) / MAX_UPDATES;
        try {
            for (int first = 0; first < order.steps(); first += stride) {
                guess.addSteps(order, first, Math.min(order.steps(), first + stride));
                guess.addPoints(first + stride >= order.steps());
                if (!proceed.getAsBoolean()) {
                    return Optional.empty();
                }
            }
        } catch (IllegalArgumentException _) {
            return Optional.empty();
        }
        return Optional.of(guess.state());
    }

    private void addSteps(ArrivalOrder order, int from, int to) {
        List<Key<?>> arriving = new ArrayList<>();
        List<Factor> factors = new ArrayList<>();
        for (int step = from; step < to; step++) {
            for (Key<?> key : order.variables(step)) {
                if (observations.points().contains(variables.indexOf(key))) {
                    waitingPoints.put(key, variables.indexOf(key));
                } else {
                    arriving.add(key);
                }
            }
            factors.addAll(order.factors(step));
        }
        FactorGraph ready = ready(factors);
        smoother.update(ready, InitialGuesses.of(arriving, ready.factors(), stored, this::estimate));
    }

    /** Adds the waiting points whose position is unique, or all of them. */
    private void addPoints(boolean all) {
        Values located = new Values();
        waitingPoints.forEach((key, v) -> {
            Intersection.Estimate point = observations.locate(v, observer -> (SGal3) estimate(variables.key(observer)));
            if (all || point.unique()) {
                double[] state = variables.frame(v, variables.givenState()).toArray(), given = state.clone();
                System.arraycopy(point.position().toArray(), 0, state, 0, 3);
                variables.kind(v).restoreHeld(given, state, 0);
                located.insert(Key.of(key.id(), SGal3.GROUP), SGal3.fromArray(state, 0), stored.components(key));
            }
        });
        if (located.size() > 0) {
            located.keys().forEach(waitingPoints::remove);
            List<Factor> factors = waitingFactors;
            waitingFactors = new ArrayList<>();
            smoother.update(ready(factors), located);
        }
    }

    /** Returns the factors that use no waiting point, and delays the others. */
    private FactorGraph ready(List<Factor> factors) {
        FactorGraph ready = new FactorGraph();
        for (Factor factor : factors) {
            if (factor.keys().stream().anyMatch(waitingPoints::containsKey)) {
                waitingFactors.add(factor);
            } else {
                ready.add(factor);
            }
        }
        return ready;
    }

    private @Nullable Object estimate(Key<?> key) {
        return smoother.contains(key) ? smoother.estimate(key) : null;
    }

    private double[] state() {
        double[] state = variables.givenState().clone();
        Values solved = smoother.values();
        for (int v = 0; v < variables.count(); v++) {
            if (variables.size(v) > 0) {
                variables.kind(v).pack(solved.get(variables.key(v)), state, variables.at(v));
            }
        }
        return state;
    }
}
