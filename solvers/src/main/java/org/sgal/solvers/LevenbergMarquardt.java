package org.sgal.solvers;

import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;

/** Takes Gauss–Newton steps, and damps those that leave a trust region (Moré, 1978). The solver to use by default. */
public final class LevenbergMarquardt implements Solver {
    private final SolverOptions options;

    private LevenbergMarquardt(SolverOptions options) {
        this.options = options;
    }

    /** With {@link SolverOptions#defaults()}. */
    public static LevenbergMarquardt withDefaults() {
        return with(SolverOptions.defaults());
    }

    /** With these options. */
    public static LevenbergMarquardt with(SolverOptions options) {
        return new LevenbergMarquardt(options);
    }

    @Override
    public Solution solve(FactorGraph graph, Values start) {
        return Solve.run(graph, start, options, true);
    }
}
