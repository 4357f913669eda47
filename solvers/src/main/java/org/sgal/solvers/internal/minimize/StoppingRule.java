package org.sgal.solvers.internal.minimize;

import static org.sgal.graph.internal.dense.Tolerances.EPSILON;
import static org.sgal.graph.internal.dense.Tolerances.ROUNDING;

import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Objective;

/** Tests for convergence: by the relative decrease in cost, by the gradient, and by what rounding can resolve. */
final class StoppingRule {
    /** An error may gather ten roundings, which is the square of this factor in chi2. */
    private static final double MARGIN = 10;

    private final NormalEquations equations;
    private final Objective objective;
    private final Iterates iterates;
    private final double tolerance;

    /**
     * The tolerance at which to stop. A small problem goes on to the square of the user's, while its steps succeed. That
     * costs little, and near a saddle point the steps grow again before they reach it.
     */
    private final double target;

    /** The cost after the last step that met the tolerance. */
    private double costAtTolerance = Double.POSITIVE_INFINITY;

    private double initialCost = Double.NaN;

    /** The part of the cost that rounding may explain. */
    private double roundingCost;

    /** Whether the objective leaves out the factors whose errors are below their resolution. */
    private boolean ignoresRounding;

    StoppingRule(NormalEquations equations, Iterates iterates, double tolerance, boolean small) {
        this.equations = equations;
        this.iterates = iterates;
        this.tolerance = Math.max(tolerance, ROUNDING);
        target = small ? Math.max(tolerance * tolerance, EPSILON) : this.tolerance;
        objective = equations.objective();
    }

    /** The decrease in cost that is too small to matter. */
    double negligible() {
        return tolerance * iterates.cost();
    }

    /**
     * Judges a step that was tried.
     *
     * @param shortened whether damping or backtracking limited its length, so that a small decrease proves nothing alone
     */
    boolean isConverged(double predicted, double decrease, boolean shortened) {
        double aim = target * iterates.cost();
        if (shortened) {
            // If the model was good, the next step will be longer.
            return decrease > 0
                    && Math.max(predicted, decrease) <= Math.max(aim, ROUNDING * iterates.cost())
                    && decrease < (1 - TrustRegion.POOR_RATIO) * predicted
                    && isStationary(equations.diagonal());
        }
        boolean toleranceMet = isNegligible(predicted, decrease);
        costAtTolerance = toleranceMet ? iterates.cost() : Double.POSITIVE_INFINITY;
        return toleranceMet && (predicted <= aim || !(decrease > 0));
    }

    /**
     * Whether the predicted and the actual decrease of a full step are both negligible. A step that achieves twice the
     * prediction shows negative curvature, as at a saddle point.
     */
    boolean isNegligible(double predicted, double decrease) {
        return predicted <= negligible()
                && !(decrease > Math.min(negligible(), 2 * predicted + ROUNDING * iterates.cost()));
    }

    /** Whether a shortened step with this predicted decrease is not worth trying. */
    boolean isTooShort(double predicted) {
        return !(predicted > Math.max(1e-3 * target, EPSILON) * iterates.cost());
    }

    /** Whether shorter steps are futile: this one left the cost unchanged to the bit, or is tiny and left the domain. */
    boolean isStalled(double predicted, double decrease) {
        return decrease == 0 || (Double.isNaN(decrease) && predicted <= negligible());
    }

    Status atIterationLimit() {
        return costAtTolerance - iterates.cost() <= negligible() ? Status.CONVERGED : Status.MAX_ITERATIONS;
    }

    /** Whether a step has left a residual's domain, and the cost has hardly fallen since. */
    boolean isAtBoundary() {
        return iterates.decreaseSinceUndefined() <= negligible();
    }

    /** Whether rounding or a kink in the cost explains that an undamped step with this predicted decrease failed. */
    boolean isWithinNoise(double predicted) {
        return predicted <= MARGIN * negligible() + roundingCost;
    }

    /**
     * Moré's gradient test: whether the residual is orthogonal to the Jacobian's columns, which have these squared norms.
     * It recognizes a minimum at which the Jacobian is singular, where the Gauss–Newton step is useless.
     */
    boolean isStationary(double[] diagonal) {
        double[] gradient = iterates.gradient();
        double sum = 0;
        for (int k = 0; k < gradient.length; k++) {
            sum += gradient[k] * gradient[k] / diagonal[k];
        }
        return sum <= negligible();
    }

    /**
     * Whether rounding inside a residual, as from a large constant, made the undamped step fail. That is so if the step
     * is within one sigma and the quadratic model holds for a much longer one.
     */
    boolean isResidualNoisy() {
        double predicted = iterates.predicted();
        for (double stretch = MARGIN * MARGIN; predicted <= 1 && stretch < 1e6; stretch *= MARGIN) {
            double rise = iterates.costAlong(iterates.step(), stretch) - iterates.cost();
            if (Math.abs(rise / (predicted * stretch * (stretch - 2)) - 1) < TrustRegion.POOR_RATIO) {
                return true;
            }
        }
        return false;
    }

    /**
     * Call after each factorization. Where rounding error is not far below the
     * tolerance, it is estimated for each factor, so that a stiff one does not hide the others.
     */
    void estimateRounding() {
        initialCost = Double.isNaN(initialCost) ? iterates.cost() : initialCost;
        // A solution at zero has no last bit, so there the error is compared with one sigma and its initial value.
        roundingCost = EPSILON * EPSILON * Math.min(1, initialCost);
        ignoresRounding |=
                MARGIN * MARGIN * Resolution.total(objective, iterates.state(), equations.diagonal()) > negligible();
        if (ignoresRounding) {
            double[] resolution = Resolution.byFactor(objective, iterates.state());
            objective.setResolution(resolution);
            iterates.reevaluate();
            for (int f = 0; f < resolution.length; f++) {
                double chi2 = objective.factorChi2()[f];
                roundingCost += chi2 > resolution[f] && chi2 <= MARGIN * MARGIN * resolution[f] ? chi2 : 0;
            }
        }
    }

    /** Whether only rounding error is left of the cost. */
    boolean isExact() {
        return iterates.cost() <= roundingCost;
    }

    /** Makes the objective count every factor again. */
    void restoreObjective() {
        if (ignoresRounding) {
            objective.setResolution(new double[objective.problem().factorCount()]);
        }
    }
}
