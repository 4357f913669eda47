package org.sgal.solvers;

import org.sgal.graph.Finding;
import org.sgal.graph.Finding.Severity;

/**
 * The findings of {@link Smoother}, {@link Marginals} and {@link Marginalization}. For a cause that a batch solve also
 * has, they use its {@link SolverCode}. Later versions may add codes.
 */
public enum SmootherCode implements Finding.Code {
    /** The update reached its iteration limit. Allow more iterations, improve the initial guess, or check Jacobians. */
    UPDATE_NOT_CONVERGED(Severity.WARNING, false),
    /** A stamped measurement is older than the window, and was dropped. Use a longer lag. */
    MEASUREMENT_TOO_OLD(Severity.WARNING, true),
    /** A stamped measurement is far ahead of the newest state, and was dropped. Check its clock, or send it later. */
    MEASUREMENT_TOO_EARLY(Severity.WARNING, true),
    /** A state's time is more than the lag after that of the previous state. Check the clock, or use a longer lag. */
    TIME_JUMPED_AHEAD(Severity.WARNING, false),
    /** A state is stamped before the newest one, and nothing shows that it is only late. Check the clock. */
    STATE_OUT_OF_ORDER(Severity.WARNING, false),
    /** Two states in a row continue from an earlier time. Times refer to the new clock from then on. Check the clock. */
    CLOCK_STEPPED_BACK(Severity.WARNING, false),
    /** The states have no increasing times, so the lag removes nothing. Give them times, or use a window of states. */
    LAG_WITHOUT_TIMES(Severity.WARNING, false),
    /** A factor threw after the update had been accepted, so the window did not advance. Correct the factor. */
    WINDOW_STALLED(Severity.WARNING, false),
    /** Marginalization lost a factor in the rounding error of a much stiffer one. Give the stiffest larger sigmas. */
    FACTOR_LOST_IN_ROUNDING(Severity.WARNING, false),
    /** Rounding may have changed the covariances by over 1 %. Add a prior, or loosen the stiffest factors. */
    COVARIANCE_IMPRECISE(Severity.WARNING, false);

    private final Severity severity;
    private final boolean losesData;

    SmootherCode(Severity severity, boolean losesData) {
        this.severity = severity;
        this.losesData = losesData;
    }

    @Override
    public Severity severity() {
        return severity;
    }

    @Override
    public boolean losesData() {
        return losesData;
    }
}
