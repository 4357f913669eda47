package org.sgal.solvers.internal.cholesky.ordering;

import java.util.Arrays;

/**
 * The elimination tree of the nonempty blocks, with the factor's column counts. Nodes are numbered in postorder. Time
 * and memory are nearly linear in the size of the graph, whatever the fill.
 */
public final class EliminationTree {
    public static final int NONE = -1;

    /** The block of each node. */
    public final int[] block;
    /** The parent of each node, or NONE. */
    public final int[] parent;
    /** The scalar columns of each node. */
    public final int[] width;
    /** The scalar rows under each node's diagonal block. */
    public final int[] below;

    /** Eliminates the blocks in {@code order}, and then those that it leaves out. */
    public EliminationTree(Adjacency graph, int[] sizes, int[] order) {
        int[] sequence = complete(order, sizes);
        int nodes = sequence.length;
        int[] unsorted = parents(graph, sequence);
        int[] rank = postorderRanks(unsorted);
        block = new int[nodes];
        parent = new int[nodes];
        width = new int[nodes];
        for (int v = 0; v < nodes; v++) {
            block[rank[v]] = sequence[v];
            parent[rank[v]] = unsorted[v] == NONE ? NONE : rank[unsorted[v]];
            width[rank[v]] = sizes[sequence[v]];
        }
        below = countRows(graph);
    }

    /** The sum of the squared column lengths, which is the usual count of a Cholesky factorization's operations. */
    public double flops() {
        double flops = 0;
        for (int v = 0; v < block.length; v++) {
            flops += flops(width[v], below[v]);
        }
        return flops;
    }

    public static double flops(double width, double below) {
        return width * (below * (below + width + 1) + (width + 1) * (2 * width + 1) / 6);
    }

    /** Each node's place in a postorder of a forest whose parents come after their children. */
    static int[] postorderRanks(int[] parent) {
        int[] subtree = new int[parent.length];
        for (int v = 0; v < parent.length; v++) {
            subtree[v]++;
            if (parent[v] != NONE) {
                subtree[parent[v]] += subtree[v];
            }
        }
        int[] rank = new int[parent.length];
        int rootsEnd = parent.length;
        for (int v = parent.length - 1; v >= 0; v--) {
            // From here on, subtree[v] is the end of the places still free for v's children.
            if (parent[v] == NONE) {
                rank[v] = rootsEnd - 1;
                rootsEnd -= subtree[v];
            } else {
                rank[v] = subtree[parent[v]] - 1;
                subtree[parent[v]] -= subtree[v];
            }
            subtree[v] = rank[v];
        }
        return rank;
    }

    private static int[] complete(int[] order, int[] sizes) {
        boolean[] listed = new boolean[sizes.length];
        int[] sequence = new int[sizes.length];
        int count = 0;
        for (int block : order) {
            listed[block] = true;
            if (sizes[block] > 0) {
                sequence[count++] = block;
            }
        }
        for (int block = 0; block < sizes.length; block++) {
            if (!listed[block] && sizes[block] > 0) {
                sequence[count++] = block;
            }
        }
        return count == sizes.length ? sequence : Arrays.copyOf(sequence, count);
    }

    private static int[] nodesOf(int[] sequence, int blocks) {
        int[] node = Adjacency.filled(blocks, NONE);
        for (int v = 0; v < sequence.length; v++) {
            node[sequence[v]] = v;
        }
        return node;
    }

    private static int[] parents(Adjacency graph, int[] sequence) {
        int[] nodeOf = nodesOf(sequence, graph.nodes());
        int[] parent = Adjacency.filled(sequence.length, NONE);
        int[] shortcut = Adjacency.filled(sequence.length, NONE);
        for (int v = 0; v < sequence.length; v++) {
            for (int e = graph.start[sequence[v]], end = graph.start[sequence[v] + 1]; e < end; e++) {
                int u = nodeOf[graph.neighbours[e]];
                while (u != NONE && u < v) {
                    int above = shortcut[u];
                    shortcut[u] = v;
                    if (above == NONE) {
                        parent[u] = v;
                    }
                    u = above;
                }
            }
        }
        return parent;
    }

    /**
     * Column counts from row subtrees (Gilbert, Ng and Peyton). A row of the factor covers the tree paths from its
     * neighbours up to itself. Its width is added where each path begins and subtracted at the least common ancestor
     * with the previous path, so sums over subtrees count every row once.
     */
    private int[] countRows(Adjacency graph) {
        int nodes = block.length;
        int[] nodeOf = nodesOf(block, graph.nodes());
        int[] rows = new int[nodes];
        int[] lastNeighbour = Adjacency.filled(nodes, NONE);
        int[] finishedInto = Adjacency.filled(nodes, NONE);
        for (int v = 0; v < nodes; v++) {
            for (int e = graph.start[block[v]], end = graph.start[block[v] + 1]; e < end; e++) {
                int row = nodeOf[graph.neighbours[e]];
                if (row > v) {
                    int last = lastNeighbour[row];
                    rows[v] += width[row];
                    rows[last == NONE ? row : unfinishedAncestor(finishedInto, last)] -= width[row];
                    lastNeighbour[row] = v;
                }
            }
            finishedInto[v] = parent[v];
            if (parent[v] != NONE) {
                rows[parent[v]] += rows[v];
            }
        }
        return rows;
    }

    private static int unfinishedAncestor(int[] finishedInto, int node) {
        int top = node;
        while (finishedInto[top] != NONE) {
            top = finishedInto[top];
        }
        for (int v = node; v != top; ) {
            int above = finishedInto[v];
            finishedInto[v] = top;
            v = above;
        }
        return top;
    }
}
