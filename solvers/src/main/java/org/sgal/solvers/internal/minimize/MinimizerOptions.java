package org.sgal.solvers.internal.minimize;

import org.jspecify.annotations.Nullable;
import org.sgal.solvers.IterationListener;

/**
 * The settings of the minimizer.
 *
 * @param damps whether a failed step is retried with damping (Levenberg–Marquardt) or only shortened (Gauss–Newton)
 */
public record MinimizerOptions(
        boolean damps,
        int maxIterations,
        double tolerance,
        @Nullable IterationListener listener) {
    /** For an intermediate solve, which needs fewer iterations and a looser tolerance. */
    public MinimizerOptions rough(int iterations, double roughTolerance) {
        return new MinimizerOptions(
                true, Math.min(maxIterations, iterations), Math.max(tolerance, roughTolerance), listener);
    }
}
