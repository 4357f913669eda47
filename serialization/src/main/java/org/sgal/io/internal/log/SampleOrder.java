package org.sgal.io.internal.log;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.io.LogCode;
import org.sgal.io.internal.Warnings;

/** Sorts samples by stamp, keeps the first of each stamp, and reports both. */
public final class SampleOrder {
    /** A step that is shorter than the median by this factor is a fault of the driver. */
    private static final int CLUSTER_RATIO = 100;

    private final long[] stamps;
    private final int[] kept;

    /** @param place names a sample for a warning */
    public SampleOrder(long[] stamps, IntFunction<String> place, Warnings warnings) {
        this.stamps = stamps;
        boolean sorted = true;
        for (int i = 1; i < stamps.length; i++) {
            if (stamps[i] >= stamps[i - 1]) continue;
            sorted = false;
            warnings.tally(
                    LogCode.UNSORTED_STAMPS,
                    place.apply(i),
                    "a stamp is earlier than the one before it, so the samples were sorted");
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
            else warnings.tally(LogCode.DUPLICATE_STAMPS, place.apply(i), "a sample repeats a stamp and was left out");
        }
        kept = Arrays.copyOf(order, count);
        warnOfClusters(place, warnings);
    }

    public int size() {
        return kept.length;
    }

    /** The indices of the samples that are kept, in the order of their stamps. */
    int[] indices() {
        return kept.clone();
    }

    public long[] stamps() {
        return Arrays.stream(kept).mapToLong(i -> stamps[i]).toArray();
    }

    public <T> List<T> arrange(List<T> samples) {
        List<T> arranged = new ArrayList<>(kept.length);
        for (int i : kept) arranged.add(samples.get(i));
        return arranged;
    }

    private void warnOfClusters(IntFunction<String> place, Warnings warnings) {
        if (kept.length < 3) return;
        long[] steps = new long[kept.length - 1];
        Arrays.setAll(steps, i -> stamps[kept[i + 1]] - stamps[kept[i]]);
        long usual = Arrays.stream(steps).sorted().toArray()[steps.length / 2];
        for (int i = 0; i < steps.length; i++) {
            if (steps[i] < usual / CLUSTER_RATIO) {
                warnings.tally(
                        LogCode.CLUSTERED_STAMPS,
                        place.apply(kept[i + 1]),
                        "a sample follows the one before it within 1 % of the usual step");
            }
        }
    }
}
