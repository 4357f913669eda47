package org.sgal.solvers.internal.incremental.tree;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * Reuses arrays. Each update replaces the large cliques near the root, which would otherwise be most of its garbage.
 */
public final class ArrayPool {
    /** Lengths are rounded up to this many sizes in each doubling. */
    private static final int STEPS = 4;

    private static final int MAX_PER_SIZE = 64;

    private final List<ArrayDeque<double[]>> bySize = new ArrayList<>();

    /** An array of at least this length, with any content. */
    public double[] take(int length) {
        int size = size(length);
        double[] array = bucket(size).pollLast();
        return array != null ? array : new double[(STEPS + size % STEPS) << (size / STEPS)];
    }

    void give(double[] array) {
        ArrayDeque<double[]> bucket = bucket(size(array.length));
        if (array.length >= STEPS && bucket.size() < MAX_PER_SIZE) {
            bucket.addLast(array);
        }
    }

    private ArrayDeque<double[]> bucket(int size) {
        while (bySize.size() <= size) {
            bySize.add(new ArrayDeque<>());
        }
        return bySize.get(size);
    }

    /** The least size whose arrays are this long. */
    private static int size(int length) {
        int least = Math.max(length, STEPS);
        int shift = Integer.numberOfLeadingZeros(STEPS) - Integer.numberOfLeadingZeros(least);
        return STEPS * shift + ((least - 1) >> shift) + 1 - STEPS;
    }

    /** The array if it is long enough, or else a new one. */
    public static double[] atLeast(double[] array, int length) {
        return array.length >= length ? array : new double[2 * length];
    }
}
