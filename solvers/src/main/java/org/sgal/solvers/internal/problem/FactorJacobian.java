package org.sgal.solvers.internal.problem;

import java.util.function.IntFunction;

/** Calls a problem's factors on a flat state, with the results of a {@link FactorEvaluator}. An instance serves one thread. */
public final class FactorJacobian {
    private final Problem problem;
    private final Variables variables;
    private final FactorEvaluator evaluator = new FactorEvaluator();
    private double[] reused = {};

    public FactorJacobian(Problem problem) {
        this.problem = problem;
        variables = problem.variables();
    }

    /** The number of unknowns that the factor touches, with a variable that it takes twice counted twice. */
    public static int unknowns(Problem problem, int f) {
        int count = 0;
        for (int slot = 0; slot < problem.arity(f); slot++) {
            count += problem.variables().size(problem.variable(f, slot));
        }
        return count;
    }

    /** How many numbers a factor's error and Jacobian have. */
    public static int length(Problem problem, int f) {
        return problem.factor(f).noise().dimension() * (1 + unknowns(problem, f));
    }

    private static double[] allocate(Problem problem, int f) {
        return new double[length(problem, f)];
    }

    /** The error alone. */
    public static double[] error(Problem problem, int f, double[] state) {
        return new FactorJacobian(problem).error(f, at(problem, state));
    }

    /** The error and the Jacobian. */
    public static double[] columns(Problem problem, int f, double[] state) {
        return new FactorJacobian(problem).columns(f, at(problem, state));
    }

    /** The error and the Jacobian from finite differences. */
    public static double[] differencedColumns(Problem problem, int f, double[] state) {
        return new FactorJacobian(problem).columns(f, at(problem, state), true, allocate(problem, f));
    }

    /** Why the factor's residual is not defined at a state, or nothing. */
    public static String undefinedBecause(Problem problem, int f, double[] state) {
        FactorJacobian jacobian = new FactorJacobian(problem);
        jacobian.error(f, at(problem, state));
        return jacobian.evaluator.undefinedBecause();
    }

    /** The error at the variables' values, in an array that the next call overwrites. */
    public double[] error(int f, IntFunction<Object> values) {
        try {
            bind(f, values);
            return evaluator.error(problem.factor(f));
        } catch (RuntimeException e) {
            throw failure(f, e);
        }
    }

    /** Fills and returns the error and the Jacobian at the variables' values. */
    public double[] columns(int f, IntFunction<Object> values, boolean differenced, double[] out) {
        try {
            bind(f, values);
            evaluator.columns(problem.factor(f), differenced, out);
            return out;
        } catch (RuntimeException e) {
            throw failure(f, e);
        }
    }

    /** The error and the Jacobian, in an array that the next call overwrites, and that may be longer than they are. */
    public double[] columns(int f, IntFunction<Object> values) {
        if (reused.length < length(problem, f)) {
            reused = allocate(problem, f);
        }
        return columns(f, values, false, reused);
    }

    /** See {@link FactorEvaluator#uncertainty}. */
    public double uncertainty() {
        return evaluator.uncertainty();
    }

    private void bind(int f, IntFunction<Object> values) {
        evaluator.begin();
        for (int slot = 0; slot < problem.arity(f); slot++) {
            int v = problem.variable(f, slot);
            evaluator.bind(variables.kind(v), values.apply(v), variables.givenState(), variables.at(v));
        }
    }

    private IllegalArgumentException failure(int f, RuntimeException cause) {
        return new IllegalArgumentException(problem.describe(f) + " cannot be evaluated: " + cause.getMessage(), cause);
    }

    private static IntFunction<Object> at(Problem problem, double[] state) {
        return v -> problem.variables().value(v, state);
    }
}
