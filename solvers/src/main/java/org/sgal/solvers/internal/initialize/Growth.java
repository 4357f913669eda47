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
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.solvers.Smoother;
import org.sgal.solvers.internal.incremental.replay.ArrivalOrder;
import org.sgal.solvers.internal.incremental.replay.InitialGuesses;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * A start from growing the graph in order with the smoother, so that each loop closes while its drift is still small. It
 * serves factors of any kind. A point that only ranges or bearings see waits, with its factors, until they place it.
 */
final class Growth {
    /** A longer graph grows by several frames at a time, which bounds the cost by that of so many solves. */
    private static final int MAX_UPDATES = 200;

    private final Variables variables;
    private final Sightings sightings;
    private final Values stored;
    private final Smoother smoother = Smoother.withDefaults();
    private final Map<Key<?>, Integer> waitingPoints = new LinkedHashMap<>();
    private List<Factor> waitingFactors = new ArrayList<>();

    private Growth(Problem problem, Sightings sightings, double[] start) {
        this.sightings = sightings;
        variables = problem.variables();
        stored = variables.toValues(start);
        for (int v = 0; v < variables.count(); v++) {
            if (variables.size(v) == 0) {
                stored.fix(variables.key(v));
            }
        }
    }

    /** Whether some factor leads from one frame that can turn to another. Cameras that only share points have no order. */
    static boolean applies(Problem problem, Sightings sightings) {
        Variables variables = problem.variables();
        IntPredicate turns = v -> variables.isFrame(v) && (variables.components(v) & Masks.ROTATION) != 0;
        return IntStream.range(0, problem.factorCount())
                        .anyMatch(f -> problem.arity(f) >= 2
                                && turns.test(problem.variable(f, 0))
                                && turns.test(problem.variable(f, 1)))
                // A point with no depth would make every later update slow and useless.
                && !sightings.leaveADepthOpen();
    }

    /**
     * The grown state; or nothing if it was stopped, or a factor was not defined on the way.
     *
     * @param start the values of whatever no relative measurement predicts
     * @param proceed asked after each update
     */
    static Optional<double[]> run(Problem problem, Sightings sightings, double[] start, BooleanSupplier proceed) {
        Growth growth = new Growth(problem, sightings, start);
        ArrivalOrder order = new ArrivalOrder(problem);
        int stride = 1 + (order.steps() - 1) / MAX_UPDATES;
        try {
            for (int first = 0; first < order.steps(); first += stride) {
                growth.addSteps(order, first, Math.min(order.steps(), first + stride));
                growth.addPoints(first + stride >= order.steps());
                if (!proceed.getAsBoolean()) {
                    return Optional.empty();
                }
            }
        } catch (IllegalArgumentException undefinedOnTheWay) {
            return Optional.empty();
        }
        return Optional.of(growth.state());
    }

    private void addSteps(ArrivalOrder order, int from, int to) {
        List<Key<?>> arriving = new ArrayList<>();
        List<Factor> factors = new ArrayList<>();
        for (int step = from; step < to; step++) {
            for (Key<?> key : order.variables(step)) {
                if (sightings.points().contains(variables.indexOf(key))) {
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

    /** Adds the waiting points whose place is sure, or all. */
    private void addPoints(boolean all) {
        Values placed = new Values();
        waitingPoints.forEach((key, v) -> {
            Intersection.Place place = sightings.place(v, seer -> (SGal3) estimate(variables.key(seer)));
            if (all || place.sure()) {
                double[] state = variables.frame(v, variables.givenState()).toArray(), given = state.clone();
                System.arraycopy(place.position().toArray(), 0, state, 0, 3);
                variables.kind(v).restoreHeld(given, state, 0);
                placed.insert(Key.of(key.id(), SGal3.GROUP), SGal3.fromArray(state, 0), stored.components(key));
            }
        });
        if (placed.size() > 0) {
            placed.keys().forEach(waitingPoints::remove);
            List<Factor> factors = waitingFactors;
            waitingFactors = new ArrayList<>();
            smoother.update(ready(factors), placed);
        }
    }

    /** The factors that need no waiting point. The others wait too. */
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
        Values grown = smoother.values();
        for (int v = 0; v < variables.count(); v++) {
            if (variables.size(v) > 0) {
                variables.kind(v).pack(grown.get(variables.key(v)), state, variables.at(v));
            }
        }
        return state;
    }
}
