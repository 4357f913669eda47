package org.sgal.solvers.internal.incremental;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** Arrays to use again. Each update replaces the large cliques near the root, which would be most of its garbage. */
final class ArrayPool {
    /** Lengths are rounded up to this many sizes in each doubling. */
    private static final int STEPS = 4;

    private static final int MOST_OF_A_SIZE = 64;

    private final List<ArrayDeque<double[]>> bySize = new ArrayList<>();

    /** An array of at least this length, with any content. */
    double[] take(int length) {
        int size = size(length);
        double[] array = shelf(size).pollLast();
        return array != null ? array : new double[(STEPS + size % STEPS) << (size / STEPS)];
    }

    void give(double[] array) {
        ArrayDeque<double[]> shelf = shelf(size(array.length));
        if (array.length >= STEPS && shelf.size() < MOST_OF_A_SIZE) {
            shelf.addLast(array);
        }
    }

    private ArrayDeque<double[]> shelf(int size) {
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
}
