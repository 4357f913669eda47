package org.sgal.solvers.internal.minimize;

import java.util.Arrays;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;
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
            int at = variables.at(v), unknown = layout.offset(v);
            if (variables.isFrame(v)) {
                for (int rest = variables.free(v); rest != 0; rest &= rest - 1) {
                    sum += diagonal[unknown++] * squaredSize(state, at, Integer.numberOfTrailingZeros(rest));
                }
            } else {
                for (int k = 0; k < variables.size(v); k++) {
                    sum += diagonal[unknown + k] * state[at + k] * state[at + k];
                }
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
                    double entry = state[variables.at(v) + k];
                    double size = variables.isFrame(v)
                            ? squaredSize(state, variables.at(v), variables.component(v, k))
                            : entry * entry;
                    costs[f] += EPSILON * EPSILON * size * noise.chi2(Arrays.copyOfRange(columns, at, at + rows));
                }
            }
        }
        return costs;
    }

    private static double squaredSize(double[] state, int at, int component) {
        if (component == SGal3.IOTA) {
            return 1 + state[at + Frames.TIME] * state[at + Frames.TIME];
        }
        if (component >= SGal3.PHI) {
            return 1;
        }
        int i = at + (component < SGal3.NU ? Frames.POSITION : Frames.VELOCITY);
        return 1 + state[i] * state[i] + state[i + 1] * state[i + 1] + state[i + 2] * state[i + 2];
    }
}
