package org.sgal.solvers.internal.minimize;

import static org.sgal.graph.internal.dense.Tolerances.SIGNIFICANT;

import java.util.stream.IntStream;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Detects a parameter that has stopped affecting its residuals, such as the rate of an exponential that has decayed. The
 * gradient vanishes there, although it is not a minimum.
 */
final class Plateau {
    private Plateau() {}

    /** The index of a variable that is on a plateau at the last point, or −1. */
    static int find(NormalEquations equations, Iterates iterates, double negligible) {
        Problem problem = equations.objective().problem();
        Variables variables = problem.variables();
        int[] nullity = new int[variables.count()];
        for (Unobservable direction : equations.unobservable()) {
            nullity[variables.indexOf(direction.variable())]++;
        }
        boolean parametersOnly = Minimizer.areParameters(variables);
        double[] largest = iterates.largestDiagonal(), displacement = iterates.displacement();
        // Each test evaluates all factors, so their number is limited.
        for (int v = 0, tests = 0; v < variables.count() && tests < Descent.SMALL; v++) {
            int first = equations.objective().layout().offset(v), size = variables.isFrame(v) ? 0 : variables.size(v);
            boolean singular = parametersOnly && size > 0 && nullity[v] == size;
            tests += singular ? size : 0;
            // Parameters with a free common offset are singular too, but each of them affects the cost.
            boolean flat = singular
                    && IntStream.range(first, first + size)
                            .allMatch(k -> hasNoEffect(equations, iterates, k, negligible));
            for (int k = first; k < first + size && !flat; k++) {
                boolean vanished = nullity[v] > 0 || equations.diagonal()[k] < SIGNIFICANT * largest[k];
                if (vanished && largest[k] * displacement[k] * displacement[k] > negligible) {
                    // Beyond a minimum, the cost would rise if the entry moved as far again.
                    double[] onwards = new double[displacement.length];
                    onwards[k] = displacement[k];
                    flat = iterates.costAlong(onwards, 1) <= iterates.cost() + negligible;
                    tests++;
                }
            }
            // A satisfied one-sided bound is flat too, but has no error.
            if (flat && chi2(problem, v, iterates.state()) > negligible) {
                return v;
            }
        }
        return -1;
    }

    /** Whether the cost ignores a step in one unknown for which the normal matrix predicts a clear rise. */
    private static boolean hasNoEffect(NormalEquations equations, Iterates iterates, int k, double negligible) {
        double[] step = new double[iterates.step().length];
        step[k] = Math.sqrt(100 * negligible / equations.diagonal()[k]);
        return iterates.costAlong(step, 1) <= iterates.cost() + negligible;
    }

    /** The chi2 of a variable's factors. */
    private static double chi2(Problem problem, int v, double[] state) {
        double sum = 0;
        for (int f = 0; f < problem.factorCount(); f++) {
            for (int slot = 0; slot < problem.arity(f); slot++) {
                if (problem.variable(f, slot) == v) {
                    sum += problem.factor(f).noise().chi2(FactorJacobian.error(problem, f, state));
                }
            }
        }
        return sum;
    }
}
