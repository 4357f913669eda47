package org.sgal.solvers.internal.cholesky.ordering;

import java.util.Arrays;

/**
 * Approximate minimum degree ordering (Amestoy, Davis and Duff) on the quotient graph. Eliminating a node joins its
 * neighbours into a clique (the paper's element), stored as a list of members at that node's index. Indistinguishable
 * nodes merge into a supervariable and are eliminated together.
 */
public final class MinimumDegree {
    private static final int NONE = -1;
    /** Below 1, so that among nodes that add no fill the smaller degree still goes first. */
    private static final double CLIQUE_DISCOUNT = 0.7;

    private final int nodes;
    /** The nodes to order. The others stand for cliques from the start. */
    private final int variables;

    private final int[] stage;
    private int currentStage = -1;
    /** Holds all lists. A live node lists its cliques and then its plain neighbours; a clique lists its members. */
    private int[] pool;

    private int poolEnd;
    private final int[] listStart;
    private final int[] listLength;
    private final int[] cliqueCount;
    /** The size of a supervariable; 0 once it is eliminated, negative while it is in the newest clique. */
    private final int[] weight;
    /** For a node, a bound on the weight of its neighbours. For a clique its weight, or NONE once it is absorbed. */
    private final int[] degree;
    /** The external degree of each clique that overlaps the newest one. */
    private final int[] outside;

    private final int[] outsideOf;
    private final int[] nextMerged;
    private final int[] lastMerged;
    private final int[] hash;
    private final int[] hashHead;
    private final int[] hashNext;
    private final int[] listedBy;
    private int comparison;
    private final BucketQueue queue;
    private final int[] order;
    private int ordered;

    private MinimumDegree(Adjacency graph, int[] stage) {
        this.stage = stage;
        variables = stage.length;
        nodes = graph.nodes();
        poolEnd = graph.start[nodes];
        pool = Arrays.copyOf(graph.neighbours, 2 * poolEnd + nodes);
        listStart = Arrays.copyOf(graph.start, nodes);
        listLength = new int[nodes];
        cliqueCount = new int[nodes];
        weight = Adjacency.filled(nodes, 1);
        degree = new int[nodes];
        outside = new int[nodes];
        outsideOf = Adjacency.filled(nodes, NONE);
        nextMerged = Adjacency.filled(nodes, NONE);
        lastMerged = new int[nodes];
        hash = new int[nodes];
        hashHead = Adjacency.filled(Integer.highestOneBit(nodes + 1), NONE);
        hashNext = new int[nodes];
        listedBy = new int[nodes];
        queue = new BucketQueue(nodes, 2 * nodes + 1);
        order = new int[variables];
        for (int v = nodes - 1; v >= 0; v--) {
            listLength[v] = graph.degree(v);
            degree[v] = listLength[v];
            lastMerged[v] = v;
        }
        if (variables < nodes) {
            adoptCliques();
        }
    }

    private void adoptCliques() {
        Arrays.fill(weight, variables, nodes, 0);
        for (int v = 0; v < variables; v++) {
            listedBy[v] = ++comparison;
            degree[v] = 0;
            for (int at = listStart[v]; at < listStart[v] + listLength[v]; at++) {
                int entry = pool[at];
                boolean clique = entry >= variables;
                cliqueCount[v] += clique ? 1 : 0;
                for (int k = clique ? listStart[entry] : at, end = clique ? k + listLength[entry] : at + 1;
                        k < end;
                        k++) {
                    degree[v] += listedBy[pool[k]] == comparison ? 0 : 1;
                    listedBy[pool[k]] = comparison;
                }
            }
        }
    }

    /** The nodes in the order of their elimination. */
    public static int[] order(Adjacency graph) {
        return order(graph, new int[graph.nodes()]);
    }

    /** A constrained ordering: the nodes of stage 0 first, then those of stage 1, and so on. Nodes past the last
     * entry of the stages are not ordered: each joins its neighbours into a clique, and comes first in their lists. */
    public static int[] order(Adjacency graph, int[] stage) {
        MinimumDegree state = new MinimumDegree(graph, stage);
        while (state.ordered < state.variables) {
            if (state.queue.isEmpty()) {
                state.beginStage();
            } else {
                state.eliminate(state.queue.removeLowest());
            }
        }
        return state.order;
    }

    private void beginStage() {
        currentStage++;
        for (int v = variables - 1; v >= 0; v--) {
            if (stage[v] == currentStage && weight[v] > 0) {
                queue.add(v, score(v, 0));
            }
        }
    }

    private void eliminate(int pivot) {
        emit(pivot);
        formClique(pivot);
        int first = listStart[pivot];
        int end = poolEnd;
        for (int at = first; at < end; at++) {
            measureCliques(pool[at], pivot);
        }
        for (int at = first; at < end; at++) {
            prune(pool[at], pivot);
        }
        for (int at = first; at < end; at++) {
            mergeTwins(pool[at]);
        }
        requeue(pivot);
    }

    private void emit(int node) {
        for (int v = node; v != NONE; v = nextMerged[v]) {
            order[ordered++] = v;
        }
        weight[node] = 0;
    }

    /** Lists the pivot's live neighbours at the end of the pool. Its older cliques are absorbed. */
    private void formClique(int pivot) {
        if (pool.length - poolEnd < nodes - ordered) {
            compact();
        }
        int first = poolEnd;
        int cliquesEnd = listStart[pivot] + cliqueCount[pivot];
        for (int at = listStart[pivot]; at < cliquesEnd; at++) {
            int clique = pool[at];
            enlist(listStart[clique], listStart[clique] + listLength[clique]);
            absorb(clique);
        }
        enlist(cliquesEnd, listStart[pivot] + listLength[pivot]);
        listStart[pivot] = first;
    }

