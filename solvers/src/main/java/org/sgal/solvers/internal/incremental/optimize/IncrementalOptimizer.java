package org.sgal.solvers.internal.incremental.optimize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sgal.solvers.internal.incremental.tree.BackSubstitution;
import org.sgal.solvers.internal.incremental.tree.BayesTree;
import org.sgal.solvers.internal.incremental.tree.Clique;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.variable.Workspace;

/**
 * The variables and factors, and the Gauss–Newton iteration that keeps the estimates at the optimum. Each iteration
 * eliminates the changed cliques, back-substitutes, controls the step, and relinearizes where the linear model is
 * inaccurate. A change is atomic.
 */
public final class IncrementalOptimizer {
    /** A step that leaves a factor's domain is halved this often before the variable stays where it is. */
    private static final int MAX_HALVINGS = 6;

    final Linearizer linearizer = new Linearizer();
    BayesTree tree = new BayesTree();
    ConnectedComponents components = new ConnectedComponents();

    private final Map<Long, VariableNode> nodes = new LinkedHashMap<>();
    private final Set<FactorTerm> terms = new LinkedHashSet<>();
    private final Map<Long, FactorTerm> byHandle = new HashMap<>();
    private final UndoLog undoLog = new UndoLog();
    private final FitMonitor fit = new FitMonitor();
    private final int maxIterations;
    private BackSubstitution substitution = new BackSubstitution();
    private RelinearizationPolicy policy = new RelinearizationPolicy(linearizer);
    /** Where an unfinished iteration stands. These steps replace the tree's, and the next change relinearizes at them. */
    private Map<VariableNode, double[]> unfinished = Map.of();

    private long linked;

    /**
     * What a change did.
     *
     * @param held the directions that it has newly held
     */
    public record Progress(int iterations, int eliminated, boolean converged, HeldDirections held) {
        /** With the work of a later change added, if there was one. */
        public Progress then(Optional<Progress> later) {
            return later.map(next -> new Progress(
                            iterations + next.iterations, eliminated + next.eliminated, next.converged, held))
                    .orElse(this);
        }
    }

    /**
     * Variables and factors that are added or removed together.
     *
     * @param replaces whether the new factors take over the information of the old ones, as marginal priors do
     */
    public record Change(
            List<VariableNode> newNodes,
            List<FactorTerm> newTerms,
            List<VariableNode> oldNodes,
            List<FactorTerm> oldTerms,
            boolean replaces) {}

    public IncrementalOptimizer(int maxIterations) {
        this.maxIterations = maxIterations;
    }

    public Collection<VariableNode> nodes() {
        return nodes.values();
    }

    public Collection<FactorTerm> terms() {
        return terms;
    }

    public @Nullable VariableNode find(long id) {
        return nodes.get(id);
    }

    public @Nullable FactorTerm term(long handle) {
        return byHandle.get(handle);
    }

    /** The chi2 and the worst factors, as of the last iteration. */
    public FitMonitor fit() {
        return fit;
    }

    /** The factor whose linear model was least accurate in the last iteration. */
    public Optional<FactorTerm> mostNonlinear() {
        return policy.worst();
    }

    public Object estimate(VariableNode node) {
        return node.valueAfter(step(node), linearizer.workspace);
    }

    /** Whether factors constrain all motions of a variable's connected component. */
    public boolean isConstrained(VariableNode node) {
        return components.componentOf(node).constrained;
    }

    /** A copy of a factor that is linearized at other values, or null if it is not finite there. */
    public @Nullable FactorTerm linearizedAt(FactorTerm term, Function<VariableNode, Object> values) {
        FactorTerm copy = new FactorTerm(term.handle, term.factor, term.model, term.arguments);
        return linearizer.linearize(copy, values, false) ? copy : null;
    }

    private double[] step(VariableNode node) {
        double[] step = unfinished.isEmpty() ? null : unfinished.get(node);
        return step != null ? step : node.clique == null ? node.delta : substitution.exactDelta(node, tree.version());
    }

    /**
     * Makes the change and optimizes. If that throws, all is as before. Marginalization changes no estimate, so the next
     * change does its elimination, and the result is then empty.
     */
    public Optional<Progress> apply(Change change) {
        for (FactorTerm term : change.newTerms()) {
            if (!linearizer.linearize(term)) {
                throw linearizer.notFinite(term);
            }
        }
        PointVectors.declareLandmarks(change.newNodes(), change.newTerms());
        // A tree that marginalization has outdated cannot be rebuilt exactly, so keep its solution for an undo.
        boolean outdated = tree.isOutdated();
        if (outdated) {
            nodes.values().forEach(this::step);
        }
        Map<VariableNode, double[]> before = unfinished;
        try {
            HeldDirections held = new HeldDirections(components);
            Map<VariableNode, double[]> moves = edit(change, held);
            if (moves.isEmpty() && !change.oldNodes().isEmpty() && held.isEmpty()) {
                return Optional.empty();
            }
            relinearize(moves);
            fit.begin(change.newTerms().stream().mapToLong(term -> term.rows).sum()
                    - change.newNodes().stream().mapToLong(VariableNode::size).sum());
            return Optional.of(iterate(held, !before.isEmpty()));
        } catch (RuntimeException | Error failure) {
            undo(change, before, outdated);
            throw failure;
        } finally {
            undoLog.clear();
            tree.endUpdate();
        }
    }

