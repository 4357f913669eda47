package org.sgal.solvers.internal.incremental;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.MarginalResidual;
import org.sgal.graph.Noise;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.graph.Values;
import org.sgal.solvers.LinearSystem;
import org.sgal.solvers.Marginalization;
import org.sgal.solvers.internal.variable.Masks;

/** Replaces the variables that leave the window, and their factors, by marginal factors at the present estimates. */
final class WindowMarginalization {
    private final IncrementalSystem system;
    private final Set<Term> absorbed = new LinkedHashSet<>();
    private final Values estimates = new Values();

    private WindowMarginalization(IncrementalSystem system) {
        this.system = system;
    }

    static IncrementalSystem.Change of(List<Node> leaving, IncrementalSystem system, List<Finding> warnings) {
        return new WindowMarginalization(system).change(leaving, warnings);
    }

    private IncrementalSystem.Change change(List<Node> leaving, List<Finding> warnings) {
        FactorGraph graph = new FactorGraph();
        boolean loosens = false;
        for (Node node : leaving) {
            include(node);
            loosens |= node.size() > 0 && !Gauge.partOf(node).grounded;
            for (Term term : node.terms) {
                if (absorbed.add(term)) {
                    Arrays.stream(term.arguments).forEach(this::include);

                    graph.add(term.factor);
                }
            }
        }
        if (!absorbed.stream().allMatch(this::isDefined)) {
            // Every factor is finite at the linearization points.
            absorbed.forEach(term ->
                    Arrays.stream(term.arguments).forEach(node -> Node.update(estimates, node.key, node.pointValue)));
        }
        List<Term> marginals = new ArrayList<>();
        Marginalization reduced = Marginalization.of(
                graph, estimates, leaving.stream().map(node -> node.key).toList());
        reduced.findings()
                .forEach(warning ->
                        warnings.add(warning.between("as " + leaving.get(0).key + " left the window, ", "")));
        for (Factor factor : reduced.marginalFactors()) {
            Factor whole = withoutConstant(withReference(merged(factor), leaving));
            marginals.add(new Term(Term.NO_HANDLE, whole, nodesOf(whole)));
        }
        return new IncrementalSystem.Change(List.of(), marginals, leaving, new ArrayList<>(absorbed), loosens);
    }

    /** With the older marginals on the same variables, which would pile up on a clock or a mounting that stays. */
    private Factor merged(Factor marginal) {
        FactorGraph graph = new FactorGraph().add(marginal);
        List<Node> nodes = List.of(nodesOf(marginal));
        for (Term term : nodes.get(0).terms) {
            if (term.handle == Term.NO_HANDLE && nodes.containsAll(List.of(term.arguments)) && absorbed.add(term)) {
                graph.add(term.factor);
            }
        }
        if (graph.size() == 1) {
            return marginal;
        }
        return restated(graph, marginal.keys()).orElse(marginal);
    }

    /**
     * A marginal on points alone has world coordinates, and would resist a turn of the world once the points move. So it
     * gets the oldest frame that still sees one of them, on which it has no information, for their coordinates.
     */
    private Factor withReference(Factor marginal, List<Node> leaving) {
        List<Node> nodes = List.of(nodesOf(marginal));
        if (nodes.stream().anyMatch(node -> Timeline.isBody(node.kind))) {
            return marginal;
        }
        Optional<Node> reference = nodes.stream()
                .filter(node -> node.kind.isFrame() && Masks.covers(Masks.POSITION, node.kind.components()))
                .flatMap(point -> point.terms.stream())
                .flatMap(term -> Arrays.stream(term.nodes))
                .filter(node -> Timeline.isBody(node.kind) && !leaving.contains(node))
                .min(Comparator.comparingLong(node -> node.born));
        if (reference.isEmpty()) {
            return marginal;
        }
        include(reference.get());
        List<Key<?>> keys = new ArrayList<>(marginal.keys());
        keys.add(reference.get().key);
        return restated(new FactorGraph().add(marginal), keys).orElse(marginal);
    }

    /** Some factors as one marginal on these variables. */
    private Optional<Factor> restated(FactorGraph graph, List<Key<?>> keys) {
        Values point = estimates.select(keys);
        LinearSystem rows = LinearSystem.of(graph, point);
        DMatrixRMaj jacobian = DConvertMatrixStruct.convert(rows.jacobian(), (DMatrixRMaj) null);
        double[] diagonal = CommonOps_DDRM.sumCols(CommonOps_DDRM.elementMult(jacobian, jacobian, null), null).data;
        return MarginalResidual.factorOfRows(point, jacobian, rows.residual().data, diagonal);
    }

    /** Without the last row of zeros. It holds the chi2 of all the past, which would grow without end. */
    private static Factor withoutConstant(Factor factor) {
        MarginalResidual marginal = (MarginalResidual) factor.residual();
        DMatrixRMaj root = marginal.root();
        int rank = root.numRows - 1;
        if (Arrays.stream(root.data, rank * root.numCols, root.getNumElements()).anyMatch(entry -> entry != 0)) {
            return factor;
        }
        MarginalResidual rest = MarginalResidual.of(
                marginal.variables(),
                CommonOps_DDRM.extract(root, 0, rank, 0, root.numCols),
                Arrays.copyOf(marginal.offset(), rank),
                marginal.headingAxis(),
                marginal.pivot(),
                marginal.drift());
        return new Factor(rest, Noise.ofSigma(rank, 1), Loss.NONE, factor.keys());
    }

    private boolean isDefined(Term term) {
        try {
            return Double.isFinite(term.factor.chi2(estimates));
        } catch (UndefinedResidualException undefined) {
            return false;
        }
    }

    private Node[] nodesOf(Factor factor) {
        return factor.keys().stream()
                .map(key -> Objects.requireNonNull(system.find(key.id())))
                .toArray(Node[]::new);
    }

    private void include(Node node) {
        if (!estimates.contains(node.key)) {
            node.insertInto(estimates, system.estimate(node));
        }
    }
}
