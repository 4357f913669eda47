package org.sgal.solvers.internal.minimize;

import org.sgal.solvers.internal.equations.NormalEquations;

/** Takes quasi-Newton steps with the last Cholesky factor while {@link ReusePolicy} finds them cheaper than a new one. */
final class FactorReuse {
    private final NormalEquations equations;
    private final Iterates iterates;
    private final StoppingRule stopping;
    private final ReusePolicy policy;

    FactorReuse(NormalEquations equations, Iterates iterates, StoppingRule stopping, ReusePolicy policy) {
        this.equations = equations;
        this.iterates = iterates;
        this.stopping = stopping;
        this.policy = policy;
    }

    /** Goes on after a new factor's undamped step was accepted. Returns whether the solve has converged. */
    boolean descend(double firstPredicted, double firstDecrease) {
        // The quadratic model's error estimates the decrease that is left.
        if (firstDecrease <= stopping.negligible()
                || equations.isSingular()
                || !isCheaper(Math.abs(firstDecrease - firstPredicted), firstPredicted, true)) {
            return false;
        }
        double previous = firstPredicted;
        for (boolean fresh = true; iterates.mayStep(); fresh = false) {
            double predicted = iterates.solveWithOldFactor();
            if (!(predicted > 0) || !isCheaper(predicted, previous, fresh)) {
                return predicted == 0;
            }
            boolean last = predicted <= stopping.negligible();
            double decrease = iterates.tryStepOfOldFactor(!last);
            if (last) {
                return decrease >= -stopping.negligible() && stopping.isNegligible(predicted, decrease);
            }
            if (!(decrease > TrustRegion.POOR_RATIO * predicted)) {
                return false;
            }
            previous = predicted;
        }
        return false;
    }

    /** Whether the old factor is the cheaper way to the decrease that is left, given the one predicted before. */
    private boolean isCheaper(double left, double previous, boolean fresh) {
        double remaining = stopping.negligible() / left;
        return remaining >= 1 || (left < iterates.cost() && policy.reuses(left / previous, fresh, remaining));
    }
}
