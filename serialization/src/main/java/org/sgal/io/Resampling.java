package org.sgal.io;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sgal.lie.Vector3;

/** Where each sample of a new log lies among the samples of an old one. */
final class Resampling {
    /** Gives the value at a fraction of the way from one sample to the next. */
    interface Interpolator<T> {
        T between(T from, T to, double fraction);
    }

    private final int[] previous;
    private final double[] fractions;

    private Resampling(int[] previous, double[] fractions) {
        this.previous = previous;
        this.fractions = fractions;
    }

    /** The samples from one index up to, but without, another. */
    static Resampling range(int from, int to) {
        return new Resampling(IntStream.range(from, to).toArray(), new double[to - from]);
    }

    /** The places of the wanted stamps among a log's. */
    static Resampling at(long[] wanted, long[] stamps) {
        int[] previous = new int[wanted.length];
        double[] fractions = new double[wanted.length];
        for (int i = 0; i < wanted.length; i++) {
            if (stamps.length == 0) throw new IllegalArgumentException("a log without samples cannot be interpolated");
            if (wanted[i] < stamps[0] || wanted[i] > stamps[stamps.length - 1]) {
                throw new IllegalArgumentException(
                        "the stamp " + wanted[i] + " ns is outside the log, which spans " + stamps[0] + " to "
                                + stamps[stamps.length - 1] + " ns; leave it out, or shift the log to its clock");
            }
            int found = Arrays.binarySearch(stamps, wanted[i]);
            int k = found >= 0 ? found : -found - 2;
            previous[i] = k;
            if (found < 0) fractions[i] = (double) (wanted[i] - stamps[k]) / (double) (stamps[k + 1] - stamps[k]);
        }
        return new Resampling(previous, fractions);
    }

    /** Whether any new sample lies between two old ones. */
    boolean interpolates() {
        return Arrays.stream(fractions).anyMatch(fraction -> fraction != 0);
    }

    /** The new samples. An empty list, which stands for a quantity that the log lacks, stays empty. */
    <T> List<T> of(List<T> samples, Interpolator<T> interpolator) {
        if (samples.isEmpty() || (samples.size() == previous.length && !interpolates())) return samples;
        return IntStream.range(0, previous.length)
                .mapToObj(i -> fractions[i] == 0
                        ? samples.get(previous[i])
                        : interpolator.between(samples.get(previous[i]), samples.get(previous[i] + 1), fractions[i]))
                .toList();
    }

    static Vector3 linear(Vector3 from, Vector3 to, double fraction) {
        return from.plus(to.minus(from).times(fraction));
    }
}
