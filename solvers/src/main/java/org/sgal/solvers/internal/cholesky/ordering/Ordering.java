package org.sgal.solvers.internal.cholesky.ordering;

import java.util.Arrays;

/** Chooses a fill-reducing ordering of the blocks. */
public final class Ordering {
    /** Above this, trying nested dissection takes about a tenth of the time of one factorization. */
    private static final double FLOPS_PER_EDGE_TO_DISSECT = 5e5;

    private Ordering() {}

    /** The elimination tree of the cheapest order found. Empty blocks take no part. */
    public static EliminationTree choose(Adjacency graph, int[] sizes) {
        // A dense row, such as a calibration in every factor, would make the ordering quadratic. It goes last.
        int hubDegree = Math.max(16, (int) (10 * Math.sqrt(sizes.length)));
        int[] ordinary = new int[sizes.length];
        int count = 0;
        for (int block = 0; block < sizes.length; block++) {
            if (sizes[block] > 0 && graph.degree(block) <= hubDegree) {
                ordinary[count++] = block;
            }
        }
        ordinary = Arrays.copyOf(ordinary, count);
        SchurReduction core = new SchurReduction(count == sizes.length ? graph : graph.induced(ordinary));
        EliminationTree greedy = new EliminationTree(graph, sizes, rename(core.order(MinimumDegree::order), ordinary));
        if (greedy.flops() < FLOPS_PER_EDGE_TO_DISSECT * core.size()) {
            return greedy;
        }
        EliminationTree dissected =
                new EliminationTree(graph, sizes, rename(core.order(NestedDissection::order), ordinary));
        return dissected.flops() < greedy.flops() ? dissected : greedy;
    }

    static int[] rename(int[] order, int[] names) {
        for (int i = 0; i < order.length; i++) {
            order[i] = names[order[i]];
        }
        return order;
    }
}
