package org.sgal.solvers.internal.cholesky.symbolic;

import static org.sgal.solvers.internal.cholesky.ordering.EliminationTree.NONE;

import org.sgal.solvers.internal.cholesky.ordering.Adjacency;
import org.sgal.solvers.internal.cholesky.ordering.EliminationTree;

/**
 * Relaxed supernodes: groups of blocks whose columns share one row list. A child is amalgamated with its parent when
 * the explicit zeros cost less than a separate supernode. Supernodes are numbered in postorder.
 */
final class Supernodes {
    // Costs in units of one floating-point operation of a dense kernel.
    private static final double COST_PER_SUPERNODE = 800;
    private static final double COST_PER_UPDATED_ENTRY = 8;
    private static final double COST_PER_STORED_ENTRY = 30;

    /** The blocks in their final order. */
    final int[] blocks;
    /** Supernode s has the blocks from start[s] to start[s + 1]. */
    final int[] start;

    final int[] parent;
    /** The scalar rows under each supernode's diagonal block. */
    final int[] below;

    Supernodes(EliminationTree tree) {
        int nodes = tree.block.length;
        boolean[] joinsParent = new boolean[nodes];
        int count = amalgamate(tree, joinsParent);

        int[] group = new int[nodes];
        int[] groupParent = new int[count];
        int[] groupBelow = new int[count];
        for (int v = nodes - 1, next = count; v >= 0; v--) {
            int above = tree.parent[v] == NONE ? NONE : group[tree.parent[v]];
            if (joinsParent[v]) {
                group[v] = above;
            } else {
                group[v] = --next;
                groupParent[next] = above;
                groupBelow[next] = tree.below[v];
            }
        }
        // The groups are in the order of their top nodes, which is a postorder already.
        parent = groupParent;
        below = groupBelow;
        start = new int[count + 1];
        for (int v = 0; v < nodes; v++) {
            start[group[v]]++;
        }
        for (int s = 0; s < count; s++) {
            start[s + 1] += start[s];
        }
        blocks = new int[nodes];
        for (int v = nodes - 1; v >= 0; v--) {
            blocks[--start[group[v]]] = tree.block[v];
        }
    }

    int count() {
        return parent.length;
    }

    private static int amalgamate(EliminationTree tree, boolean[] joinsParent) {
        int nodes = joinsParent.length;
        int[] firstChild = Adjacency.filled(nodes, NONE);
        int[] sibling = new int[nodes];
        int[] width = tree.width.clone();
        int count = nodes;
        for (int v = 0; v < nodes; v++) {
            for (int child = firstChild[v]; child != NONE; child = sibling[child]) {
                if (paysToMerge(width[child], tree.below[child], width[v], tree.below[v])) {
                    joinsParent[child] = true;
                    width[v] += width[child];
                    count--;
                }
            }
            int parent = tree.parent[v];
            if (parent != NONE) {
                // The child with the most rows adds the fewest zeros, so it is tried first.
                int first = firstChild[parent];
                if (first == NONE || tree.below[v] >= tree.below[first]) {
                    sibling[v] = first;
                    firstChild[parent] = v;
                } else {
                    sibling[v] = sibling[first];
                    sibling[first] = v;
                }
            }
        }
        return count;
    }

    private static boolean paysToMerge(double childWidth, double childBelow, double width, double below) {
        double zeroRows = width + below - childBelow;
        double addedFlops = childWidth * zeroRows * (width + below + childBelow + childWidth);
        double addedEntries = childWidth * (zeroRows + Math.min(width, childWidth));
        double saved = COST_PER_SUPERNODE + COST_PER_UPDATED_ENTRY * childBelow * childBelow / 2;
        return zeroRows == 0 || addedFlops + COST_PER_STORED_ENTRY * addedEntries < saved;
    }
}
