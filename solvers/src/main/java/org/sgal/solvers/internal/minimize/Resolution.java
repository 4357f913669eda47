package org.sgal.solvers.internal.minimize;

import static org.sgal.graph.internal.dense.Tolerances.EPSILON;

import java.util.Arrays;
import org.sgal.graph.Noise;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/** The chi2 that rounding causes. An exact fit never meets a relative tolerance, and stops at this level instead. */
final class Resolution {
    private Resolution() {}

    /** The approximate cost of an error in the last bit of every unknown. */
    static double total(Objective objective, double[] state, double[] diagonal) {
        return EPSILON * EPSILON * QuasiNewton.dot(diagonal, squaredMagnitudes(objective, state));
    }

    /**
     * The chi2 of each factor that rounding explains. An unknown near zero has fine last bits, but it is estimated from
     * factors that also depend on larger unknowns, and inherits their rounding errors.
     */
    static double[] byFactor(Objective objective, double[] state) {
        Problem problem = objective.problem();
        double[] squares = squaredMagnitudes(objective, state), costs = new double[problem.factorCount()];
        double[] diagonal = new double[squares.length], gradientVariance = new double[squares.length];
        int[][] unknowns = new int[costs.length][];
        double[][] information = new double[costs.length][];
        for (int f = 0; f < costs.length; f++) {
            Noise noise = problem.factor(f).noise();
            double[] columns = FactorJacobian.columns(problem, f, state);
            unknowns[f] = unknowns(objective, f);
            information[f] = new double[unknowns[f].length];
            for (int c = 0, rows = noise.dimension(); c < unknowns[f].length; c++) {
                information[f][c] = noise.chi2(Arrays.copyOfRange(columns, (c + 1) * rows, (c + 2) * rows));
                costs[f] += information[f][c] * EPSILON * EPSILON * squares[unknowns[f][c]];
            }
            for (int c = 0; c < unknowns[f].length; c++) {
                diagonal[unknowns[f][c]] += information[f][c];
                gradientVariance[unknowns[f][c]] += information[f][c] * costs[f];
            }
        }
        for (int f = 0; f < costs.length; f++) {
            for (int c = 0; c < unknowns[f].length; c++) {
                int k = unknowns[f][c];
                double inherited = information[f][c] / diagonal[k] * (gradientVariance[k] / diagonal[k]);
                costs[f] = inherited > costs[f] ? inherited : costs[f];
            }
        }
        return costs;
    }

    /** The squared size of the numbers in which each unknown is stored. */
    static double[] squaredMagnitudes(Objective objective, double[] state) {
        Variables variables = objective.problem().variables();
        Layout layout = objective.layout();
        double[] squares = new double[layout.dimension()];
        for (int v = 0; v < variables.count(); v++) {
            for (int k = 0; k < variables.size(v); k++) {
                squares[layout.offset(v) + k] = variables.kind(v).squaredMagnitude(state, variables.at(v), k);
            }
        }
        return squares;
    }

    /** The unknown of each column of a factor's Jacobian. */
    private static int[] unknowns(Objective objective, int f) {
        Problem problem = objective.problem();
        int[] unknowns = new int[FactorJacobian.unknowns(problem, f)];
        for (int slot = 0, c = 0; slot < problem.arity(f); slot++) {
            int v = problem.variable(f, slot);
            for (int k = 0; k < problem.variables().size(v); k++) {
                unknowns[c++] = objective.layout().offset(v) + k;
            }
        }
        return unknowns;
    }
}
