package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Solver;

/**
 * Uncertainty from how the estimate moves when one block of time after another is left out. Unlike the inverse Hessian,
 * it needs neither the right noise levels nor independent errors within a block.
 */
final class Jackknife {
    private static final int MOST_BLOCKS = 16, LEAST_BLOCKS = 5;
    private static final double LEAST_BLOCK_SECONDS = 3;
    /** The start is near, but a robust loss needs more than one step. */
    private static final Solver SOLVER = LevenbergMarquardt.with(Refinement.SOLVING.withMaxIterations(3));

    private Jackknife() {}

    /** The covariance of some coordinates of the estimate, widened so that ±1.96 σ is a 95 % interval. */
    static DMatrixRMaj covariance(Problem problem, Values solved, Function<Estimate, double[]> coordinates) {
        double[] times =
                problem.poses().stream().mapToDouble(Problem.Timed::time).toArray();
        double seconds = times[times.length - 1] - times[0];
        int blocks = (int) Math.max(LEAST_BLOCKS, Math.min(MOST_BLOCKS, seconds / LEAST_BLOCK_SECONDS));
        List<double[]> samples = new ArrayList<>();
        for (int block = 0; block < blocks; block++) {
            double from = times[(int) ((long) block * times.length / blocks)];
            double to =
                    block + 1 < blocks ? times[(int) ((block + 1L) * times.length / blocks)] : Double.POSITIVE_INFINITY;
            FactorGraph rest = problem.graph(time -> time < from || time >= to);
            samples.add(coordinates.apply(
                    problem.estimate(SOLVER.solve(rest, usedBy(rest, solved)).values())));
        }
        DMatrixRMaj deviations = new DMatrixRMaj(samples.toArray(double[][]::new));
        DMatrixRMaj sums = CommonOps_DDRM.sumCols(deviations, null);
        for (int k = 0; k < deviations.getNumElements(); k++) {
            deviations.minus(k, sums.get(k % deviations.numCols) / blocks);
        }
        double widening = new TDistribution(blocks - 1).inverseCumulativeProbability(0.975)
                / new NormalDistribution().inverseCumulativeProbability(0.975);
        return CommonOps_DDRM.multTransA(widening * widening * (blocks - 1) / blocks, deviations, deviations, null);
    }

    private static Values usedBy(FactorGraph graph, Values all) {
        Values used = new Values();
        for (Factor factor : graph.factors()) {
            for (Key<?> key : factor.keys()) {
                if (!used.contains(key)) {
                    Variables.copy(key, all, used);
                }
            }
        }
        return used;
    }
}
