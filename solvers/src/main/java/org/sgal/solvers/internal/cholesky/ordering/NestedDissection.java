package org.sgal.solvers.internal.cholesky.ordering;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;

/**
 * Nested dissection: bisects the graph recursively by vertex separators, each eliminated after the parts that it
 * separates. Constrained minimum degree orders the nodes within each level.
 */
public final class NestedDissection {
    private static final int SMALLEST_PART = 80;
    /** Deeper levels hold little of the work, and minimum degree does as well on them. */
    private static final int LEVELS = 9;

    /** A subgraph, with its nodes' indices in the whole graph. */
    private static final class Part {
        final Adjacency graph;
        final int[] names;
        final int level;

        Part(Adjacency graph, int[] names, int level) {
            this.graph = graph;
            this.names = names;
            this.level = level;
        }
    }

    private NestedDissection() {}

    public static int[] order(Adjacency graph) {
        SplittableRandom random = new SplittableRandom(0);
        int[] stage = new int[graph.nodes()];
        int[] names = new int[graph.nodes()];
        for (int v = 0; v < names.length; v++) {
            names[v] = v;
        }
        Deque<Part> parts = new ArrayDeque<>();
        parts.push(new Part(graph, names, LEVELS));
        while (!parts.isEmpty()) {
            Part part = parts.pop();
            if (part.level == 0 || part.names.length < SMALLEST_PART) {
                continue;
            }
            VertexSeparator separator = VertexSeparator.find(WeightedGraph.of(part.graph), random);
            for (int v : separator.members(VertexSeparator.MIDDLE)) {
                stage[part.names[v]] = part.level;
            }
            for (int side = 0; side < 2; side++) {
                int[] members = separator.members(side);
                Adjacency subgraph = part.graph.induced(members);
                parts.push(new Part(subgraph, Ordering.rename(members, part.names), part.level - 1));
            }
        }
        return MinimumDegree.order(graph, stage);
    }
}
