package org.sgal.solvers.internal.minimize;

import org.jspecify.annotations.Nullable;
import org.sgal.solvers.IterationListener;

/**
 * What steers the minimizer.
 *
 * @param damps whether a failed step is retried with damping (Levenberg–Marquardt) or only shortened (Gauss–Newton)
 */
public record MinimizerOptions(
        boolean damps,
        int maxIterations,
        double tolerance,
        @Nullable IterationListener listener) {
    /** For a solve that is only a stage on the way. */
    public MinimizerOptions rough(int iterations, double roughTolerance) {
        return new MinimizerOptions(
                true, Math.min(maxIterations, iterations), Math.max(tolerance, roughTolerance), listener);
    }
}
