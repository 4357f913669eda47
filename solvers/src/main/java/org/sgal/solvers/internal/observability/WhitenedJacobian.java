package org.sgal.solvers.internal.observability;

import java.util.List;
import org.sgal.graph.Noise;
import org.sgal.graph.internal.dense.Whitening;
import org.sgal.solvers.internal.cholesky.numeric.RowBlock;
import org.sgal.solvers.internal.cholesky.numeric.SparseRows;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;

/**
 * The J with {@code JᵀJ = H} at some values: a block of rows for each factor, and then one for each gauge constraint.
 */
public final class WhitenedJacobian implements SparseRows {
    private final Problem problem;
    private final Layout layout;
    private final double[] state;
    private final List<GaugeConstraint> holds;

    public WhitenedJacobian(Problem problem, Layout layout, double[] state, List<GaugeConstraint> holds) {
        this.problem = problem;
        this.layout = layout;
        this.state = state;
        this.holds = holds;
    }

    @Override
    public int blockCount() {
        return problem.factorCount() + holds.size();
    }

    @Override
    public int firstColumn(int block) {
        if (block >= problem.factorCount()) {
            return layout.offset(holds.get(block - problem.factorCount()).variable);
        }
        int first = Layout.ABSENT;
        for (int slot = 0; slot < problem.arity(block); slot++) {
            int offset = layout.offset(problem.variable(block, slot));
            first = first == Layout.ABSENT || (offset != Layout.ABSENT && offset < first) ? offset : first;
        }
        return first;
    }

    @Override
    public RowBlock block(int block) {
        return block < problem.factorCount()
                ? factorRows(block)
                : holds.get(block - problem.factorCount()).spring(firstColumn(block));
    }

    /** {@code zᵀHz} without the constraints. A product with H would cancel to ε, whereas this is accurate to ε². */
    public double[] curvature(List<double[]> directions) {
        double[] curvature = new double[directions.size()];
        for (int f = 0; curvature.length > 0 && f < problem.factorCount(); f++) {
            RowBlock rows = factorRows(f);
            for (int d = 0; d < curvature.length; d++) {
                curvature[d] += rows.squaredProduct(directions.get(d));
            }
        }
        return curvature;
    }

    private RowBlock factorRows(int f) {
        int[] unknowns = new int[FactorJacobian.unknowns(problem, f)];
        for (int slot = 0, at = 0; slot < problem.arity(f); slot++) {
            int v = problem.variable(f, slot);
            for (int k = 0; k < problem.variables().size(v); k++) {
                unknowns[at++] = layout.offset(v) + k;
            }
        }
        Noise noise = problem.factor(f).noise();
        double[] columns = FactorJacobian.columns(problem, f, state);
        double[][] rows = Whitening.apply(noise, problem.loss(f).weight(noise.chi2(columns)), columns, 1);
        return new RowBlock(unknowns, rows);
    }
}