    /** Factors the same linear system more accurately. The estimates do not change. */
    void refactorByQr() {
        Map<VariableNode, double[]> steps = new LinkedHashMap<>(unfinished);
        if (tree.isOutdated()) {
            nodes().forEach(node -> steps.put(node, step(node).clone()));
        }
        unfinished = steps;
        tree.switchToQr();
        substitution.propagate(tree.eliminate(), policy.movedThreshold());
    }

    /** Returns the variables to relinearize first, with their steps. */
    private Map<VariableNode, double[]> edit(Change change, HeldDirections held) {
        change.newNodes().forEach(this::link);
        change.newTerms().forEach(this::link);
        change.oldTerms().forEach(term -> unlink(term, change.replaces()));
        change.oldNodes().forEach(this::unlink);
        Map<VariableNode, double[]> moves = new LinkedHashMap<>(unfinished);
        // Anchors, and variables with no factor left, stay at their linearization points. So those must be the
        // estimates.
        for (VariableNode node : updateAnchors(change.newTerms())) {
            held.add(node);
            if (node.anchored != 0) {
                moves.put(node, step(node));
            }
        }
        for (FactorTerm term : change.oldTerms()) {
            Arrays.stream(term.nodes).filter(node -> node.terms.isEmpty()).forEach(node -> moves.put(node, step(node)));
        }
        change.oldNodes().forEach(moves::remove);
        unfinished = Map.of();
        return moves;
    }

    private List<VariableNode> updateAnchors(List<FactorTerm> added) {
        List<VariableNode> changed = components.updateAnchors(nodes(), terms, added);
        changed.forEach(tree::change);
        return changed;
    }

    private void link(VariableNode node) {
        nodes.put(node.key.id(), node);
        policy.countUnknowns(node.size());
        tree.add(node);
        components.add(node);
    }

    private void unlink(VariableNode node) {
        nodes.remove(node.key.id());
        policy.countUnknowns(-node.size());
        tree.remove(node);
        components.remove(node);
    }

    private void link(FactorTerm term) {
        term.sequence = term.sequence == 0 ? ++linked : term.sequence;
        terms.add(term);
        if (term.handle != FactorTerm.NO_HANDLE) {
            byHandle.put(term.handle, term);
        }
        term.link();
        tree.add(term);
        policy.add(term);
        components.add(term);
    }

    private void unlink(FactorTerm term, boolean replaced) {
        terms.remove(term);
        byHandle.remove(term.handle, term);
        term.unlink();
        tree.remove(term);
        policy.remove(term);
        components.remove(term, replaced);
    }

    /** Builds all anew from the earlier linearizations, since a failure can leave any structure half changed. */
    private void undo(Change change, Map<VariableNode, double[]> before, boolean keepsSolution) {
        boolean qr = tree.usesQr();
        tree = new BayesTree();
        components = new ConnectedComponents();
        substitution = new BackSubstitution();
        policy = new RelinearizationPolicy(linearizer);
        Set<VariableNode> oldNodes = new LinkedHashSet<>(nodes());
        oldNodes.addAll(change.oldNodes());
        change.newNodes().forEach(oldNodes::remove);
        terms.addAll(change.oldTerms());
        change.newTerms().forEach(terms::remove);
        change.newTerms().forEach(term -> term.live = false);
        List<FactorTerm> oldTerms = terms.stream()
                .sorted(Comparator.comparingLong(term -> term.sequence))
                .toList();
        nodes.clear();
        terms.clear();
        byHandle.clear();
        oldNodes.forEach(VariableNode::reset);
        oldTerms.forEach(FactorTerm::reset);
        undoLog.restore(linearizer);
        oldNodes.forEach(this::link);
        oldTerms.forEach(this::link);
        updateAnchors(oldTerms);
        if (qr) {
            tree.switchToQr();
        }
        substitution.propagate(tree.eliminate(), 0);
        policy.acceptAll();
        unfinished = new LinkedHashMap<>(before);
        if (keepsSolution) {
            oldNodes.forEach(node -> unfinished.putIfAbsent(node, node.exactDelta.clone()));
        }
    }

