package org.sgal.solvers.internal.incremental.tree;

import gnu.trove.list.array.TIntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.sgal.solvers.internal.cholesky.ordering.Adjacency;
import org.sgal.solvers.internal.cholesky.ordering.MinimumDegree;

/**
 * Reorders the variables of the tree's top by constrained minimum degree, and groups them into cliques above the
 * subtrees that were kept (the orphans).
 */
final class CliqueBuilder {
    /**
     * The stages of the ordering. Variables that the next update is likely to touch come last. Among them the new ones
     * come first and calibration variables last, since a free direction is held at its last variable.
     */
    static final int EARLY = 0, NEW = 1, RECENT = 2, SHARED = 3;

    /** Passing one entry of an update to a parent takes about as long as this many flops of the dense kernel. */
    private static final double ENTRY_FLOPS = 8;
    /** A clique's bookkeeping takes about as long as this many flops. */
    private static final double CLIQUE_FLOPS = 1000;

    private final TIntArrayList from = new TIntArrayList();
    private final TIntArrayList to = new TIntArrayList();
    private int[] listedBy = {};
    private int[] members = {};
    private int count;

    /** The new cliques, children first. Each node's index must be its place in the list. */
    List<Clique> build(List<VariableNode> nodes, int[] stages, List<FactorTerm> terms, List<Clique> orphans) {
        int[] order = order(stages, terms, orphans);
        VariableNode[] ordered = new VariableNode[order.length];
        Clique[] cliques = new Clique[order.length];
        for (int k = 0; k < order.length; k++) {
            ordered[k] = nodes.get(order[k]);
            ordered[k].index = k;
            cliques[k] = new Clique();
        }
        for (FactorTerm term : terms) {
            cliques[first(term.nodes)].terms.add(term);
        }
        for (Clique orphan : orphans) {
            cliques[first(orphan.separator)].children.add(orphan);
        }
        if (listedBy.length < order.length) {
            listedBy = new int[2 * order.length];
            members = new int[2 * order.length];
        }
        Arrays.fill(listedBy, 0, order.length, -1);
        List<Clique> built = new ArrayList<>(order.length);
        for (int k = 0; k < order.length; k++) {
            findSeparator(cliques[k], k, ordered);
            Clique clique = amalgamate(cliques[k], ordered[k], built);
            if (clique.separator.length > 0) {
                cliques[clique.separator[0].index].children.add(clique);
            }
        }
        built.removeIf(clique -> clique.obsolete);
        built.sort(Comparator.comparingInt(clique -> clique.frontals.get(clique.frontals.size() - 1).index));
        return built;
    }

    private int[] order(int[] stages, List<FactorTerm> terms, List<Clique> orphans) {
        from.clearQuick();
        to.clearQuick();
        int next = stages.length;
        for (Clique orphan : orphans) {
            next = addClique(orphan.separator, next);
        }
        for (FactorTerm term : terms) {
            next = term.nodes.length > 2 ? addClique(term.nodes, next) : next;
        }
        for (FactorTerm term : terms) {
            if (term.nodes.length == 2) {
                from.add(term.nodes[0].index);
                to.add(term.nodes[1].index);
            }
        }
        return MinimumDegree.order(Adjacency.of(next, from.toArray(), to.toArray(), from.size()), stages);
    }

    private int addClique(VariableNode[] nodes, int name) {
        for (VariableNode node : nodes) {
            from.add(node.index);
            to.add(name);
        }
        return name + 1;
    }

    private void findSeparator(Clique clique, int k, VariableNode[] ordered) {
        count = 0;
        listedBy[k] = k;
        for (Clique child : clique.children) {
            list(child.separator, k);
        }
        for (FactorTerm term : clique.terms) {
            list(term.nodes, k);
        }
        Arrays.sort(members, 0, count);
        clique.separator = new VariableNode[count];
        for (int i = 0; i < count; i++) {
            clique.separator[i] = ordered[members[i]];
            clique.below += clique.separator[i].size();
        }
    }

    private void list(VariableNode[] nodes, int k) {
        for (VariableNode node : nodes) {
            if (listedBy[node.index] != k) {
                listedBy[node.index] = k;
                members[count++] = node.index;
            }
        }
    }

    /**
     * Supernode amalgamation: merges each new child whose stored zeros would cost less than its update matrix. Returns
     * the clique of the node.
     */
    private static Clique amalgamate(Clique own, VariableNode node, List<Clique> built) {
        Clique merged = null;
        int kept = 0, height = node.size() + own.below;
        for (int k = 0; k < own.children.size(); k++) {
            Clique child = own.children.get(k);
            double update = (double) child.below * child.below;
            if (child.panel.length > 0
                    || (double) child.width * (height - child.below) * (child.width + height + child.below)
                            > ENTRY_FLOPS * update + CLIQUE_FLOPS) {
                own.children.set(kept++, child);
                continue;
            }
            height += child.width;
            merged = merged == null ? child : absorb(merged, child);
        }
        own.children.subList(kept, own.children.size()).clear();
        own.frontals.add(node);
        own.width = node.size();
        if (merged == null) {
            built.add(own);
            return own;
        }
        merged.separator = own.separator;
        merged.below = own.below;
        return absorb(merged, own);
    }

    private static Clique absorb(Clique clique, Clique other) {
        clique.frontals.addAll(other.frontals);
        clique.terms.addAll(other.terms);
        clique.children.addAll(other.children);
        clique.width += other.width;
        other.obsolete = true;
        return clique;
    }

    private static int first(VariableNode[] nodes) {
        int first = Integer.MAX_VALUE;
        for (VariableNode node : nodes) {
            first = Math.min(first, node.index);
        }
        return first;
    }
}
