package org.sgal.solvers.internal.minimize;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.lie.RealVector;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Searches the null space of the Jacobian for a lower cost. Derivatives cannot tell an unobservable parameter from one
 * on a plateau or at a saddle point, as after an initial guess of zero. Steps of finite length can.
 */
final class NullSpaceSearch {
    private final Objective objective;
    private final double[] state;
    private final double cost;
    private final double negligible;
    private double lowestCost;
    private double @Nullable [] lowest;
    private int plateau = -1;

    /** The equations must be factored at the result's state. Changes of the cost up to the negligible do not count. */
    NullSpaceSearch(NormalEquations equations, MinimizerResult result, double negligible) {
        this.negligible = negligible;
        objective = equations.objective();
        state = result.state();
        cost = result.cost();
        lowestCost = cost - negligible;
        Variables variables = objective.problem().variables();
        Map<Integer, Integer> variableOfEntry = new LinkedHashMap<>();
        for (Unobservable direction : equations.unobservable()) {
            int v = variables.indexOf(direction.variable());
            for (int k = 0; k < direction.direction().size() && variableOfEntry.size() < Descent.SMALL; k++) {
                if (variables.key(v).type().equals(RealVector.SPACE)
                        && Math.abs(direction.direction().get(k)) > Tolerances.SIGNIFICANT) {
                    variableOfEntry.put(variables.at(v) + k, v);
                }
            }
        }
        variableOfEntry.forEach((entry, v) -> {
            if (tryMultiples(List.of(entry), 1) && Math.abs(costAt(List.of(entry), 1, 2) - cost) <= negligible) {
                plateau = v;
            }
        });
        // A product of two zeros changes only if both move, and either sign may be the one that lowers the cost.
        List<Integer> zeros = variableOfEntry.keySet().stream()
                .filter(entry -> state[entry] == 0)
                .toList();
        for (int forwards = 1; zeros.size() > 1 && forwards <= zeros.size(); forwards++) {
            tryMultiples(zeros, forwards);
        }
    }

    /** The best state that was found, or null if none has a lower cost. */
    double @Nullable [] lowerState() {
        return lowest;
    }

    /** A variable with an entry that affects the cost at some values, but not when it is doubled; or −1. */
    int plateau() {
        return plateau;
    }

    /** Returns whether any multiple changed the cost. */
    private boolean tryMultiples(List<Integer> entries, int forwards) {
        boolean changed = false;
        for (double size = 0x1p-16; size <= 0x1p16; size *= 4) {
            changed |= Math.abs(costAt(entries, forwards, size) - cost) > negligible;
            changed |= Math.abs(costAt(entries, forwards, -size) - cost) > negligible;
        }
        return changed;
    }

    /** Multiplies the entries, with 1 in place of a zero. Those after the first few also change their sign. */
    private double costAt(List<Integer> entries, int forwards, double multiple) {
        double[] trial = state.clone();
        for (int k = 0; k < entries.size(); k++) {
            double value = state[entries.get(k)];
            trial[entries.get(k)] = (k < forwards ? multiple : -multiple) * (value == 0 ? 1 : value);
        }
        double trialCost = objective.cost(trial);
        if (trialCost < lowestCost) {
            lowestCost = trialCost;
            lowest = trial;
        }
        return trialCost;
    }
}
