package org.sgal.solvers.internal.incremental.optimize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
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
 * eliminates the changed cliques, back-substitutes, and relinearizes where the linear model is inaccurate. A change is
 * atomic.
 */
public final class IncrementalOptimizer {
    /** The cost may rise on the way into a curved valley, so the first steps are not shortened. */
    private static final int WHOLE_STEPS = 2;

    private static final int MAX_HALVINGS = 6;

    final Linearizer linearizer = new Linearizer();
    public final BayesTree tree = new BayesTree();

    private final Map<Long, VariableNode> nodes = new LinkedHashMap<>();
    private final Set<FactorTerm> terms = new LinkedHashSet<>();
    private final Map<Long, FactorTerm> byHandle = new HashMap<>();
    private final BackSubstitution substitution = new BackSubstitution();
    private final RelinearizationPolicy policy = new RelinearizationPolicy(linearizer);
    public final ConnectedComponents components = new ConnectedComponents();
    private final int maxIterations;
    /** The linearization points from before the current change. */
    private final Map<VariableNode, double[]> journal = new LinkedHashMap<>();

    /**
     * What a change did.
     *
     * @param worstModel the factor with the largest model error, if the iterations ran out
     * @param free the directions that it has newly held
     */
    public record Progress(int iterations, int eliminated, Optional<FactorTerm> worstModel, HeldDirections free) {
        /** With the work of a later change added, if there was one. */
        public Progress then(Optional<Progress> later) {
            return later.map(next -> new Progress(
                            iterations + next.iterations, eliminated + next.eliminated, next.worstModel, free))
                    .orElse(this);
        }
    }

    /**
     * Variables and factors that are added or removed together.
     *
     * @param changesGauge whether it may split a connected component, free a motion or remove an anchor
     */
    public record Change(
            List<VariableNode> newNodes,
            List<FactorTerm> newTerms,
            List<VariableNode> oldNodes,
            List<FactorTerm> oldTerms,
            boolean changesGauge) {}

    public IncrementalOptimizer(int maxIterations) {
        this.maxIterations = maxIterations;
    }

    public Collection<VariableNode> nodes() {
        return nodes.values();
    }

    public Collection<FactorTerm> terms() {
        return terms;
    }

    @Nullable
    public VariableNode find(long id) {
        return nodes.get(id);
    }

    @Nullable
    public FactorTerm term(long handle) {
        return byHandle.get(handle);
    }

    public Object estimate(VariableNode node) {
        return node.valueAfter(substitution.exactDelta(node, tree.version()), linearizer.workspace);
    }

    /** Makes the change and solves. If a factor throws or a new one is not finite, all is as before. */
    public Progress apply(Change change) {
        for (FactorTerm term : change.newTerms()) {
            if (!linearizer.linearize(term)) {
                throw linearizer.notFinite(term);
            }
        }
        try {
            HeldDirections free = new HeldDirections(components);
            List<VariableNode> anchors = edit(change);
            hold(anchors, change);
            anchors.forEach(free::add);
            return iterate(free);
        } catch (RuntimeException | Error failure) {
            undo(change);
            throw failure;
        } finally {
            journal.clear();
            tree.endUpdate();
        }
    }

    /** Returns the anchors whose held components have changed. */
    private List<VariableNode> edit(Change change) {
        if (change.changesGauge()) {
            components.invalidate();
        }
        for (FactorTerm term : change.oldTerms()) {
            unlink(term);
        }
        for (VariableNode node : change.oldNodes()) {
            nodes.remove(node.key.id());
            policy.countUnknowns(-node.size());
            tree.remove(node);
            components.remove(node);
        }
        for (VariableNode node : change.newNodes()) {
            nodes.put(node.key.id(), node);
            policy.countUnknowns(node.size());
            tree.add(node);
            components.add(node);
        }
        for (FactorTerm term : change.newTerms()) {
            link(term);
        }
        List<VariableNode> touched = components.updateAnchors(nodes(), terms, change.newTerms());
        touched.forEach(tree::change);
        return touched.stream().filter(node -> node.anchored != 0).distinct().toList();
    }

    /** Anchors, and variables with no factor left, stay at their linearization points. So those must be the estimates. */
    private void hold(List<VariableNode> anchors, Change change) {
        Set<VariableNode> held = new LinkedHashSet<>(anchors);
        for (FactorTerm term : change.oldTerms()) {
            for (VariableNode node : term.nodes) {
                if (node.terms.isEmpty() && !change.oldNodes().contains(node)) {
                    held.add(node);
                }
            }
        }
        relinearize(
                new ArrayList<>(held),
                node -> node.clique == null ? node.delta : substitution.exactDelta(node, tree.version()),
                false);
    }

