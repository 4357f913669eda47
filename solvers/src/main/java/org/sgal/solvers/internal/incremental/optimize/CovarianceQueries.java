package org.sgal.solvers.internal.incremental.optimize;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.internal.dense.Householder;
import org.sgal.graph.internal.dense.Whitening;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.ForwardSubstitution;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.linearize.ShortProducts;

/** Covariances, and the chi2 of a candidate factor, from the tree. */
public final class CovarianceQueries {
    /** A variance this many times that with all other unknowns known may have lost its third digit to rounding. */
    private static final double MAX_INFLATION = 1e10;

    private final IncrementalOptimizer optimizer;

    public CovarianceQueries(IncrementalOptimizer optimizer) {
        this.optimizer = optimizer;
    }

    /** The joint covariance, or nothing if a free direction moves the variables or rounding may have spoiled it. */
    public Optional<DMatrixRMaj> covariance(List<VariableNode> nodes) {
        ForwardSubstitution solve = new ForwardSubstitution(
                nodes.stream().mapToInt(node -> node.kind.rows()).sum());
        int count = solve.covariance.numRows, first = 0;
        double[] diagonal = new double[count];
        for (VariableNode node : nodes) {
            if (node.size() > 0
                    && (node.terms.isEmpty()
                            || node.kind.isCharted()
                            || optimizer.components.isPartlyConstrained(node))) {
                return Optional.empty();
            }
            for (int k = 0; k < node.size(); k++) {
                solve.side(node)[k * count + first + node.kind.row(k)] = 1;
                diagonal[first + node.kind.row(k)] = node.diagonal[k];
            }
            first += node.kind.rows();
        }
        solve.solve();
        boolean sound = solve.freeMotions.isEmpty()
                && !solve.lostPivot
                && IntStream.range(0, count).allMatch(k -> solve.covariance.get(k, k) * diagonal[k] < MAX_INFLATION);
        return sound ? Optional.of(solve.covariance) : Optional.empty();
    }

    /** {@code eᵀ(Ω⁻¹ + JΣJᵀ)⁻¹e} at the estimates. The error that free directions can explain costs nothing. */
    public double chi2(FactorTerm term) {
        if (!optimizer.linearizer.linearize(term, optimizer::estimate)) {
            return Double.POSITIVE_INFINITY;
        }
        int rows = term.rows;
        ForwardSubstitution solve = new ForwardSubstitution(rows);
        Set<ConnectedComponents.Component> components = new LinkedHashSet<>();
        for (VariableNode node : term.nodes) {
            System.arraycopy(term.columns, rows * term.firstUnknown(node), solve.side(node), 0, rows * node.size());
            components.add(optimizer.components.componentOf(node));
        }
        solve.solve();
        components.forEach(component ->
                solve.freeMotions.addAll(optimizer.components.freeMotions(component, term, optimizer::estimate)));
        List<double[]> root = Whitening.root(term.factor.noise());
        DMatrixRMaj whitening = without(solve.freeMotions, root, rows);
        if (whitening.numRows == 0) {
            return 0;
        }
        DMatrixRMaj error = CommonOps_DDRM.mult(
                whitening,
                new DMatrixRMaj(Arrays.copyOfRange(term.columns, rows * term.unknowns, term.columns.length)),
                null);
        DMatrixRMaj innovation = CommonOps_DDRM.identity(whitening.numRows), weighted = error.createLike();
        CommonOps_DDRM.multAddTransB(CommonOps_DDRM.mult(whitening, solve.covariance, null), whitening, innovation);
        return CommonOps_DDRM.solve(innovation, error, weighted) ? CommonOps_DDRM.dot(error, weighted) : Double.NaN;
    }

    /** The combinations of whitened rows that none of some changes of the error affects. */
    private static DMatrixRMaj without(List<double[]> motions, List<double[]> root, int dimension) {
        int count = motions.size();
        double[][] rows = new double[root.size()][count + dimension];
        double[] norms = new double[count];
        for (int row = 0; row < rows.length; row++) {
            System.arraycopy(root.get(row), 0, rows[row], count, dimension);
            for (int m = 0; m < count; m++) {
                ShortProducts.add(dimension, root.get(row), 0, motions.get(m), 0, 1, rows[row], m);
                norms[m] = Math.hypot(norms[m], rows[row][m]);
            }
        }
        int rank = Householder.eliminate(rows, norms);
        DMatrixRMaj rest = new DMatrixRMaj(rows.length - rank, dimension);
        for (int row = rank; row < rows.length; row++) {
            System.arraycopy(rows[row], count, rest.data, (row - rank) * dimension, dimension);
        }
        return rest;
    }
}
