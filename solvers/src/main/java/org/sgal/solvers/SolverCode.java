package org.sgal.solvers;

import org.sgal.graph.Finding;
import org.sgal.graph.Finding.Severity;

/** The findings of a batch solve and of {@link Diagnosis}. Later versions may add codes. */
public enum SolverCode implements Finding.Code {
    /** The iteration limit was reached. Raise it, or solve again from the result. */
    MAX_ITERATIONS(Severity.ERROR),
    /** The listener cancelled the solve, or the thread was interrupted. The values are the best so far. */
    CANCELLED(Severity.ERROR),
    /** No step lowered chi2, although the Jacobians predict a decrease. Use a better initial guess. */
    NO_PROGRESS(Severity.ERROR),
    /** A parameter moved to where it no longer affects the cost, which is not a minimum. Use a better initial guess, or add a prior. */
    PLATEAU(Severity.ERROR),
    /** A factor's Jacobian differs from the numerical derivative. Test it with {@code JacobianChecker.verify}. */
    WRONG_JACOBIAN(Severity.ERROR),
    /**
     * The solve stopped at the boundary of a residual's domain. Use another initial guess, or a variable that cannot
     * leave the domain.
     */
    DOMAIN_BOUNDARY(Severity.ERROR),
    /** A residual is undefined at the initial guess, as for a point behind its camera. Change the guess. */
    UNDEFINED_RESIDUAL(Severity.ERROR),
    /** An error, a Jacobian or chi2 is NaN or infinite. Check the factor's formula, units and noise. */
    NOT_FINITE(Severity.ERROR),
    /** A point is at a camera's centre, where any pixel fits. Remove false matches, or use a robust loss. */
    POINT_IN_CAMERA(Severity.ERROR),
    /** A point is behind a camera whose model also projects such points. Do not use its position. */
    POINT_BEHIND_CAMERA(Severity.WARNING),
    /** A focal length is negative, as for a camera that is upside down. Check the initial roll, or fix the intrinsics. */
    NEGATIVE_FOCAL_LENGTH(Severity.WARNING),
    /** Chi2 is over ten times its degrees of freedom: understated noise, outliers, or a local minimum. */
    POOR_FIT(Severity.WARNING),
    /** The graph has several connected components, each with its own gauge. Join those that belong together. */
    DISCONNECTED_GRAPH(Severity.WARNING),
    /** No factor constrains some directions, which keep their initial values. Add a prior or a measurement. */
    UNOBSERVABLE(Severity.WARNING),
    /** The rays of a landmark are parallel or diverge. Use its direction, and not its distance. */
    POINT_AT_INFINITY(Severity.WARNING),
    /** A landmark's ranges also fit its mirror image. Add a range from elsewhere, a bearing or a prior. */
    MIRROR_AMBIGUITY(Severity.WARNING),
    /** One factor's weight is so large that rounding removes its neighbours. Give it a larger sigma. */
    ILL_CONDITIONED(Severity.WARNING),
    /** A residual reports through {@code Residual.caveat} that its error is misleading at these values. */
    RESIDUAL_CAVEAT(Severity.WARNING);

    private final Severity severity;

    SolverCode(Severity severity) {
        this.severity = severity;
    }

    @Override
    public Severity severity() {
        return severity;
    }
}
