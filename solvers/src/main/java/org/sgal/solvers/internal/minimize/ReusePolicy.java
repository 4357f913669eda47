package org.sgal.solvers.internal.minimize;

import org.sgal.solvers.internal.cholesky.symbolic.SymbolicFactor;
import org.sgal.solvers.internal.linearize.Objective;

/**
 * Decides whether a step with the last Cholesky factor achieves more for its work than a new factor would. Work is
 * counted, not timed, so that every machine takes the same steps.
 */
final class ReusePolicy {
    /** The fraction of the remaining error that a step with a new factor typically leaves near the optimum. */
    private static final double FRESH_RATE = 1e-5;

    private static final double SLOWEST_RATE = 0.7;

    // Costs, in flops of the dense kernel.
    private static final double ENTRY_COST = 40;
    private static final double ROW_COST = 500;
    private static final double CALL_COST = 10_000;

    private static final int SECANTS = 6;

    /** Where a factorization costs fewer steps than this, secants cost more time and memory than they save. */
    private static final double MIN_STEPS_FOR_SECANTS = 3.5;

    private final double stepsPerFactorization;

    ReusePolicy(Objective objective) {
        SymbolicFactor symbolic = objective.layout().symbolic();
        double sweep = ENTRY_COST * symbolic.entries() + ROW_COST * symbolic.dimension();
        stepsPerFactorization =
                1 + (symbolic.flops() + 2 * sweep) / (1 + sweep + CALL_COST * objective.generalFactorCount());
    }

    /** The number of past steps worth keeping. */
    int secants() {
        return stepsPerFactorization < MIN_STEPS_FOR_SECANTS ? 0 : SECANTS;
    }

    /**
     * Whether to go on with the old factor.
     *
     * @param rate the fraction to which the last step has shrunk the predicted decrease
     * @param fresh whether that step was the factor's own, after which the rate is about the square root
     * @param remaining the fraction to which the predicted decrease must still shrink
     */
    boolean reuses(double rate, boolean fresh, double remaining) {
        double expected = fresh ? 2 * Math.sqrt(rate) : rate;
        double factorizations = Math.max(1, Math.log(remaining) / Math.log(FRESH_RATE));
        return expected < SLOWEST_RATE
                && Math.log(remaining) / Math.log(expected) <= factorizations * stepsPerFactorization;
    }
}
