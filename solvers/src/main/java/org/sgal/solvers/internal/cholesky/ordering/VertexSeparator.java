package org.sgal.solvers.internal.cholesky.ordering;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A partition of a graph into side 0, side 1 and a small separator (the middle), with no edge between the sides.
 * Multilevel bisection finds it on a coarsened graph and refines it on each finer one.
 */
final class VertexSeparator {
    static final int MIDDLE = 2;

    private static final int COARSEST = 60;
    private static final int SEEDS = 5;
    private static final double LARGEST_SHARE = 0.65;
    private static final int MOST_PASSES = 8;
    private static final int MOST_FRUITLESS_MOVES = 300;
    /** Gains beyond this share the queue's first or last bucket. */
    private static final int GAIN_RANGE = 256;

    private final WeightedGraph graph;
    private final int[] start;
    private final int[] neighbours;
    private final int[] side;
    private final int[] sideWeight = new int[3];
    /** By how much the middle grows when a node leaves it. */
    private final int[] growth;

    private final BucketQueue queue;
    /** The moves of a pass: a node that left the middle, or the complement of one that entered it. */
    private final int[] moves;

    private int moveCount;

    private VertexSeparator(WeightedGraph graph, int[] side) {
        this.graph = graph;
        this.side = side;
        start = graph.links.start;
        neighbours = graph.links.neighbours;
        growth = new int[side.length];
        queue = new BucketQueue(side.length, 2 * GAIN_RANGE + 1);
        moves = new int[2 * side.length];
        for (int v = 0; v < side.length; v++) {
            sideWeight[side[v]] += graph.nodeWeight[v];
        }
    }

    /** Recurses once for each coarser graph, and these shrink geometrically. */
    static VertexSeparator find(WeightedGraph graph, SplittableRandom random) {
        if (graph.nodes() > COARSEST) {
            int[] coarseOf = new int[graph.nodes()];
            WeightedGraph coarse = graph.coarsen(coarseOf, 2 + 2 * graph.totalWeight / COARSEST, random);
            if (coarse.nodes() < 0.9 * graph.nodes()) {
                return new VertexSeparator(graph, Ordering.rename(coarseOf, find(coarse, random).side)).refine();
            }
        }
        VertexSeparator best = grow(graph, random.nextInt(graph.nodes()));
        for (int attempt = 1; attempt < SEEDS; attempt++) {
            VertexSeparator other = grow(graph, random.nextInt(graph.nodes()));
            best = other.cost() < best.cost() ? other : best;
        }
        return best;
    }

    int[] members(int wanted) {
        int[] members = new int[side.length];
        int count = 0;
        for (int v = 0; v < side.length; v++) {
            if (side[v] == wanted) {
                members[count++] = v;
            }
        }
        return Arrays.copyOf(members, count);
    }

    /** The initial partition: grows side 0 breadth first to half the weight. Its frontier is the separator. */
    private static VertexSeparator grow(WeightedGraph graph, int seed) {
        VertexSeparator grown = new VertexSeparator(graph, Adjacency.filled(graph.nodes(), 1));
        int[] frontier = new int[graph.nodes()];
        for (int head = 0, tail = 0, next = seed; grown.sideWeight[0] < grown.sideWeight[1]; head++) {
            for (; head == tail; next = (next + 1) % frontier.length) {
                if (grown.side[next] == 1) {
                    grown.put(next, MIDDLE);
                    frontier[tail++] = next;
                }
            }
            int v = frontier[head];
            grown.put(v, 0);
            for (int e = grown.start[v]; e < grown.start[v + 1]; e++) {
                if (grown.side[grown.neighbours[e]] == 1) {
                    grown.put(grown.neighbours[e], MIDDLE);
                    frontier[tail++] = grown.neighbours[e];
                }
            }
        }
        return grown.refine();
    }

    /** The separator's weight relative to the number of pairs that it separates. */
    private double cost() {
        return (sideWeight[MIDDLE] + 1.0) / ((double) sideWeight[0] * sideWeight[1]);
    }

    private void put(int node, int to) {
        sideWeight[side[node]] -= graph.nodeWeight[node];
        sideWeight[to] += graph.nodeWeight[node];
        side[node] = to;
    }

    private VertexSeparator refine() {
        int to = sideWeight[0] < sideWeight[1] ? 0 : 1;
        for (int pass = 0, fruitless = 0; pass < MOST_PASSES && fruitless < 2; pass++, to = 1 - to) {
            fruitless = shift(to) ? 0 : fruitless + 1;
        }
        return this;
    }

    /**
     * A Fiduccia–Mattheyses pass: moves separator nodes to one side by gain, also at a loss, then rolls back to the
     * best partition seen.
     */
    private boolean shift(int to) {
        int from = 1 - to;
        int patience = 0;
        for (int v = 0; v < side.length; v++) {
            if (side[v] == MIDDLE) {
                enqueue(v, from);
                patience = Math.min(patience + 3, MOST_FRUITLESS_MOVES);
            }
        }
        double bestCost = cost();
        int bestCount = 0;
        moveCount = 0;
        for (int fruitless = 0; fruitless < patience && !queue.isEmpty(); fruitless++) {
            leaveMiddle(queue.removeLowest(), to);
            if (sideWeight[to] > LARGEST_SHARE * graph.totalWeight) {
                break;
            }
            if (cost() < bestCost) {
                bestCost = cost();
                bestCount = moveCount;
                fruitless = 0;
            }
        }
        while (!queue.isEmpty()) {
            queue.removeLowest();
        }
        while (moveCount > bestCount) {
            int move = moves[--moveCount];
            put(move < 0 ? ~move : move, move < 0 ? from : MIDDLE);
        }
        return bestCount > 0;
    }

    private void leaveMiddle(int node, int to) {
        put(node, to);
        moves[moveCount++] = node;
        for (int e = start[node]; e < start[node + 1]; e++) {
            int entering = neighbours[e];
            if (side[entering] != 1 - to) {
                continue;
            }
            put(entering, MIDDLE);
            moves[moveCount++] = ~entering;
            enqueue(entering, 1 - to);
            for (int f = start[entering]; f < start[entering + 1]; f++) {
                int u = neighbours[f];
                if (side[u] == MIDDLE) {
                    growth[u] -= graph.nodeWeight[entering];
                    queue.remove(u);
                    queue.add(u, key(u));
                }
            }
        }
    }

    private void enqueue(int node, int from) {
        growth[node] = -graph.nodeWeight[node];
        for (int e = start[node]; e < start[node + 1]; e++) {
            if (side[neighbours[e]] == from) {
                growth[node] += graph.nodeWeight[neighbours[e]];
            }
        }
        queue.add(node, key(node));
    }

    private int key(int node) {
        return GAIN_RANGE + Math.max(-GAIN_RANGE, Math.min(GAIN_RANGE, growth[node]));
    }
}
