package org.sgal.solvers.internal.minimize;

import java.util.Arrays;
import org.sgal.graph.Noise;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/** What doubles can resolve. A graph that fits exactly has no relative tolerance to stop on, but stops here. */
final class Rounding {
    private static final double EPSILON = Math.ulp(1.0);

    private Rounding() {}

    /** About the cost of an error in the last bit of every unknown. */
    static double cost(Objective objective, double[] state, double[] diagonal) {
        Variables variables = objective.problem().variables();
        Layout layout = objective.layout();
        double sum = 0;
        for (int v = 0; v < variables.count(); v++) {
            for (int k = 0; k < variables.size(v); k++) {
                sum += diagonal[layout.offset(v) + k] * variables.kind(v).squaredMagnitude(state, variables.at(v), k);
            }
        }
        return EPSILON * EPSILON * sum;
    }

    /** The same for each factor alone, so that a stiff one does not hide what the others could gain. */
    static double[] costByFactor(Problem problem, double[] state) {
        Variables variables = problem.variables();
        double[] costs = new double[problem.factorCount()];
        for (int f = 0; f < costs.length; f++) {
            Noise noise = problem.factor(f).noise();
            double[] columns = FactorJacobian.columns(problem, f, state);
            for (int slot = 0, rows = noise.dimension(), at = rows; slot < problem.arity(f); slot++) {
                int v = problem.variable(f, slot);
                for (int k = 0; k < variables.size(v); k++, at += rows) {
                    double size = variables.kind(v).squaredMagnitude(state, variables.at(v), k);
                    costs[f] += EPSILON * EPSILON * size * noise.chi2(Arrays.copyOfRange(columns, at, at + rows));
                }
            }
        }
        return costs;
    }
}
