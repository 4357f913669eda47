package org.sgal.solvers.internal.sparse;

import java.util.Arrays;

/** Chooses the order in which the blocks are eliminated. */
final class Ordering {
    private Ordering() {}

    /** The elimination tree of the cheapest order found. Empty blocks take no part. */
    static EliminationTree choose(Adjacency graph, int[] sizes) {
        // A hub, such as a calibration that every factor touches, would make the ordering quadratic. It goes last.
        int hubDegree = Math.max(16, (int) (10 * Math.sqrt(sizes.length)));
        int[] ordinary = new int[sizes.length];
        int count = 0;
        for (int block = 0; block < sizes.length; block++) {
            if (sizes[block] > 0 && graph.degree(block) <= hubDegree) {
                ordinary[count++] = block;
            }
        }
        ordinary = Arrays.copyOf(ordinary, count);
        Adjacency core = count == sizes.length ? graph : graph.induced(ordinary);
        return new EliminationTree(graph, sizes, rename(MinimumDegree.order(core), ordinary));
    }

    private static int[] rename(int[] order, int[] names) {
        for (int i = 0; i < order.length; i++) {
            order[i] = names[order[i]];
        }
        return order;
    }
}
