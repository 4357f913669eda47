package org.sgal.solvers.internal.cholesky.ordering;

import java.util.Arrays;

/** An undirected graph with no loops or repeated edges. Node v's neighbours lie from start[v] to start[v + 1]. */
public final class Adjacency {
    public final int[] start;
    public final int[] neighbours;

    Adjacency(int[] start, int[] neighbours) {
        this.start = start;
        this.neighbours = neighbours;
    }

    public static Adjacency of(int nodes, int[] from, int[] to, int edges) {
        int[] start = new int[nodes + 1];
        for (int e = 0; e < edges; e++) {
            start[from[e]]++;
            start[to[e]]++;
        }
        for (int v = 0; v < nodes; v++) {
            start[v + 1] += start[v];
        }
        int[] neighbours = new int[start[nodes]];
        for (int e = edges - 1; e >= 0; e--) {
            neighbours[--start[from[e]]] = to[e];
            neighbours[--start[to[e]]] = from[e];
        }
        dropRepeats(start, neighbours);
        return new Adjacency(start, neighbours);
    }

    private static void dropRepeats(int[] start, int[] neighbours) {
        int nodes = start.length - 1;
        int[] seenFrom = filled(nodes, -1);
        int kept = 0;
        for (int v = 0; v < nodes; v++) {
            int first = start[v];
            start[v] = kept;
            seenFrom[v] = v;
            for (int e = first; e < start[v + 1]; e++) {
                int u = neighbours[e];
                if (seenFrom[u] != v) {
                    seenFrom[u] = v;
                    neighbours[kept++] = u;
                }
            }
        }
        start[nodes] = kept;
    }

    int nodes() {
        return start.length - 1;
    }

    int degree(int node) {
        return start[node + 1] - start[node];
    }

    /** The graph among the given nodes, in which {@code members[i]} is called i. */
    Adjacency induced(int[] members) {
        int[] renamed = filled(nodes(), -1);
        int capacity = 0;
        for (int i = 0; i < members.length; i++) {
            renamed[members[i]] = i;
            capacity += degree(members[i]);
        }
        int[] newStart = new int[members.length + 1];
        int[] newNeighbours = new int[capacity];
        int kept = 0;
        for (int i = 0; i < members.length; i++) {
            for (int e = start[members[i]], end = start[members[i] + 1]; e < end; e++) {
                int u = renamed[neighbours[e]];
                if (u >= 0) {
                    newNeighbours[kept++] = u;
                }
            }
            newStart[i + 1] = kept;
        }
        return new Adjacency(newStart, newNeighbours);
    }

    public static int[] filled(int length, int value) {
        int[] array = new int[length];
        Arrays.fill(array, value);
        return array;
    }
}
