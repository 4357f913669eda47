package org.sgal.io.internal.log;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.io.internal.Warnings;
import org.sgal.lie.Vector3;

/** Sorts samples by stamp, keeps the first of each stamp, and counts all that in warnings. */
public final class SampleOrder {
    /** A step below the usual one by this factor is a glitch of the driver. */
    private static final int CROWDED = 100;

    private final long[] stamps;
    private final int[] kept;

    /** @param place names a sample for a warning */
    public SampleOrder(long[] stamps, IntFunction<String> place, Warnings warnings) {
        this.stamps = stamps;
        boolean sorted = true;
        for (int i = 1; i < stamps.length; i++) {
            if (stamps[i] >= stamps[i - 1]) continue;
            sorted = false;
            warnings.tally("a stamp is earlier than the one before it, so the samples were sorted", place.apply(i));
        }
        IntStream all = IntStream.range(0, stamps.length);
        int[] order = sorted
                ? all.toArray()
                : all.boxed()
                        .sorted(Comparator.comparingLong(i -> stamps[i]))
                        .mapToInt(i -> i)
                        .toArray();
        int count = 0;
        for (int i : order) {
            if (count == 0 || stamps[i] != stamps[order[count - 1]]) order[count++] = i;
            else warnings.tally("a sample repeats a stamp and was left out", place.apply(i));
        }
        kept = Arrays.copyOf(order, count);
        warnOfCrowding(place, warnings);
    }

    /** Checks the arguments of a log's factory. */
    public static void requireRising(long[] stamps, int samples) {
        if (stamps.length != samples) {
            throw new IllegalArgumentException(stamps.length + " stamps need as many samples, not " + samples);
        }
        for (int i = 1; i < stamps.length; i++) {
            if (stamps[i] <= stamps[i - 1]) {
                throw new IllegalArgumentException("stamp " + i + " is not later than the one before it; sort them");
            }
        }
    }

    /** Checks the vectors given to a log's factory. */
    public static void requireFinite(List<Vector3> samples) {
        for (int i = 0; i < samples.size(); i++) {
            if (!Double.isFinite(samples.get(i).norm())) {
                throw new IllegalArgumentException("sample " + i + " is not finite");
            }
        }
    }

    public int size() {
        return kept.length;
    }

    public long[] stamps() {
        return Arrays.stream(kept).mapToLong(i -> stamps[i]).toArray();
    }

    public <T> List<T> arrange(List<T> samples) {
        List<T> arranged = new ArrayList<>(kept.length);
        for (int i : kept) arranged.add(samples.get(i));
        return arranged;
    }

    private void warnOfCrowding(IntFunction<String> place, Warnings warnings) {
        if (kept.length < 3) return;
        long[] steps = new long[kept.length - 1];
        Arrays.setAll(steps, i -> stamps[kept[i + 1]] - stamps[kept[i]]);
        long usual = Arrays.stream(steps).sorted().toArray()[steps.length / 2];
        for (int i = 0; i < steps.length; i++) {
            if (steps[i] < usual / CROWDED) {
                warnings.tally(
                        "a sample follows the one before it within 1 % of the usual step", place.apply(kept[i + 1]));
            }
        }
    }
}
