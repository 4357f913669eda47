package org.sgal.solvers;

import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;

/** Takes Gauss–Newton steps and never damps them. A step that would raise chi2 is halved until it does not. */
public final class GaussNewton implements Solver {
    private final SolverOptions options;

    private GaussNewton(SolverOptions options) {
        this.options = options;
    }

    /** With {@link SolverOptions#defaults()}. */
    public static GaussNewton withDefaults() {
        return with(SolverOptions.defaults());
    }

    /** With these options. */
    public static GaussNewton with(SolverOptions options) {
        return new GaussNewton(options);
    }

    @Override
    public Solution solve(FactorGraph graph, Values start) {
        return Solve.run(graph, start, options, false);
    }
}