    private Progress iterate(HeldDirections held, boolean continues) {
        int eliminated = 0, freeBefore = tree.freeDirections();
        List<Clique> singular = new ArrayList<>();

        for (int iteration = 1; ; iteration++) {
            List<Clique> built = tree.eliminate();
            singular.removeIf(clique -> clique.obsolete);
            for (Clique clique : built) {
                eliminated += clique.frontals.size();
                if (clique.freeDirections > 0) {
                    singular.add(clique);
                }
            }
            List<VariableNode> moved = substitution.propagate(built, policy.movedThreshold());
            boolean first = iteration == 1 && !continues;
            if (!first) {
                // Many small changes of robust weights can add up to a slow drift.
                substitution
                        .solved()
                        .forEach(clique -> clique.frontals.stream()
                                .filter(node -> node.robustTerms > 0)
                                .forEach(moved::add));
            }
            policy.check(moved);
            fit.measure(
                    tree.minimumCost() + policy.totalNonlinearCost(),
                    policy.degreesOfFreedom() + tree.heldPivots(),
                    substitution.solved());
            Map<VariableNode, double[]> moves = nextMoves(iteration, first);
            if (moves.isEmpty() || iteration == maxIterations) {
                if (tree.freeDirections() > freeBefore) {
                    singular.forEach(held::add);
                }
                if (!moves.isEmpty()) {
                    unfinished = stepsOfSolved(moves);
                }
                return new Progress(iteration, eliminated, moves.isEmpty(), held);
            }
            relinearize(moves);
            updateAnchors(List.of());
        }
    }

    /** Controls the last step, and returns the variables to relinearize with their steps. Empty means converged. */
    private Map<VariableNode, double[]> nextMoves(int iteration, boolean first) {
        Set<VariableNode> chosen = new LinkedHashSet<>(policy.select(terms, iteration));
        // A first step mostly fits the new variables, which hides a slow direction. Large residuals can cause one.
        boolean doubtful = first && fit.hasJumped();
        if (chosen.isEmpty() && first && !doubtful) {
            return Map.of();
        }
        LineSearch search = new LineSearch(substitution, policy);

        if (search.hasWrongLength()) {
            search.refine();
        }
        if (chosen.isEmpty() && search.isSlow(first, iteration, fit.lastDecrease())) {
            chosen.addAll(policy.selectNonlinear());
        }
        if (!chosen.isEmpty() && search.hasWrongLength()) {
            search.search();
            chosen.addAll(policy.select(terms, iteration));
        }
        Map<VariableNode, double[]> moves = new LinkedHashMap<>();
        chosen.forEach(node -> moves.put(node, node.delta));
        return moves;
    }

    private Map<VariableNode, double[]> stepsOfSolved(Map<VariableNode, double[]> moves) {
        substitution.solved().forEach(clique -> clique.frontals.forEach(node -> moves.put(node, node.delta)));
        moves.replaceAll((_, step) -> step.clone());
        return moves;
    }

    /** Moves linearization points by these steps, or by less where a factor is not finite there. */
    private void relinearize(Map<VariableNode, double[]> steps) {
        if (steps.isEmpty()) {
            return;
        }
        Map<VariableNode, Move> moves = new LinkedHashMap<>();
        steps.forEach((node, step) -> {
            undoLog.save(node);
            moves.put(node, new Move(node, step.clone()));
            Arrays.fill(node.delta, 0);
            Arrays.fill(node.propagatedDelta, 0);
            Arrays.fill(node.checkedDelta, 0);
            tree.change(node);
        });
        Set<FactorTerm> affected = termsOf(moves.values());
        affected.forEach(undoLog::save);
        Collection<Move> trying = moves.values();
        for (int halvings = 0; !trying.isEmpty(); halvings++) {
            for (Move move : trying) {
                move.take(halvings == 0 ? 1 : halvings <= MAX_HALVINGS ? 0.5 : 0, linearizer.workspace);
            }
            Set<Move> failed = new LinkedHashSet<>();
            for (FactorTerm term : halvings == 0 ? affected : termsOf(trying)) {
                if (!linearizer.linearize(term)) {
                    List<Move> causes = Arrays.stream(term.nodes)
                            .map(moves::get)
                            .filter(move -> move != null && !move.none)
                            .toList();
                    if (causes.isEmpty()) {
                        throw linearizer.notFinite(term);
                    }
                    failed.addAll(causes);
                }
            }
            trying = failed;
        }

        for (FactorTerm term : affected) {
            tree.change(term);
            policy.reset(term);
            components.change(term);
        }
    }

    private static Set<FactorTerm> termsOf(Collection<Move> moves) {
        Set<FactorTerm> terms = new LinkedHashSet<>();
        moves.forEach(move -> terms.addAll(move.node.terms));
        return terms;
    }

    /** A step from a linearization point that may be shortened. */
    private static final class Move {
        final VariableNode node;
        final double[] origin;
        final double[] step;
        boolean none;

        Move(VariableNode node, double[] step) {
            this.node = node;
            this.step = step;
            origin = node.point;
        }

        void take(double fraction, Workspace workspace) {
            for (int k = 0; k < step.length; k++) {
                step[k] = fraction == 0 ? 0 : fraction * step[k];
            }
            none |= fraction == 0;
            node.point = origin;
            node.moveTo(node.pointAfter(step, workspace));
        }
    }
}