    private void link(FactorTerm term) {
        term.live = true;
        terms.add(term);
        if (term.handle != FactorTerm.NO_HANDLE) {
            byHandle.put(term.handle, term);
        }
        for (VariableNode node : term.arguments) {
            if (node.terms.isEmpty() || !node.terms.get(node.terms.size() - 1).equals(term)) {
                node.terms.add(term);
                node.count(term, 1);
            }
        }
        tree.add(term);
        policy.add(term);
        components.add(term);
    }

    private void unlink(FactorTerm term) {
        term.live = false;
        terms.remove(term);
        byHandle.remove(term.handle);
        for (VariableNode node : term.arguments) {
            if (node.terms.remove(term)) {
                node.count(term, -1);
            }
        }
        tree.change(term);
        policy.remove(term);
    }

    private void undo(Change change) {
        Set<FactorTerm> moved = new LinkedHashSet<>(change.oldTerms());
        journal.forEach((node, point) -> {
            node.moveTo(point);
            tree.change(node);
            moved.addAll(node.terms);
        });
        for (FactorTerm term : moved) {
            linearizer.linearize(term);
            tree.change(term);
            policy.reset(term);
        }
        substitution.propagate(tree.eliminate(), policy.movedThreshold());
        edit(new Change(change.oldNodes(), change.oldTerms(), change.newNodes(), change.newTerms(), true));
        substitution.propagate(tree.eliminate(), policy.movedThreshold());
    }

    private Progress iterate(HeldDirections free) {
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
            policy.check(substitution.propagate(built, policy.movedThreshold()));
            List<VariableNode> stale = policy.select(terms, iteration > WHOLE_STEPS);
            if (stale.isEmpty() || iteration == maxIterations) {
                Optional<FactorTerm> worstModel = stale.isEmpty() ? Optional.empty() : policy.worst();
                if (tree.freeDirections() > freeBefore) {
                    singular.forEach(free::add);
                }
                return new Progress(iteration, eliminated, worstModel, free);
            }
            relinearize(stale, node -> node.delta, iteration > WHOLE_STEPS);

            components.updateAnchors(nodes(), terms, List.of()).forEach(tree::change);
        }
    }

    /** Moves linearization points by their steps, or less where a factor is not finite there or the cost must fall. */
    private void relinearize(List<VariableNode> moving, Function<VariableNode, double[]> steps, boolean mustDescend) {
        Map<VariableNode, Move> moves = new LinkedHashMap<>();
        Set<FactorTerm> affected = new LinkedHashSet<>();
        for (VariableNode node : moving) {
            moves.put(node, new Move(node, steps.apply(node).clone()));
            journal.putIfAbsent(node, node.point);
            affected.addAll(node.terms);
        }
        double before = cost(affected);
        Collection<Move> trying = moves.values();
        for (int halvings = 0; !trying.isEmpty(); halvings++) {
            for (Move move : trying) {
                move.take(halvings == 0 ? 1 : halvings <= MAX_HALVINGS ? 0.5 : 0, linearizer.workspace);
            }
            Set<Move> failed = new LinkedHashSet<>();
            for (FactorTerm term : halvings == 0 ? affected : termsOf(trying)) {
                if (!linearizer.linearize(term)) {
                    Arrays.stream(term.nodes)
                            .map(moves::get)
                            .filter(move -> move != null && !move.isNone())
                            .forEach(failed::add);
                }
            }
            trying = failed.isEmpty() && mustDescend && halvings < MAX_HALVINGS && cost(affected) > 2 * before + 1
                    ? moves.values()
                    : failed;
        }
        for (VariableNode node : moving) {
            Arrays.fill(node.delta, 0);
            Arrays.fill(node.propagatedDelta, 0);
            Arrays.fill(node.checkedDelta, 0);
            tree.change(node);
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

    private static double cost(Set<FactorTerm> terms) {
        double sum = 0;
        for (FactorTerm term : terms) {
            sum += term.cost;
        }
        return sum;
    }

    /** A step from a linearization point that may be shortened. */
    private static final class Move {
        final VariableNode node;
        final double[] origin;
        final double[] step;
        private boolean none;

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

        boolean isNone() {
            return none;
        }
    }
}
