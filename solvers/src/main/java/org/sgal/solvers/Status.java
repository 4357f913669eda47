package org.sgal.solvers;

/** Why a solve stopped. */
public enum Status {
    /** A further step would lower chi2 by less than the tolerance, or only rounding error is left. */
    CONVERGED,
    /** No iterations were allowed, so the given values were only evaluated. */
    EVALUATED,
    /** The iteration limit was reached. */
    MAX_ITERATIONS,
    /** The solve stopped at values that are not a valid minimum. The first finding gives the cause. */
    NO_PROGRESS,
    /** A factor gave NaN or infinity. */
    NOT_FINITE,
    /** The listener cancelled, or the thread was interrupted. */
    CANCELLED
}
