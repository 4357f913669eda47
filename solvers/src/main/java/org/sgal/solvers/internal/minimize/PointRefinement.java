package org.sgal.solvers.internal.minimize;

import java.util.Arrays;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Noise;
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.Frames;
import org.sgal.solvers.internal.linearize.ShortProducts;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Moves one point to its optimum with all else held: the embedded point iterations of Jeong et al. (2010). Otherwise a
 * few points of uncertain depth, for which Gauss–Newton converges slowly, decide how often the whole graph is factored.
 */
final class PointRefinement {
    private static final int MAX_STEPS = 10;
    private static final int MAX_HALVINGS = 4;

    private final Problem problem;
    private final Variables variables;
    private final FactorJacobian caller;
    /** Variable v is in the factors from start[v] to start[v + 1] of the list, if it is a point. */
    private final int[] start;

    private final int[] factors;
    private final DMatrixRMaj hessian = new DMatrixRMaj(3, 3);
    private final DMatrixRMaj gradient = new DMatrixRMaj(3, 1);

    PointRefinement(Problem problem, BitSet points) {
        this.problem = problem;
        variables = problem.variables();
        caller = new FactorJacobian(problem);
        start = new int[variables.count() + 1];
        for (int f = 0; f < problem.factorCount(); f++) {
            for (int slot = 0; slot < problem.arity(f); slot++) {
                start[problem.variable(f, slot)] += points.get(problem.variable(f, slot)) ? 1 : 0;
            }
        }
        for (int v = 0; v < variables.count(); v++) {
            start[v + 1] += start[v];
        }
        factors = new int[start[variables.count()]];
        for (int f = 0; f < problem.factorCount(); f++) {
            for (int slot = 0; slot < problem.arity(f); slot++) {
                if (points.get(problem.variable(f, slot))) {
                    factors[--start[problem.variable(f, slot)]] = f;
                }
            }
        }
    }

    /** Takes steps in inverse depth from an origin, until the predicted decrease is negligible. */
    void refine(int point, Vector3 origin, double[] state, double negligible) {
        // One observation leaves the depth free.
        for (int steps = 0; steps < MAX_STEPS && start[point + 1] - start[point] > 1; steps++) {
            double cost = linearize(point, state);
            DMatrixRMaj solution = new DMatrixRMaj(3, 1);
            if (!CommonOps_DDRM.solve(hessian, gradient, solution)
                    || !(CommonOps_DDRM.dot(gradient, solution) > negligible)) {
                return;
            }
            Vector3 step = variables
                    .frame(point, state)
                    .rotation()
                    .act(Vector3.fromArray(solution.data, 0))
                    .times(-1);
            if (!(descend(point, origin, step, state, cost) > negligible)) {
                return;
            }
        }
    }

    /** Backtracks, and returns the decrease. If there is none, the point does not move. */
    private double descend(int point, Vector3 origin, Vector3 step, double[] state, double cost) {
        int at = variables.at(point) + Frames.POSITION;
        Vector3 position = Vector3.fromArray(state, at);
        for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
            Vector3 moved =
                    origin.plus(InverseDepth.inInverseDepth(position.minus(origin), step.times(1.0 / (1 << halvings))));
            System.arraycopy(moved.toArray(), 0, state, at, 3);
            double decrease = Double.isFinite(moved.norm()) ? cost - cost(point, state) : 0;
            if (decrease > 0) {
                return decrease;
            }
        }
        System.arraycopy(position.toArray(), 0, state, at, 3);
        return 0;
    }

    private double cost(int point, double[] state) {
        double cost = 0;
        for (int k = start[point]; k < start[point + 1]; k++) {
            int f = factors[k];
            cost += problem.loss(f)
                    .cost(problem.factor(f).noise().chi2(caller.error(f, v -> variables.value(v, state))));
        }
        return cost;
    }

    /** Fills the point's own block and gradient, and returns the cost of its factors. */
    private double linearize(int point, double[] state) {
        hessian.zero();
        gradient.zero();
        double cost = 0;
        for (int k = start[point]; k < start[point + 1]; k++) {
            int f = factors[k];
            Noise noise = problem.factor(f).noise();
            int rows = noise.dimension(), at = rows;
            double[] columns = caller.columns(f, v -> variables.value(v, state));
            double chi2 = noise.chi2(columns);
            cost += problem.loss(f).cost(chi2);
            for (int slot = 0; problem.variable(f, slot) != point; slot++) {
                at += rows * variables.size(problem.variable(f, slot));
            }
            double[] information = new double[rows * rows], weighted = new double[3 * rows];
            noise.copyInformation(information);
            double weight = problem.loss(f).weight(chi2);
            Arrays.setAll(information, entry -> weight * information[entry]);
            ShortProducts.weigh(rows, information, columns, at, 3, weighted);
            ShortProducts.add(rows, columns, 0, weighted, 0, 3, gradient.data, 0);
            ShortProducts.addBlock(rows, columns, at, 3, weighted, 0, 3, hessian.data, 0, 3);
        }
        return cost;
    }
}
