package org.sgal.solvers.internal.incremental.optimize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.internal.dense.Householder;
import org.sgal.graph.internal.dense.Whitening;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.covariance.Covariances;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.ForwardSubstitution;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.linearize.ShortProducts;
import org.sgal.solvers.internal.observability.Precision;
import org.sgal.solvers.internal.variable.VariableKind;

/** Covariances, the chi2 of a candidate factor, and the unobservable directions. */
public final class CovarianceQueries {
    private final IncrementalOptimizer optimizer;

    public CovarianceQueries(IncrementalOptimizer optimizer) {
        this.optimizer = optimizer;
    }

    /**
     * The joint covariance in the form of {@code Marginals}, from the cliques between the variables and the root. It is
     * empty if the scale may be free, which only the batch gauge holds.
     *
     * @throws IllegalStateException if rounding may have changed it by more than 1 %
     */
    public Optional<DMatrixRMaj> covariance(List<VariableNode> nodes) {
        int count = nodes.stream().mapToInt(node -> node.kind.rows()).sum(), first = 0;
        ForwardSubstitution solve = new ForwardSubstitution(count);
        double[] diagonal = new double[count];
        BitSet infinite = new BitSet();
        for (VariableNode node : nodes) {
            if (node.size() > 0 && !node.terms.isEmpty()) {
                double[] jacobian = selection(node);
                for (int k = 0, rows = node.kind.rows(); k < node.size(); k++) {
                    for (int row = 0; row < rows; row++) {
                        solve.side(node)[k * count + first + row] = jacobian[k * rows + row];
                    }
                    diagonal[first + node.kind.row(k)] = node.diagonal[k];
                }
                optimizer.components.markUnobservable(node, jacobian, infinite, first);
            }
            first += node.kind.rows();
        }
        solve.solve();
        if (!solve.freeMotions.isEmpty() && nodes.stream().anyMatch(optimizer.components::mayScale)) {
            return Optional.empty();
        }
        DMatrixRMaj covariance = solve.covariance;
        for (double[] motion : solve.freeMotions) {
            IntStream.range(0, count)
                    .filter(k -> motion[k] * motion[k] > covariance.get(k, k))
                    .forEach(infinite::set);
        }
        double inflation = IntStream.range(0, count)
                .filter(k -> !infinite.get(k))
                .mapToDouble(k -> covariance.get(k, k) * diagonal[k])
                .max()
                .orElse(0);
        if (solve.lostPivot || !Covariances.isReliable(solve.precision, inflation)) {
            if (solve.precision == Precision.QR) {
                throw new IllegalStateException(
                        Covariances.imprecision(nodes.getFirst().key).message());
            }
            optimizer.refactorByQr();
            return covariance(nodes);
        }
        infinite.stream().forEach(k -> {
            for (int other = 0; other < count; other++) {
                covariance.set(k, other, other == k ? Double.POSITIVE_INFINITY : 0);
                covariance.set(other, k, covariance.get(k, other));
            }
        });
        return Optional.of(covariance);
    }

    /** The column-major derivative of a variable's rows of the covariance by its unknowns. */
    private static double[] selection(VariableNode node) {
        VariableKind kind = node.kind;
        double[] jacobian = new double[kind.rows() * kind.size()];
        JacobianBlock block = new JacobianBlock(kind.rows(), kind.dimension());
        for (int k = 0; k < kind.size(); k++) {
            block.set(kind.row(k), kind.component(k), 1);
        }
        kind.copyColumns(block, node.pointValue, node.given, 0, jacobian, 0);
        return jacobian;
    }

    /** The unknowns that the elimination holds because they are free, or angles that are uncertain by over a radian. */
    public List<Unobservable> heldUnknowns() {
        List<Unobservable> held = new ArrayList<>();
        for (VariableNode node : optimizer.nodes()) {
            for (int k = 0; node.clique != null && k < node.size(); k++) {
                if (node.clique.isFree(node, k)) {
                    held.add(HeldDirections.name(node, k));
                }
            }
        }
        return held;
    }

    /** Whether any direction may be unobservable, other than those that anchors hold in place of a prior. */
    public boolean mayHaveFreeDirections() {
        return optimizer.tree.freeDirections() > 0
                || optimizer.nodes().stream()
                        .anyMatch(node -> node.anchored != 0 && optimizer.components.isPartlyConstrained(node));
    }

    /** {@code eᵀ(Ω⁻¹ + JΣJᵀ)⁻¹e} at the estimates. The error that free directions can explain costs nothing. */
    public double chi2(FactorTerm term) {
        if (!optimizer.linearizer.linearize(term, optimizer::estimate, false)) {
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
