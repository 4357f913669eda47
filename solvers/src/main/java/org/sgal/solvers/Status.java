package org.sgal.solvers;

/** Why a solve stopped. */
public enum Status {
    /** A further step would lower chi2 by less than the tolerance. */
    CONVERGED,
    /** No iterations were allowed, so the given values were only evaluated. */
    EVALUATED,
    /** The iterations ran out. */
    MAX_ITERATIONS,
    /** No step lowered chi2, though the Jacobians said that one would. */
    NO_PROGRESS,
    /** A factor gave NaN or infinity. */
    NOT_FINITE,
    /** The listener cancelled, or the thread was interrupted. */
    CANCELLED
}
