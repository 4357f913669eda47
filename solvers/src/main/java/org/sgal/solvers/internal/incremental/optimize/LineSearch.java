package org.sgal.solvers.internal.incremental.optimize;

import org.sgal.solvers.internal.incremental.tree.BackSubstitution;

/**
 * Controls the Gauss–Newton step that the last back-substitution took. Along that step the cost is the linear model's
 * parabola plus the nonlinear parts of the checked factors' costs, so a trial length needs no new factorization.
 */
final class LineSearch {
    private static final int MAX_TRIALS = 12;

    private final BackSubstitution substitution;
    private final RelinearizationPolicy policy;
    /** The decrease of the cost that the linear model predicts for the whole step. */
    private final double predicted;
    /** The nonlinear part of the cost before the step. */
    private double before;
    /** How far the whole step falls short of the predicted decrease. It is negative if it exceeds it. */
    private double shortfall;

    LineSearch(BackSubstitution substitution, RelinearizationPolicy policy) {
        this.substitution = substitution;
        this.policy = policy;
        predicted = substitution.predictedDecrease();
        before = policy.previousNonlinearCost();
        shortfall = policy.nonlinearCost(true) - before;
    }

    /** Whether the step was nonlinear enough to show in the cost. */
    private boolean isNonlinear() {
        return Math.abs(shortfall) > policy.leastChange();
    }

    /**
     * Whether further steps may lower the cost by more than the tolerance, given the last decrease. Steps shrink by
     * the ratio of the shortfall to the predicted decrease, so their decreases form a geometric series. That does not
     * hold where the cost is concave.
     */
    boolean isSlow(boolean first, int iteration, double decrease) {
        if (!first && policy.isConcave()) {
            return 10 * Math.max(Math.abs(decrease), Math.abs(shortfall)) > policy.leastChange();
        }
        // The first steps are mostly in fast directions, which hide a slow one.
        return isNonlinear()
                && (iteration <= 2
                        || decrease > policy.tolerance()
                        || !(shortfall * shortfall <= policy.tolerance() * (decrease + 2 * shortfall)));
    }

    /** Whether the step is far from the minimum along its direction. */
    boolean hasWrongLength() {
        return isNonlinear() && (shortfall > predicted / 2 || shortfall < -predicted / 3);
    }

    /** Evaluates the factors before the step. Until then, their costs there are those of earlier checks. */
    void refine() {
        double after = before + shortfall;
        moveTo(0);
        before = policy.nonlinearCost(false);
        shortfall = after - before;
        moveTo(1);
    }

    /** Halves or doubles the step while that lowers the cost, and until the cost is below that before the step. */
    void search() {
        double length = 1, change = shortfall - predicted, factor = shortfall > 0 ? 0.5 : 2;
        for (int trial = 0; trial < MAX_TRIALS; trial++) {
            double next = factor * length;
            moveTo(next);
            double nextChange = predicted * next * (next - 2) + policy.nonlinearCost(factor < 1) - before;
            if (!(nextChange < change) && change <= 0) {
                break;
            }
            length = next;
            change = nextChange;
        }
        moveTo(change <= 0 ? length : 0);
    }

    private void moveTo(double length) {
        substitution.scaleStep(length);
        policy.checkAgain();
    }
}
