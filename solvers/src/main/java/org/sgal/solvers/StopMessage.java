package org.sgal.solvers;

import java.util.HashMap;
import java.util.Map;
import org.sgal.graph.JacobianChecker;
import org.sgal.solvers.internal.minimize.Outcome;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;

/** Says why a solve stopped and, if it failed, which factor is to blame. */
final class StopMessage {
    private static final int CHECKS_PER_CLASS = 20;

    /** A Jacobian this far off is wrong, and not merely inexact. */
    private static final double WRONG_JACOBIAN = 1e-3;

    private StopMessage() {}

    static String of(Outcome outcome, Problem problem, SolverOptions options) {
        return switch (outcome.status()) {
            case CONVERGED -> "a further step would lower chi2 by less than the tolerance";
            case EVALUATED -> "the given values were evaluated and not changed";
            case MAX_ITERATIONS ->
                "not converged after " + options.maxIterations()
                        + " iterations; allow more, or solve again from this result";
            case CANCELLED -> "cancelled before it converged; the values are the best so far";
            case NO_PROGRESS -> "no step lowered the cost; " + blameJacobian(problem, outcome.state());
            case NOT_FINITE -> blameNotFinite(problem, outcome.state());
        };
    }

    private static String blameJacobian(Problem problem, double[] state) {
        Map<Class<?>, Integer> checks = new HashMap<>();
        for (int f = 0; f < problem.factorCount(); f++) {
            if (checks.merge(problem.factor(f).residual().getClass(), 1, Integer::sum) <= CHECKS_PER_CLASS
                    && problem.logarithm(f) == 0
                    && hasWrongJacobian(problem, f, state)) {
                return problem.describe(f) + " has a Jacobian that disagrees with its error: test it with"
                        + " JacobianChecker.verify";
            }
        }
        return "test your own factors with JacobianChecker.verify, or start nearer to the solution";
    }

    private static boolean hasWrongJacobian(Problem problem, int f, double[] state) {
        Object[] values = new Object[problem.arity(f)];
        for (int slot = 0; slot < values.length; slot++) {
            values[slot] = problem.variables().value(problem.variable(f, slot), state);
        }
        try {
            return JacobianChecker.check(problem.factor(f).residual(), values).worstError() > WRONG_JACOBIAN;
        } catch (IllegalArgumentException cannotBeChecked) {
            return false;
        }
    }

    private static String blameNotFinite(Problem problem, double[] state) {
        for (int f = 0; f < problem.factorCount(); f++) {
            double[] columns = FactorJacobian.columns(problem, f, state);
            for (int k = 0; k < columns.length; k++) {
                if (!Double.isFinite(columns[k])) {
                    String where = k < problem.factor(f).noise().dimension() ? "error" : "Jacobian";
                    return problem.describe(f) + " has " + columns[k] + " in its " + where
                            + "; check its formula and its variables' values";
                }
            }
            if (!Double.isFinite(problem.factor(f).noise().chi2(columns))) {
                return problem.describe(f) + " has a chi2 beyond the range of doubles; check its units and its noise";
            }
        }
        return "chi2 or its derivatives are beyond the range of doubles; check the units of the values and the noise";
    }
}
