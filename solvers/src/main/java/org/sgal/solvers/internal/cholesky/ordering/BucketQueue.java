package org.sgal.solvers.internal.cholesky.ordering;

/** A priority queue of small integers with small integer keys. Among equal keys the newest item comes first. */
final class BucketQueue {
    private static final int NONE = -1;

    private final int[] head;
    private final int[] next;
    private final int[] previous;
    private final int[] keyOf;
    private int lowest;
    private int size;

    BucketQueue(int items, int keys) {
        head = Adjacency.filled(keys, NONE);
        next = new int[items];
        previous = new int[items];
        keyOf = new int[items];
    }

    void add(int item, int key) {
        int first = head[key];
        next[item] = first;
        previous[item] = NONE;
        if (first != NONE) {
            previous[first] = item;
        }
        head[key] = item;
        keyOf[item] = key;
        size++;
        lowest = Math.min(lowest, key);
    }

    void remove(int item) {
        size--;
        int before = previous[item];
        int after = next[item];
        if (after != NONE) {
            previous[after] = before;
        }
        if (before != NONE) {
            next[before] = after;
        } else {
            head[keyOf[item]] = after;
        }
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** The queue must not be empty. */
    int removeLowest() {
        while (head[lowest] == NONE) {
            lowest++;
        }
        int item = head[lowest];
        remove(item);
        return item;
    }
}
