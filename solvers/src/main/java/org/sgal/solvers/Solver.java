package org.sgal.solvers;

import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;

/** Finds the values with the least chi2. A solver keeps nothing between solves, so threads may share one. */
public interface Solver {
    /**
     * Solves a graph and leaves both arguments as they are. A solve that fails still returns its best values: look at
     * {@link Summary#converged()}.
     *
     * @throws IllegalArgumentException if a factor's variable has no value
     * @throws TooLargeException if the Cholesky factor will not fit in memory
     */
    Solution solve(FactorGraph graph, Values start);
}
