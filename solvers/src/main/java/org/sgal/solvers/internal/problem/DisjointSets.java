package org.sgal.solvers.internal.problem;

/** Union-find, in which the lowest member of a set stands for it. */
public final class DisjointSets {
    private final int[] parent;

    public DisjointSets(int count) {
        parent = new int[count];
        for (int k = 0; k < count; k++) {
            parent[k] = k;
        }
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
