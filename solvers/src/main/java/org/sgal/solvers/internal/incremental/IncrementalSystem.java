package org.sgal.solvers.internal.incremental;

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
import org.sgal.solvers.internal.variable.Workspace;

/** The variables and factors, and the iteration that keeps their estimates at the optimum. A change is all or nothing. */
final class IncrementalSystem {
    /** Gauss–Newton may rise on the way into a curved valley, so the first steps are taken whole. */
    private static final int WHOLE_STEPS = 2;

    private static final int MAX_HALVINGS = 6;

    final Linearizer linearizer = new Linearizer();
    final CliqueTree tree = new CliqueTree();

    private final Map<Long, Node> nodes = new LinkedHashMap<>();
    private final Set<Term> terms = new LinkedHashSet<>();
    private final Map<Long, Term> byHandle = new HashMap<>();
    private final BackSubstitution substitution = new BackSubstitution();
    private final LinearizationMonitor monitor = new LinearizationMonitor(linearizer);
    private final Gauge gauge = new Gauge();
    private final int maxIterations;
    /** The points from before the change at hand. */
    private final Map<Node, double[]> journal = new LinkedHashMap<>();

    /**
     * What a change did.
     *
     * @param unsettled the factor whose linearization still misses, if the iterations ran out
     * @param free the directions that it has newly held
     */
    record Progress(int iterations, int eliminated, Optional<Term> unsettled, FreeDirections free) {
        /** With the work of a later change added, if there was one. */
        Progress then(Optional<Progress> later) {
            return later.map(next -> new Progress(
                            iterations + next.iterations, eliminated + next.eliminated, next.unsettled, free))
                    .orElse(this);
        }
    }

    /**
     * Variables and factors that come or go together.
     *
     * @param loosens whether it may split a part, set one afloat or take its anchor
     */
    record Change(
            List<Node> newNodes, List<Term> newTerms, List<Node> oldNodes, List<Term> oldTerms, boolean loosens) {}

    IncrementalSystem(int maxIterations) {
        this.maxIterations = maxIterations;
    }

    Collection<Node> nodes() {
        return nodes.values();
    }

    Collection<Term> terms() {
        return terms;
    }

    @Nullable
    Node find(long id) {
        return nodes.get(id);
    }

    @Nullable
    Term term(long handle) {
        return byHandle.get(handle);
    }

    Object estimate(Node node) {
        return node.valueAfter(substitution.exactDelta(node, tree.version()), linearizer.workspace);
    }

