package org.sgal.solvers.internal.incremental.tree;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Role;

/**
 * The factored normal equations as a Bayes tree (Kaess et al. 2012, "iSAM2"). A change marks the cliques on the paths
 * from its variables to the root, and only those are eliminated again.
 */
public final class BayesTree {
    private final CliqueBuilder builder = new CliqueBuilder();
    private final FrontalMatrix front = new FrontalMatrix();
    private final ArrayPool pool = new ArrayPool();
    private final Set<Clique> roots = new LinkedHashSet<>();
    private final List<Clique> obsolete = new ArrayList<>();
    private final List<VariableNode> recent = new ArrayList<>();
    private final List<VariableNode> nodes = new ArrayList<>();
    private final Set<VariableNode> leaving = new HashSet<>();
    private final List<FactorTerm> newTerms = new ArrayList<>();
    private final List<FactorTerm> terms = new ArrayList<>();
    private final List<Clique> orphans = new ArrayList<>();
    private long version;
    /** The version at which the current update began. */
    private long updateStart;

    private int cliques, freeDirections, heldPivots, illConditioned;
    /** The sum of the roots' least costs, and of the costs of factors with no unknowns. */
    private final RunningSum minimumCost = new RunningSum();

    private boolean qr, mayLeaveQr;

    /** Counts the eliminations. */
    public long version() {
        return version;
    }

    /** The directions, other than the anchors', that nothing constrains. */
    public int freeDirections() {
        return freeDirections;
    }

    public int heldPivots() {
        return heldPivots;
    }

    /** The least cost of the linear model. */
    public double minimumCost() {
        return minimumCost.value();
    }

    /** Whether changes wait for an elimination. Until then, the cliques still solve the earlier system. */
    public boolean isOutdated() {
        return !obsolete.isEmpty();
    }

    public boolean usesQr() {
        return qr;
    }

    /** Marks all cliques, to be eliminated by QR from now on. */
    public void switchToQr() {
        qr = true;
        mayLeaveQr = false;
        markAll();
    }

    private void markAll() {
        ArrayDeque<Clique> pending = new ArrayDeque<>(roots);
        while (!pending.isEmpty()) {
            mark(pending.getFirst());
            pending.addAll(pending.removeFirst().children);
        }
    }

    public void add(VariableNode node) {
        node.addedAt = version;
        if (node.size() > 0) {
            recent.add(node);
        }
    }

    public void remove(VariableNode node) {
        leaving.add(node);
        recent.removeIf(node::equals);
        mark(node.clique);
    }

    public void add(FactorTerm term) {
        minimumCost.add(term.nodes.length == 0 ? term.cost : 0);
        if (term.nodes.length > 0 && term.clique == null) {
            newTerms.add(term);
        }
        for (VariableNode node : term.nodes) {
            recent.add(node);
            mark(node.clique);
        }
    }

    public void remove(FactorTerm term) {
        minimumCost.add(term.nodes.length == 0 ? -term.cost : 0);
        mark(term.clique);
    }

    /** Call after a factor was relinearized. */
    public void change(FactorTerm term) {
        mark(term.clique);
    }

    /** Call after a variable's linearization point or its held components have changed. */
    public void change(VariableNode node) {
        mark(node.clique);
    }

    /** Forgets which variables the last update touched. */
    public void endUpdate() {
        updateStart = version;
        recent.clear();
    }

    /** Eliminates what has changed, and returns the new cliques with the children first. */
    public List<Clique> eliminate() {
        // Cholesky and QR cannot share a tree. So return to the faster one only when all cliques change anyway.
        qr &= cliques == 0 || illConditioned > 0 || obsolete.size() < cliques || !mayLeaveQr;
        List<Clique> built = eliminateMarked();
        if (!qr && illConditioned > 0) {
            switchToQr();
            built = eliminateMarked();
        }
        mayLeaveQr = true;
        return built;
    }

    private List<Clique> eliminateMarked() {
        if (obsolete.isEmpty() && newTerms.isEmpty() && recent.stream().allMatch(node -> node.clique != null)) {
            leaving.clear();
            return List.of();
        }
        version++;
        dismantle();
        int[] stages = new int[nodes.size()];
        for (VariableNode node : recent) {
            if (isListed(node)) {
                stages[node.index] = stage(node);
            }
        }
        List<Clique> built = builder.build(nodes, stages, terms, orphans);
        for (Clique clique : built) {
            for (VariableNode node : clique.frontals) {
                node.clique = clique;
            }
            for (FactorTerm term : clique.terms) {
                term.clique = clique;
            }
            for (Clique child : clique.children) {
                child.parent = clique;
            }
            if (qr) {
                FrontalQr.eliminate(clique, pool);
            } else {
                front.eliminate(clique, pool);
            }
            clique.byQr = qr;
            clique.sumMinimumCost();
            Pivots.examine(clique);
            count(clique, 1);
        }
        nodes.clear();
        terms.clear();
        orphans.clear();
        return built;
    }

    private void count(Clique clique, int sign) {
        cliques += sign;
        freeDirections += sign * clique.freeDirections;
        heldPivots += sign * clique.held;
        illConditioned += clique.illConditioned ? sign : 0;
        if (clique.below == 0 && (sign > 0 ? roots.add(clique) : roots.remove(clique))) {
            minimumCost.add(sign * clique.minimumCost);
        }
    }

    /** Lists the variables and factors of the marked cliques, and the subtrees below them. */
    private void dismantle() {
        for (Clique clique : obsolete) {
            for (VariableNode node : clique.frontals) {
                list(node);
            }
            for (FactorTerm term : clique.terms) {
                list(term);
            }
            for (Clique child : clique.children) {
                if (!child.obsolete) {
                    orphans.add(child);
                }
            }
            count(clique, -1);
            pool.give(clique.panel);
            pool.give(clique.update);
        }
        for (VariableNode node : recent) {
            if (node.clique == null && !isListed(node)) {
                list(node);
            }
        }
        for (FactorTerm term : newTerms) {
            list(term);
        }
        obsolete.clear();
        newTerms.clear();
        leaving.clear();
    }

    private void list(VariableNode node) {
        node.clique = null;
        if (leaving.isEmpty() || !leaving.contains(node)) {
            node.index = nodes.size();
            nodes.add(node);
        }
    }

    private void list(FactorTerm term) {
        term.clique = null;
        if (term.live) {
            terms.add(term);
        }
    }

    private boolean isListed(VariableNode node) {
        return node.index < nodes.size() && nodes.get(node.index).equals(node);
    }

    private void mark(@Nullable Clique start) {
        for (Clique clique = start; clique != null && !clique.obsolete; clique = clique.parent) {
            clique.obsolete = true;
            obsolete.add(clique);
        }
    }

    /** Landmarks come early: there are many, and together at the root they would make it dense. */
    private int stage(VariableNode node) {
        if (node.kind.role() == Role.LANDMARK) {
            return CliqueBuilder.EARLY;
        }
        return node.addedAt >= updateStart
                ? CliqueBuilder.NEW
                : node.isState() ? CliqueBuilder.RECENT : CliqueBuilder.SHARED;
    }
}
