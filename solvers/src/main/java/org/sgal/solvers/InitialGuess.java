package org.sgal.solvers;

import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.gauge.Anchors;
import org.sgal.solvers.internal.initialize.MultiStart;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.problem.Variables;

/** The initialization of {@link Initialization#AUTO} by itself, without the solve. */
public final class InitialGuess {
    private InitialGuess() {}

    /**
     * The values from which a solve with default options begins. They are computed from the measurements, unless the
     * given values have a chi2 that is as low. The further guesses that a solve tries after a poor fit are not made.
     *
     * @param values a value for each variable, which may be the identity. Fixed variables, the anchor of each connected
     *     component, and variables that no measurement reaches keep theirs.
     * @return new values with the same keys, components and roles
     * @throws IllegalArgumentException if a factor uses a variable that has no value
     * @throws TooLargeException if a solve of the graph would not fit in memory
     */
    public static Values of(FactorGraph graph, Values values) {
        SolverOptions options = SolverOptions.defaults();
        Problem problem = new Anchors(Problem.of(graph.factors(), new Variables(values))).anchored();
        Variables variables = problem.variables();
        try (Workers workers = new Workers(options.threads())) {
            Stopwatch stopwatch = new Stopwatch();
            var equations = new NormalEquations(new Objective(problem, workers), stopwatch);
            var settings = new MinimizerOptions(true, options.maxIterations(), options.tolerance(), null);
            return variables.toValues(MultiStart.initialGuess(equations, variables.givenState(), settings, stopwatch));
        }
    }
}
