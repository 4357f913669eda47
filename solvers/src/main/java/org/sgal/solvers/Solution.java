package org.sgal.solvers;

import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;

/** The result of a solve. */
public final class Solution {
    private final FactorGraph graph;
    private final Values values;
    private final Summary summary;

    Solution(FactorGraph graph, Values values, Summary summary) {
        this.graph = graph;
        this.values = values;
        this.summary = summary;
    }

    /** The graph that the values fit: the given one, less any rejected outliers. */
    public FactorGraph graph() {
        return graph;
    }

    /** The best values found, with the keys, components and fixed variables of the initial guess. */
    public Values values() {
        return values;
    }

    /** What happened, and how far to trust the values. */
    public Summary summary() {
        return summary;
    }
}