    private void enlist(int from, int to) {
        for (int at = from; at < to; at++) {
            int v = pool[at];
            if (weight[v] > 0) {
                weight[v] = -weight[v];
                pool[poolEnd++] = v;
                if (stage[v] == currentStage) {
                    queue.remove(v);
                }
            }
        }
    }

    private void absorb(int clique) {
        degree[clique] = NONE;
        listLength[clique] = 0;
    }

    private void compact() {
        int[] fresh = new int[pool.length + nodes];
        poolEnd = 0;
        for (int v = 0; v < nodes; v++) {
            System.arraycopy(pool, listStart[v], fresh, poolEnd, listLength[v]);
            listStart[v] = poolEnd;
            poolEnd += listLength[v];
        }
        pool = fresh;
    }

    private void measureCliques(int member, int pivot) {
        for (int at = listStart[member], end = at + cliqueCount[member]; at < end; at++) {
            int clique = pool[at];
            if (outsideOf[clique] != pivot) {
                outsideOf[clique] = pivot;
                outside[clique] = degree[clique];
            }
            outside[clique] += weight[member];
        }
    }

    /** Prunes from a member's list what the new clique covers, and bounds the member's external degree. */
    private void prune(int member, int pivot) {
        int first = listStart[member];
        int cliquesEnd = first + cliqueCount[member];
        int kept = first;
        long beyond = 0;
        int sum = 0;
        for (int at = first; at < cliquesEnd; at++) {
            int clique = pool[at];
            if (outside[clique] > 0) {
                beyond += outside[clique];
                sum += clique;
                pool[kept++] = clique;
            } else {
                absorb(clique);
            }
        }
        int keptCliquesEnd = kept;
        for (int at = cliquesEnd, end = first + listLength[member]; at < end; at++) {
            int v = pool[at];
            if (weight[v] > 0) {
                beyond += weight[v];
                sum += v;
                pool[kept++] = v;
            }
        }
        if (beyond == 0 && stage[member] <= currentStage) {
            // Mass elimination: with no neighbour outside the clique, it follows the pivot without fill.
            emit(member);
            listLength[member] = 0;
            return;
        }
        // There is room: the list has lost the pivot or one of the pivot's cliques.
        pool[kept] = pool[keptCliquesEnd];
        pool[keptCliquesEnd] = pivot;
        cliqueCount[member] = keptCliquesEnd - first + 1;
        listLength[member] = kept - first + 1;
        degree[member] = (int) Math.min(degree[member], beyond);
        hash[member] = sum & (hashHead.length - 1);
        hashNext[member] = hashHead[hash[member]];
        hashHead[hash[member]] = member;
    }

    /** Supervariable detection: merges the nodes with equal lists in a member's hash bucket. */
    private void mergeTwins(int member) {
        if (weight[member] == 0) {
            return;
        }
        int head = hashHead[hash[member]];
        hashHead[hash[member]] = NONE;
        for (int v = head; v != NONE && hashNext[v] != NONE; v = hashNext[v]) {
            comparison++;
            for (int at = listStart[v], end = at + listLength[v]; at < end; at++) {
                listedBy[pool[at]] = comparison;
            }
            int previous = v;
            for (int other = hashNext[v]; other != NONE; other = hashNext[other]) {
                if (listLength[other] == listLength[v] && stage[other] == stage[v] && isAllListed(other)) {
                    weight[v] += weight[other];
                    weight[other] = 0;
                    listLength[other] = 0;
                    nextMerged[lastMerged[v]] = other;
                    lastMerged[v] = lastMerged[other];
                    hashNext[previous] = hashNext[other];
                } else {
                    previous = other;
                }
            }
        }
    }

    private boolean isAllListed(int node) {
        for (int at = listStart[node], end = at + listLength[node]; at < end; at++) {
            if (listedBy[pool[at]] != comparison) {
                return false;
            }
        }
        return true;
    }

    private void requeue(int pivot) {
        int first = listStart[pivot];
        int kept = first;
        int cliqueWeight = 0;
        for (int at = first; at < poolEnd; at++) {
            int v = pool[at];
            if (weight[v] != 0) {
                weight[v] = -weight[v];
                cliqueWeight += weight[v];
                pool[kept++] = v;
            }
        }
        poolEnd = kept;
        listLength[pivot] = kept - first;
        degree[pivot] = cliqueWeight;
        for (int at = first; at < kept; at++) {
            int v = pool[at];
            degree[v] = Math.min(degree[v] + cliqueWeight, variables - ordered) - weight[v];
            if (stage[v] == currentStage) {
                queue.add(v, score(v, cliqueWeight - weight[v]));
            }
        }
    }

    /**
     * Approximate minimum mean fill (Rothberg and Eisenstat): neighbours that share a clique add no fill, and a
     * supervariable's fill is divided among its nodes. On meshes this halves the flops of minimum degree.
     */
    private int score(int node, double neighboursInClique) {
        double fill = (double) degree[node] * degree[node] - CLIQUE_DISCOUNT * neighboursInClique * neighboursInClique;
        return (int) (2 * Math.sqrt(fill / Math.sqrt(weight[node])));
    }
}
