package org.sgal.solvers.internal.incremental;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sgal.solvers.internal.variable.Masks;

/** The factored normal equations. A change marks the cliques from its variables to the root, and only those are redone. */
final class CliqueTree {
    private final CliqueBuilder builder = new CliqueBuilder();
    private final FrontalMatrix front = new FrontalMatrix();
    private final List<Clique> obsolete = new ArrayList<>();
    private final List<Node> recent = new ArrayList<>();
    private final List<Node> nodes = new ArrayList<>();
    private final Set<Node> leaving = new HashSet<>();
    private final List<Term> newTerms = new ArrayList<>();
    private final List<Term> terms = new ArrayList<>();
    private final List<Clique> orphans = new ArrayList<>();
    private long version;
    /** The version at which the update at hand began. */
    private long updateStart;

    private int freeDirections;

    /** Counts the eliminations. */
    long version() {
        return version;
    }

    /** The directions, other than the anchors', that nothing constrains. */
    int freeDirections() {
        return freeDirections;
    }

    void add(Node node) {
        node.addedAt = version;
        if (node.size() > 0) {
            recent.add(node);
        }
    }

    void remove(Node node) {
        leaving.add(node);
        recent.removeIf(node::equals);
        mark(node.clique);
    }

    void add(Term term) {
        if (term.nodes.length > 0 && term.clique == null) {
            newTerms.add(term);
        }
        for (Node node : term.nodes) {
            recent.add(node);
            mark(node.clique);
        }
    }

    /** After a factor was linearized again or removed. */
    void change(Term term) {
        mark(term.clique);
    }

    /** After a variable's point or its anchoring has changed. */
    void change(Node node) {
        mark(node.clique);
    }

    /** Forgets which variables the last update touched. */
    void endUpdate() {
        updateStart = version;
        recent.clear();
    }

    /** Eliminates what has changed, and returns the new cliques with the children first. */
    List<Clique> eliminate() {
        if (obsolete.isEmpty() && newTerms.isEmpty() && recent.stream().allMatch(node -> node.clique != null)) {
            leaving.clear();
            return List.of();
        }
        version++;
        dismantle();
        int[] stages = new int[nodes.size()];
        for (Node node : recent) {
            if (isListed(node)) {
                stages[node.index] = stage(node);
            }
        }
        List<Clique> built = builder.build(nodes, stages, terms, orphans);
        for (Clique clique : built) {
            for (Node node : clique.frontals) {
                node.clique = clique;
            }
            for (Term term : clique.terms) {
                term.clique = clique;
            }
            for (Clique child : clique.children) {
                child.parent = clique;
            }
            front.eliminate(clique);
            freeDirections += clique.freeDirections;
        }
        nodes.clear();
        terms.clear();
        orphans.clear();
        return built;
    }

    /** Lists the variables and factors of the marked cliques, and the subtrees below them. */
    private void dismantle() {
        for (Clique clique : obsolete) {
            for (Node node : clique.frontals) {
                list(node);
            }
            for (Term term : clique.terms) {
                list(term);
            }
            for (Clique child : clique.children) {
                if (!child.obsolete) {
                    orphans.add(child);
                }
            }
            freeDirections -= clique.freeDirections;
            front.recycle(clique);
        }
        for (Node node : recent) {
            if (node.clique == null && !isListed(node)) {
                list(node);
            }
        }
        for (Term term : newTerms) {
            list(term);
        }
        obsolete.clear();
        newTerms.clear();
        leaving.clear();
    }

    private void list(Node node) {
        node.clique = null;
        if (leaving.isEmpty() || !leaving.contains(node)) {
            node.index = nodes.size();
            nodes.add(node);
        }
    }

    private void list(Term term) {
        term.clique = null;
        if (term.live) {
            terms.add(term);
        }
    }

    private boolean isListed(Node node) {
        return node.index < nodes.size() && nodes.get(node.index).equals(node);
    }

    private void mark(@Nullable Clique start) {
        for (Clique clique = start; clique != null && !clique.obsolete; clique = clique.parent) {
            clique.obsolete = true;
            obsolete.add(clique);
        }
    }

    /** Landmarks come early: there are many, and together at the root they would make it dense. */
    private int stage(Node node) {
        if (node.kind.isFrame() && Masks.covers(Masks.POSITION, node.kind.components())) {
            return CliqueBuilder.EARLY;
        }
        return node.addedAt >= updateStart
                ? CliqueBuilder.NEW
                : Timeline.isBody(node.kind) ? CliqueBuilder.RECENT : CliqueBuilder.SHARED;
    }
}
