package org.sgal.solvers.internal.incremental;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.sgal.solvers.internal.observability.InformationRoot;

/** Covariances, and the chi2 of a candidate factor, from the tree. */
final class Uncertainty {
    /** A variance this many times that with all else known may have lost its third digit to rounding. */
    private static final double MOST_INFLATION = 1e10;
    /** What is left of a vector after this share is rounding. */
    private static final double DEPENDENT = 1e-9;

    private Uncertainty() {}

    /** The joint covariance, or nothing where the tree cannot give it: a free direction moves it, or rounding tells. */
    static Optional<DMatrixRMaj> covariance(List<Node> nodes) {
        Projection projection =
                new Projection(nodes.stream().mapToInt(node -> node.kind.rows()).sum());
        int count = projection.covariance.numRows, first = 0;
        double[] stiffness = new double[count];
        for (Node node : nodes) {
            if (node.size() > 0
                    && (node.terms.isEmpty()
                            || node.kind.isCharted()
                            || !Gauge.partOf(node).resisting.isEmpty())) {
                return Optional.empty();
            }
            for (int k = 0; k < node.size(); k++) {
                projection.side(node)[k * count + first + node.kind.row(k)] = 1;
                stiffness[first + node.kind.row(k)] = node.stiffness[k];
            }
            first += node.kind.rows();
        }
        projection.solve();
        boolean sound = projection.freeMotions.isEmpty()
                && !projection.lostPivot
                && IntStream.range(0, count)
                        .allMatch(k -> projection.covariance.get(k, k) * stiffness[k] < MOST_INFLATION);
        return sound ? Optional.of(projection.covariance) : Optional.empty();
    }

    /** {@code eᵀ(Ω⁻¹ + JΣJᵀ)⁻¹e} for a linearized factor. What free directions can explain costs nothing. */
    static double chi2(Term term, Function<Node, Object> values) {
        int rows = term.rows;
        Projection projection = new Projection(rows);
        Set<Gauge.Part> parts = new LinkedHashSet<>();
        for (Node node : term.nodes) {
            System.arraycopy(
                    term.columns, rows * term.firstUnknown(node), projection.side(node), 0, rows * node.size());
            parts.add(Gauge.partOf(node));
        }
        projection.solve();
        parts.forEach(part -> projection.freeMotions.addAll(Gauge.freeMotions(part, term, values)));
        List<double[]> root = InformationRoot.of(term.factor.noise());
        if (root.isEmpty()) {
            return 0;
        }
        DMatrixRMaj whitening = without(projection.freeMotions, new DMatrixRMaj(root.toArray(new double[0][])));
        DMatrixRMaj error = CommonOps_DDRM.mult(
                whitening,
                new DMatrixRMaj(Arrays.copyOfRange(term.columns, rows * term.unknowns, term.columns.length)),
                null);
        DMatrixRMaj innovation = CommonOps_DDRM.identity(root.size()), weighted = new DMatrixRMaj(root.size(), 1);
        CommonOps_DDRM.multAddTransB(
                CommonOps_DDRM.mult(whitening, projection.covariance, null), whitening, innovation);
        return CommonOps_DDRM.solve(innovation, error, weighted) ? CommonOps_DDRM.dot(error, weighted) : Double.NaN;
    }

    /** The whitening matrix, followed by the projection that removes some changes of the error. */
    private static DMatrixRMaj without(List<double[]> motions, DMatrixRMaj whitening) {
        DMatrixRMaj projected = whitening.copy();
        for (double[] motion : motions) {
            DMatrixRMaj change = new DMatrixRMaj(motion), rest = CommonOps_DDRM.mult(projected, change, null);
            double length = NormOps_DDRM.normF(rest);
            if (length > DEPENDENT * NormOps_DDRM.normF(CommonOps_DDRM.mult(whitening, change, null))) {
                CommonOps_DDRM.multAdd(
                        -1 / (length * length), rest, CommonOps_DDRM.multTransA(rest, projected, null), projected);
            }
        }
        return projected;
    }
}
