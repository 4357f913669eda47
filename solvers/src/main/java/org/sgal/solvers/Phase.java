package org.sgal.solvers;

/** The kinds of work in a solve. */
public enum Phase {
    /** Laying out variables and factors, finding anchors, and storing the result. */
    SETUP,
    /** The fill-reducing ordering and the symbolic analysis. */
    ANALYSIS,
    /** Computing an initial guess from the measurements, and testing loop closures against each other. */
    INITIALIZATION,
    /** Residuals, Jacobians and the normal equations. */
    LINEARIZATION,
    /** Cholesky factorization. */
    FACTORIZATION,
    /** Triangular solves and updates. */
    STEP,
    /** Checking the result, and finding unobservable directions. */
    DIAGNOSIS
}
