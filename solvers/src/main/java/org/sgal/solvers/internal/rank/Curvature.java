package org.sgal.solvers.internal.rank;

import java.util.Arrays;
import java.util.List;
import org.sgal.graph.Noise;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;

/** {@code zᵀHz}, from the Jacobians. Where the product with H would cancel to ε, this is right down to ε². */
final class Curvature {
    private Curvature() {}

    static double[] along(List<double[]> directions, Problem problem, Layout layout, double[] state) {
        double[] curvature = new double[directions.size()];
        for (int f = 0; f < problem.factorCount(); f++) {
            Noise noise = problem.factor(f).noise();
            int rows = noise.dimension();
            double[] columns = FactorJacobian.columns(problem, f, state), change = new double[rows];
            double weight = problem.loss(f).weight(noise.chi2(columns));
            for (int d = 0; d < curvature.length; d++) {
                Arrays.fill(change, 0);
                boolean moves = false;
                for (int slot = 0, at = rows; slot < problem.arity(f); slot++) {
                    int v = problem.variable(f, slot);
                    for (int k = 0; k < problem.variables().size(v); k++, at += rows) {
                        double step = directions.get(d)[layout.offset(v) + k];
                        for (int row = 0; step != 0 && row < rows; row++) {
                            change[row] += columns[at + row] * step;
                            moves = true;
                        }
                    }
                }
                curvature[d] += moves ? weight * noise.chi2(change) : 0;
            }
        }
        return curvature;
    }
}
