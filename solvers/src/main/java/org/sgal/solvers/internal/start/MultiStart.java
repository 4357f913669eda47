package org.sgal.solvers.internal.start;

import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.problem.Stopwatch;

/** Forwards to the renamed package. */
public final class MultiStart {
    private MultiStart() {}

    public static MinimizerResult solveOrGrow(
            NormalEquations equations, double[] given, double cost, MinimizerOptions settings, Stopwatch stopwatch) {
        return org.sgal.solvers.internal.initialize.MultiStart.solve(equations, given, cost, settings, stopwatch);
    }
}
