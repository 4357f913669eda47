package org.sgal.solvers.internal.cholesky.ordering;

import gnu.trove.list.array.TIntArrayList;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Puts the points of a bundle adjustment first, and leaves only the graph of the cameras to be ordered. Minimum degree
 * would find much the same order, but reads a camera's long list again for each of its points.
 */
final class SchurReduction {
    /** A point has only neighbours with this many times its degree. So no two points are neighbours. */
    private static final int LEAST_DEGREE_RATIO = 4;

    private final int[] points;
    private final int[] others;
    private final Adjacency reduced;

    /** Eliminates nothing unless most nodes are points. */
    SchurReduction(Adjacency graph) {
        TIntArrayList first = new TIntArrayList(), rest = new TIntArrayList();
        for (int v = 0; v < graph.nodes(); v++) {
            (isPoint(graph, v) ? first : rest).add(v);
        }
        boolean pays = first.size() > rest.size();
        points = pays ? first.toArray() : new int[0];
        others = pays ? rest.toArray() : IntStream.range(0, graph.nodes()).toArray();
        reduced = pays ? reduce(graph, others) : graph;
    }

    /** The points, and then the others as the method orders their graph. */
    int[] order(Function<Adjacency, int[]> method) {
        int[] order = Arrays.copyOf(points, points.length + others.length);
        System.arraycopy(Ordering.rename(method.apply(reduced), others), 0, order, points.length, others.length);
        return order;
    }

    /** The number of nodes and edges that are left to order. */
    int size() {
        return others.length + reduced.start[others.length] / 2;
    }

    private static boolean isPoint(Adjacency graph, int v) {
        for (int e = graph.start[v]; e < graph.start[v + 1]; e++) {
            if (graph.degree(graph.neighbours[e]) < LEAST_DEGREE_RATIO * graph.degree(v)) {
                return false;
            }
        }
        return true;
    }

    /** The graph among the kept nodes, in which those that share a point are neighbours too. */
    private static Adjacency reduce(Adjacency graph, int[] kept) {
        int[] renamed = Adjacency.filled(graph.nodes(), -1), seenFrom = Adjacency.filled(kept.length, -1);
        for (int i = 0; i < kept.length; i++) {
            renamed[kept[i]] = i;
        }
        int[] start = new int[kept.length + 1];
        TIntArrayList neighbours = new TIntArrayList();
        for (int i = 0; i < kept.length; i++) {
            seenFrom[i] = i;
            for (int e = graph.start[kept[i]]; e < graph.start[kept[i] + 1]; e++) {
                int next = graph.neighbours[e];
                boolean point = renamed[next] < 0;
                for (int at = point ? graph.start[next] : e, end = point ? graph.start[next + 1] : e + 1;
                        at < end;
                        at++) {
                    int u = renamed[graph.neighbours[at]];
                    if (seenFrom[u] != i) {
                        seenFrom[u] = i;
                        neighbours.add(u);
                    }
                }
            }
            start[i + 1] = neighbours.size();
        }
        return new Adjacency(start, neighbours.toArray());
    }
}
