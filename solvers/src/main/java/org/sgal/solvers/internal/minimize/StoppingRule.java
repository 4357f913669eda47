package org.sgal.solvers.internal.minimize;

import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Objective;

/** Convergence by the relative decrease in cost, with a floor where only rounding error is left. */
final class StoppingRule {
    /** Sums of many terms cannot show a smaller relative change. */
    private static final double LEAST_TOLERANCE = 1e-13;

    /** When no step helps, a predicted gain within this many tolerances is put down to rounding or a kink. */
    private static final double STALL_MARGIN = 10;

    /** An error may gather ten roundings, which is this factor in chi2. */
    private static final double ROUNDING_MARGIN = 100;

    private final NormalEquations equations;
    private final Objective objective;
    private final Iterates iterates;
    private final double tolerance;

    /** The part of the cost that rounding may explain. */
    private double roundingCost;

    /** Whether the objective leaves out the factors that are met to their last bits. */
    private boolean ignoresRounding;

    StoppingRule(NormalEquations equations, Iterates iterates, double tolerance) {
        this.equations = equations;
        this.iterates = iterates;
        this.tolerance = Math.max(tolerance, LEAST_TOLERANCE);
        objective = equations.objective();
    }

    /** The gain that is too small to matter. */
    double negligible() {
        return tolerance * iterates.cost();
    }

    /** Whether an undamped step is not even worth trying. */
    boolean isStationary(double predicted) {
        return predicted <= 0 || iterates.cost() <= roundingCost;
    }

    /** After a full step that damping did not hold back: whether the predicted and the actual gain are both negligible. */
    boolean isConverged(double predicted, double gain) {
        return predicted <= negligible() && !(gain > negligible());
    }

    /**
     * After an accepted step that was damped or shortened. A gain ratio near 1 means that only the step's length kept
     * the gain small, and one near 0 that the step overshot.
     */
    boolean isConvergedAfterShortStep(double predicted, double gain) {
        return gain <= negligible() && gain > 0.1 * predicted && gain < 0.9 * predicted;
    }

    /** The status when no step lowers the cost, given the gain predicted for the first of those rejected. */
    Status stalled(double predicted) {
        return predicted <= STALL_MARGIN * negligible() + roundingCost ? Status.CONVERGED : Status.NO_PROGRESS;
    }

    /** Call after each factorization. Rounding that is not far below the tolerance is judged factor by factor. */
    void estimateRounding() {
        roundingCost = 0;
        if (!ignoresRounding
                && ROUNDING_MARGIN * Rounding.cost(objective, iterates.state(), equations.diagonal()) <= negligible()) {
            return;
        }
        ignoresRounding = true;
        double[] resolution = Rounding.costByFactor(objective.problem(), iterates.state());
        objective.setResolution(resolution);
        iterates.reevaluate();
        for (int f = 0; f < resolution.length; f++) {
            double chi2 = objective.factorChi2()[f];
            roundingCost += chi2 > resolution[f] && chi2 <= ROUNDING_MARGIN * resolution[f] ? chi2 : 0;
        }
    }

    /** Makes the objective count every factor again. */
    void restoreObjective() {
        if (ignoresRounding) {
            objective.setResolution(new double[objective.problem().factorCount()]);
        }
    }
}
