package org.sgal.solvers.internal.cholesky.ordering;

import java.util.SplittableRandom;

/** A level of graph coarsening. Weights count the nodes and edges of the finest graph. */
final class WeightedGraph {
    private static final int NONE = -1;

    final Adjacency links;
    final int[] nodeWeight;
    final int totalWeight;
    private final int[] edgeWeight;

    private WeightedGraph(Adjacency links, int[] nodeWeight, int[] edgeWeight, int totalWeight) {
        this.links = links;
        this.nodeWeight = nodeWeight;
        this.edgeWeight = edgeWeight;
        this.totalWeight = totalWeight;
    }

    static WeightedGraph of(Adjacency graph) {
        int nodes = graph.nodes();
        return new WeightedGraph(graph, Adjacency.filled(nodes, 1), Adjacency.filled(graph.start[nodes], 1), nodes);
    }

    int nodes() {
        return nodeWeight.length;
    }

    /** Contracts a heavy-edge matching, and writes each node's coarse index to {@code coarseOf}. */
    WeightedGraph coarsen(int[] coarseOf, int heaviestNode, SplittableRandom random) {
        int[] mate = match(heaviestNode, random);
        int count = 0;
        for (int v = 0; v < mate.length; v++) {
            coarseOf[v] = mate[v] >= v ? count++ : coarseOf[mate[v]];
        }
        int[] start = new int[count + 1];
        int[] neighbours = new int[links.start[nodes()]];
        int[] edges = new int[neighbours.length];
        int[] weights = new int[count];
        int[] edgeTo = Adjacency.filled(count, NONE);
        int end = 0;
        for (int v = 0; v < mate.length; v++) {
            if (mate[v] < v) {
                continue;
            }
            int coarse = coarseOf[v];
            for (int member = v; member != NONE; member = member == mate[v] ? NONE : mate[v]) {
                weights[coarse] += nodeWeight[member];
                for (int e = links.start[member]; e < links.start[member + 1]; e++) {
                    int other = coarseOf[links.neighbours[e]];
                    if (other != coarse) {
                        if (edgeTo[other] < start[coarse]) {
                            edgeTo[other] = end;
                            neighbours[end++] = other;
                        }
                        edges[edgeTo[other]] += edgeWeight[e];
                    }
                }
            }
            start[coarse + 1] = end;
        }
        return new WeightedGraph(new Adjacency(start, neighbours), weights, edges, totalWeight);
    }

    /** Each node's match, or itself if it has none. */
    private int[] match(int heaviestNode, SplittableRandom random) {
        int[] visits = new int[nodes()];
        for (int v = 0; v < visits.length; v++) {
            int other = random.nextInt(v + 1);
            visits[v] = visits[other];
            visits[other] = v;
        }
        int[] mate = Adjacency.filled(nodes(), NONE);
        for (int v : visits) {
            if (mate[v] != NONE) {
                continue;
            }
            int best = v;
            int heaviest = 0;
            for (int e = links.start[v]; e < links.start[v + 1]; e++) {
                int u = links.neighbours[e];
                if (mate[u] == NONE && edgeWeight[e] > heaviest && nodeWeight[u] + nodeWeight[v] <= heaviestNode) {
                    best = u;
                    heaviest = edgeWeight[e];
                }
            }
            mate[v] = best;
            mate[best] = v;
        }
        return mate;
    }
}
