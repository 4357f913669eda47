package org.sgal.calibration.internal.signal;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The ascending times of a log's samples, and its gaps. */
public final class SampleTimes {
    /** Samples often arrive in bursts, so the spacing is measured over a few. */
    private static final int BURST = 4;

    /** A longer pause, such as the one after a stray stamp of zero, separates recordings. */
    private static final double LONGEST_PAUSE = 3600;

    private final double[] times;
    private final double spacing;
    /** The number of gaps before each sample. */
    private final int[] gapsBefore;

    public SampleTimes(double[] times) {
        this.times = times;
        int reach = Math.min(BURST, times.length - 1);
        double[] steps = new double[times.length - reach];
        Arrays.setAll(steps, k -> (times[k + reach] - times[k]) / reach);
        spacing = Robust.quantile(steps, 0.5);
        double longestStep = Math.min(Math.max(5 * spacing, 0.1), Math.max(2.5 * spacing, 1.5));
        gapsBefore = new int[times.length];
        for (int k = 1; k < times.length; k++) {
            gapsBefore[k] = gapsBefore[k - 1] + (times[k] - times[k - 1] > longestStep ? 1 : 0);
        }
    }

    public int size() {
        return times.length;
    }

    public double at(int index) {
        return times[index];
    }

    public double start() {
        return times[0];
    }

    public double end() {
        return times[times.length - 1];
    }

    /** The usual time between samples. */
    public double spacing() {
        return spacing;
    }

    /** The first sample of the interval that holds this time, or of the nearest interval. */
    public int interval(double time) {
        int found = Arrays.binarySearch(times, time);
        return Math.max(0, Math.min(found >= 0 ? found : -found - 2, times.length - 2));
    }

    /** Whether both samples exist and no gap lies between them. */
    public boolean joined(int first, int last) {
        return first >= 0 && last < times.length && gapsBefore[first] == gapsBefore[last];
    }

    /** Whether the span lies within the log and reaches into no gap. */
    public boolean covers(double from, double to) {
        int last = interval(to);
        return from >= start() && to <= end() && joined(interval(from), times[last] == to ? last : last + 1);
    }

    /** The first sample of the recording that holds the middle sample. */
    public int mainStart() {
        int first = times.length / 2;
        while (first > 0 && times[first] - times[first - 1] < LONGEST_PAUSE) {
            first--;
        }
        return first;
    }

    /** The length of that recording. */
    public double mainSeconds() {
        int last = times.length / 2;
        while (last + 1 < times.length && times[last + 1] - times[last] < LONGEST_PAUSE) {
            last++;
        }
        return times[last] - times[mainStart()];
    }

    /** The number of gaps. */
    public int gaps() {
        return gapsBefore[times.length - 1];
    }

    /** The total length of the gaps. */
    public double gapSeconds() {
        double sum = 0;
        for (int k = 1; k < times.length; k++) {
            sum += joined(k - 1, k) ? 0 : times[k] - times[k - 1];
        }
        return sum;
    }

    /** The sample nearest to this time. */
    public int nearest(double time) {
        int k = interval(time);
        return time - times[k] <= times[k + 1] - time ? k : k + 1;
    }

    /** The usual time from the end of one gap to the end of the next. There must be two gaps. */
    public double gapPeriod() {
        double[] ends = IntStream.range(1, times.length)
                .filter(k -> !joined(k - 1, k))
                .mapToDouble(this::at)
                .toArray();
        return Robust.quantile(
                IntStream.range(1, ends.length)
                        .mapToDouble(k -> ends[k] - ends[k - 1])
                        .toArray(),
                0.5);
    }
}