    /** Makes the change and solves. If a factor throws or a new one is not finite, all is as before. */
    Progress apply(Change change) {
        for (Term term : change.newTerms()) {
            if (!linearizer.linearize(term)) {
                throw linearizer.notFinite(term);
            }
        }
        try {
            FreeDirections free = new FreeDirections();
            List<Node> anchors = edit(change);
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
    private List<Node> edit(Change change) {
        if (change.loosens()) {
            gauge.invalidate();
        }
        for (Term term : change.oldTerms()) {
            unlink(term);
        }
        for (Node node : change.oldNodes()) {
            nodes.remove(node.key.id());
            monitor.countUnknowns(-node.size());
            tree.remove(node);
        }
        for (Node node : change.newNodes()) {
            nodes.put(node.key.id(), node);
            monitor.countUnknowns(node.size());
            tree.add(node);
            gauge.add(node);
        }
        for (Term term : change.newTerms()) {
            link(term);
        }
        List<Node> touched = gauge.settle(nodes(), terms, change.newTerms());
        touched.forEach(tree::change);
        return touched.stream().filter(node -> node.anchored != 0).distinct().toList();
    }

    /** Anchors, and variables with no factor left, stay at their linearization points. So those must be the estimates. */
    private void hold(List<Node> anchors, Change change) {
        Set<Node> held = new LinkedHashSet<>(anchors);
        for (Term term : change.oldTerms()) {
            for (Node node : term.nodes) {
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

    private void link(Term term) {
        term.live = true;
        terms.add(term);
        if (term.handle != Term.NO_HANDLE) {
            byHandle.put(term.handle, term);
        }
        for (Node node : term.arguments) {
            if (node.terms.isEmpty() || !node.terms.get(node.terms.size() - 1).equals(term)) {
                node.terms.add(term);
                node.count(term, 1);
            }
        }
        tree.add(term);
        monitor.add(term);
        gauge.add(term);
    }

    private void unlink(Term term) {
        term.live = false;
        terms.remove(term);
        byHandle.remove(term.handle);
        for (Node node : term.arguments) {
            if (node.terms.remove(term)) {
                node.count(term, -1);
            }
        }
        tree.change(term);
        monitor.remove(term);
    }

    private void undo(Change change) {
        Set<Term> moved = new LinkedHashSet<>(change.oldTerms());
        journal.forEach((node, point) -> {
            node.moveTo(point);
            tree.change(node);
            moved.addAll(node.terms);
        });
        for (Term term : moved) {
            linearizer.linearize(term);
            tree.change(term);
            monitor.reset(term);
        }
        substitution.propagate(tree.eliminate(), monitor.movedThreshold());
        edit(new Change(change.oldNodes(), change.oldTerms(), change.newNodes(), change.newTerms(), true));
        substitution.propagate(tree.eliminate(), monitor.movedThreshold());
    }

    private Progress iterate(FreeDirections free) {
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
            monitor.check(substitution.propagate(built, monitor.movedThreshold()));
            List<Node> stale = monitor.select(terms, iteration > WHOLE_STEPS);
            if (stale.isEmpty() || iteration == maxIterations) {
                Optional<Term> unsettled = stale.isEmpty() ? Optional.empty() : monitor.worst();
                if (tree.freeDirections() > freeBefore) {
                    singular.forEach(free::add);
                }
                return new Progress(iteration, eliminated, unsettled, free);
            }
            relinearize(stale, node -> node.delta, iteration > WHOLE_STEPS);

            gauge.settle(nodes(), terms, List.of()).forEach(tree::change);
        }
    }

    /** Moves linearization points by their steps, or less where a factor is not finite there or the cost must fall. */
    private void relinearize(List<Node> moving, Function<Node, double[]> steps, boolean mustDescend) {
        Map<Node, Move> moves = new LinkedHashMap<>();
        Set<Term> affected = new LinkedHashSet<>();
        for (Node node : moving) {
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
            for (Term term : halvings == 0 ? affected : termsOf(trying)) {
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
        for (Node node : moving) {
            Arrays.fill(node.delta, 0);
            Arrays.fill(node.passedDelta, 0);
            Arrays.fill(node.checkedDelta, 0);
            tree.change(node);
        }
        for (Term term : affected) {
            tree.change(term);
            monitor.reset(term);
            gauge.change(term);
        }
    }

    private static Set<Term> termsOf(Collection<Move> moves) {
        Set<Term> terms = new LinkedHashSet<>();
        moves.forEach(move -> terms.addAll(move.node.terms));
        return terms;
    }

    private static double cost(Set<Term> terms) {
        double sum = 0;
        for (Term term : terms) {
            sum += term.cost;
        }
        return sum;
    }

    /** A step from a linearization point that may be shortened. */
    private static final class Move {
        final Node node;
        final double[] origin;
        final double[] step;
        private boolean none;

        Move(Node node, double[] step) {
            this.node = node;
            this.step = step;
            origin = node.point;
        }

        void take(double share, Workspace workspace) {
            for (int k = 0; k < step.length; k++) {
                step[k] = share == 0 ? 0 : share * step[k];
            }
            none |= share == 0;
            node.point = origin;
            node.moveTo(node.pointAfter(step, workspace));
        }

        boolean isNone() {
            return none;
        }
    }
}
