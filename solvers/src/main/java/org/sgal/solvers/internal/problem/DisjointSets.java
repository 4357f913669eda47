package org.sgal.solvers.internal.problem;

import java.util.stream.IntStream;

/** Union-find, in which the lowest member represents its set. */
public final class DisjointSets {
    private final int[] parent;

    public DisjointSets(int count) {
        parent = IntStream.range(0, count).toArray();
    }

    public int find(int member) {
        int k = member;
        while (parent[k] != k) {
            parent[k] = parent[parent[k]];
            k = parent[k];
        }
        return k;
    }

    /** Returns whether they were apart. */
    public boolean join(int a, int b) {
        int first = find(a), second = find(b);
        parent[Math.max(first, second)] = Math.min(first, second);
        return first != second;
    }
}
