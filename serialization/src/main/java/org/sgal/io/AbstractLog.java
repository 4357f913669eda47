package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.sgal.graph.Finding;
import org.sgal.lie.Vector3;

/**
 * The stamps, the findings and the operations that all kinds of log share. It does not implement {@link SensorLog}, so
 * that a switch over the public kinds is exhaustive.
 *
 * @param <L> the subclass
 */
abstract class AbstractLog<L extends SensorLog> {
    final long[] stamps;
    private final List<Finding> findings;

    AbstractLog(long[] stamps, List<Finding> findings) {
        this.stamps = stamps;
        this.findings = List.copyOf(findings);
    }

    /** A log of the same kind and properties, with each list of samples passed through the resampling. */
    abstract L resample(long[] newStamps, Resampling resampling, List<Finding> newFindings);

    /** See {@link SensorLog#save}. */
    public abstract List<Finding> save(Path file) throws IOException;

    /** The number of samples. */
    public int size() {
        return stamps.length;
    }

    /** A sample's stamp. Stamps rise strictly. */
    public long stampNanos(int index) {
        return stamps[index];
    }

    /** What was corrected, left out or assumed in making this log. */
    public List<Finding> findings() {
        return findings;
    }

    /** The messages of the {@link #findings}. */
    public List<String> warnings() {
        return Finding.messages(findings);
    }

    /** A copy with these findings in place of its own. */
    public L withFindings(List<Finding> others) {
        return resample(stamps, Resampling.range(0, size()), others);
    }

    /** See {@link SensorLog#slice}. */
    public L slice(long fromNanos, long toNanos) {
        if (toNanos < fromNanos) {
            throw new IllegalArgumentException(
                    "the slice ends at " + toNanos + " ns, before its start at " + fromNanos + " ns");
        }
        int first = Arrays.binarySearch(stamps, fromNanos), last = Arrays.binarySearch(stamps, toNanos);
        int from = first >= 0 ? first : -first - 1, to = last >= 0 ? last + 1 : -last - 1;
        return resample(Arrays.copyOfRange(stamps, from, to), Resampling.range(from, to), findings);
    }

    /** See {@link SensorLog#shift}. */
    public L shift(long offsetNanos) {
        try {
            long[] shifted = Arrays.stream(stamps)
                    .map(stamp -> Math.addExact(stamp, offsetNanos))
                    .toArray();
            return resample(shifted, Resampling.range(0, size()), findings);
        } catch (ArithmeticException e) {
            throw new IllegalArgumentException("a shift by " + offsetNanos + " ns overflows the stamps", e);
        }
    }

    /** See {@link SensorLog#interpolate}. */
    public L interpolate(long... stampsNanos) {
        long[] wanted = checkedStamps(stampsNanos);
        return resample(wanted, Resampling.at(wanted, stamps), findings);
    }

    /** Calls {@link #save} and returns the messages. */
    public List<String> write(Path file) throws IOException {
        return Finding.messages(save(file));
    }

    @Override
    public String toString() {
        return getClass().getSimpleName() + "[" + size() + " samples]";
    }

    static List<Finding> asFindings(List<String> warnings) {
        return warnings.stream()
                .map(text -> Finding.of(LogCode.CALLER_WARNING, text))
                .toList();
    }

    /** A copy of a caller's stamps, which must rise strictly and match each of these numbers of samples. */
    static long[] checkedStamps(long[] stamps, int... counts) {
        for (int count : counts) {
            if (stamps.length != count) {
                throw new IllegalArgumentException(stamps.length + " stamps need as many samples, not " + count);
            }
        }
        for (int i = 1; i < stamps.length; i++) {
            if (stamps[i] <= stamps[i - 1]) {
                throw new IllegalArgumentException("stamp " + i + " is not later than the one before it; sort them");
            }
        }
        return stamps.clone();
    }

    /** A copy of a caller's vectors, which must be finite. */
    static List<Vector3> checkedVectors(List<Vector3> samples) {
        for (int i = 0; i < samples.size(); i++) {
            if (!Double.isFinite(samples.get(i).norm())) {
                throw new IllegalArgumentException("sample " + i + " is not finite");
            }
        }
        return List.copyOf(samples);
    }
}
