package org.sgal.solvers.internal.incremental.window;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Factor;
import org.sgal.graph.Finding;
import org.sgal.graph.Loss;
import org.sgal.graph.MarginalResidual;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.solvers.internal.incremental.optimize.IncrementalOptimizer;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.marginalize.DenseRows;
import org.sgal.solvers.internal.marginalize.Marginalizer;
import org.sgal.solvers.internal.marginalize.WhitenedFactor;

/**
 * Replaces the variables that leave the window, and their factors, by marginal priors on their neighbours. The factors
 * are linearized at the current estimates, and are never relinearized afterwards.
 */
public final class MarginalPriors {
    private final IncrementalOptimizer optimizer;
    private final Set<VariableNode> leaving;
    /** The factors on the leaving variables, and then the older priors on their neighbours. */
    private final List<FactorTerm> terms = new ArrayList<>();

    private final Set<FactorTerm> absorbed = new LinkedHashSet<>();
    /** The leaving variables, their neighbours and the reference state. */
    private final List<VariableNode> nodes = new ArrayList<>();

    private final Values estimates = new Values();

    private MarginalPriors(List<VariableNode> leaving, IncrementalOptimizer optimizer) {
        this.optimizer = optimizer;
        this.leaving = new LinkedHashSet<>(leaving);
        for (VariableNode node : leaving) {
            include(node);
            absorbed.addAll(node.terms);
        }
        absorbed.forEach(term -> Arrays.stream(term.arguments).forEach(this::include));
        terms.addAll(absorbed);
    }

    /** The change that marginalizes these variables. */
    public static IncrementalOptimizer.Change of(
            List<VariableNode> leaving, IncrementalOptimizer optimizer, List<Finding> findings) {
        return new MarginalPriors(leaving, optimizer).change(findings);
    }

    private IncrementalOptimizer.Change change(List<Finding> findings) {
        List<VariableNode> neighbours = nodes.stream()
                .filter(node -> node.size() > 0 && !leaving.contains(node))
                .toList();
        neighbours.stream()
                .flatMap(node -> node.terms.stream())
                .filter(term -> term.handle == FactorTerm.NO_HANDLE && !absorbed.contains(term))
                .filter(term -> Arrays.stream(term.arguments).allMatch(node -> estimates.contains(node.key)))
                .distinct()
                .forEach(terms::add);
        OptionalInt reference = reference(neighbours);
        Marginalizer marginalizer;
        List<DenseRows> remainders;
        try {
            List<WhitenedFactor> landmarks = eliminateLandmarks();
            marginalizer = marginalizer();
            remainders = marginalizer.eliminate(landmarks);
        } catch (IllegalArgumentException undefinedAtEstimates) {
            // Every factor is finite at the linearization points.
            nodes.forEach(node -> VariableNode.update(estimates, node.key, node.pointValue));
            terms.addAll(absorbed.stream().filter(term -> !terms.contains(term)).toList());
            marginalizer = marginalizer();
            remainders = marginalizer.eliminate(List.of());
        }
        List<FactorTerm> priors = new ArrayList<>();
        for (DenseRows rows : remainders) {
            if (rows.mayHaveLostAFactor()) {
                findings.add(
                        Marginalizer.lostFactor().between("as " + nodes.getFirst().key + " left the window, ", ""));
            }
            Set<VariableNode> own =
                    Arrays.stream(rows.variables()).mapToObj(nodes::get).collect(Collectors.toSet());
            // Merge older priors on these variables, which would otherwise pile up on a clock or on extrinsics.
            IntStream older = IntStream.range(0, terms.size())
                    .filter(f -> !absorbed.contains(terms.get(f))
                            && own.containsAll(List.of(terms.get(f).arguments))
                            && absorbed.add(terms.get(f)));
            boolean needsReference = own.stream().noneMatch(VariableNode::isState)
                    && own.stream().anyMatch(node -> node.kind.role() == Role.LANDMARK);
            marginalizer
                    .toFactor(marginalizer.sum(rows, older, needsReference ? reference.stream() : IntStream.empty()))
                    .map(MarginalPriors::withoutConstant)
                    .ifPresent(prior -> priors.add(new FactorTerm(
                            FactorTerm.NO_HANDLE,
                            prior,
                            LeverArmCorrection.of(prior),
                            prior.keys().stream()
                                    .map(key -> nodes.get(estimates.indexOf(key)))
                                    .toArray(VariableNode[]::new))));
        }

        return new IncrementalOptimizer.Change(List.of(), priors, List.copyOf(leaving), List.copyOf(absorbed), true);
    }

    /**
     * The index of the oldest state that observes one of the landmarks. A prior on landmarks alone would have world
     * coordinates, and would constrain a rotation of the world once they move. So it takes this state as its reference.
     */
    private OptionalInt reference(List<VariableNode> neighbours) {
        Optional<VariableNode> state = neighbours.stream()
                .filter(node -> node.kind.role() == Role.LANDMARK)
                .flatMap(landmark -> landmark.terms.stream())
                .flatMap(term -> Arrays.stream(term.nodes))
                .filter(node -> node.isState() && node.kind.isFrame() && !leaving.contains(node))
                .min(Comparator.comparingLong(node -> node.arrival));
        state.ifPresent(this::include);
        return state.stream().mapToInt(node -> estimates.indexOf(node.key)).findAny();
    }

    /** Drops the constant last row. Its offset holds the chi2 of the whole past, which would grow without bound. */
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

    private Marginalizer marginalizer() {
        return new Marginalizer(
                terms.stream().map(term -> term.model).toList(),
                estimates,
                leaving.stream().map(node -> node.key).toList());
    }

    /**
     * Takes out the factors of the landmarks that {@link LandmarkSchur} can eliminate, and returns their rows. Its rounding
     * error could fix a free gauge, so it serves only where factors have fixed that.
     */
    private List<WhitenedFactor> eliminateLandmarks() {
        List<VariableNode> landmarks = leaving.stream()
                .filter(node -> LandmarkSchur.suits(node) && optimizer.isConstrained(node))
                .toList();
        if (landmarks.size() < 2) {
            return List.of();
        }
        LandmarkSchur schur =
                new LandmarkSchur(landmarks, term -> optimizer.linearizedAt(term, node -> estimates.get(node.key)));
        terms.removeIf(schur::hasEliminated);
        return schur.toRows(node -> estimates.indexOf(node.key)).stream().toList();
    }

    private void include(VariableNode node) {
        if (!estimates.contains(node.key)) {
            node.insertInto(estimates, optimizer.estimate(node));
            nodes.add(node);
        }
    }
}
