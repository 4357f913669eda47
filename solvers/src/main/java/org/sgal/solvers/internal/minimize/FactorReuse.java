package org.sgal.solvers.internal.minimize;

import org.sgal.solvers.internal.equations.NormalEquations;

/** Takes quasi-Newton steps with the last Cholesky factor while {@link ReusePolicy} finds them cheaper than a new one. */
final class FactorReuse {
    /** Below this ratio of actual to predicted gain, the old factor no longer models the cost. */
    private static final double LEAST_GAIN_RATIO = 0.25;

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
    boolean descend(double firstPredicted, double firstGain) {
        if (firstGain <= stopping.negligible()) {
            return stopping.isConvergedAfterShortStep(firstPredicted, firstGain);
        }
        // The quadratic model's error estimates the gain that is left.
        if (equations.isSingular() || !pays(Math.abs(firstGain - firstPredicted), firstPredicted, true)) {
            return false;
        }
        double previous = firstPredicted;
        for (boolean fresh = true; iterates.mayStep(); fresh = false) {
            double predicted = iterates.solveWithOldFactor();
            if (!(predicted > 0) || !pays(predicted, previous, fresh)) {
                return predicted == 0;
            }
            boolean last = predicted <= stopping.negligible();
            double gain = iterates.tryFullStep(false, !last);
            if (last) {
                return Math.abs(gain) <= stopping.negligible();
            }
            if (!(gain > LEAST_GAIN_RATIO * predicted)) {
                return false;
            }
            previous = predicted;
        }
        return false;
    }

    /** Whether the old factor is the cheaper way to the gain that is left, after a step predicted to gain so much. */
    private boolean pays(double left, double previous, boolean fresh) {
        double remaining = stopping.negligible() / left;
        return remaining >= 1 || (left < iterates.cost() && policy.reuses(left / previous, fresh, remaining));
    }
}
