package org.sgal.recordings.internal.scan;

import gnu.trove.list.array.TDoubleArrayList;
import gnu.trove.list.array.TIntArrayList;
import gnu.trove.list.array.TLongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.SGal3;

/** The samples of a topic or a tf link, as stored and in the order of arrival. */
public final class Series {
    /**
     * A jump of an estimator's world, just before a sample.
     *
     * @param change what it did to the rotation or the position, if that is known
     */
    public record Reset(int sample, @Nullable SGal3 change) {}

    private final Shape shape;
    private final TLongArrayList stamps = new TLongArrayList();
    private final TLongArrayList receiveTimes = new TLongArrayList();
    private final List<String> publishers = new ArrayList<>();
    private final TDoubleArrayList values = new TDoubleArrayList();
    private final Map<Frames, TIntArrayList> samplesByFrames = new LinkedHashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Map<Integer, String> invalid = new HashMap<>();
    private final List<Reset> resets = new ArrayList<>();

    Series(Shape shape) {
        this.shape = shape;
    }

    void add(long stamp, Receipt receipt, Frames frames, double[] numbers) {
        samplesByFrames.computeIfAbsent(frames, first -> new TIntArrayList()).add(size());
        stamps.add(stamp);
        receiveTimes.add(receipt.nanos());
        publishers.add(receipt.publisher());
        values.add(numbers, 0, shape.width());
    }

    /** The samples that name these frames, which must be among {@link #frames}. */
    public Series only(Frames frames) {
        var part = new Series(shape);
        for (int i : Objects.requireNonNull(samplesByFrames.get(frames)).toArray()) {
            part.add(stamp(i), new Receipt(receiveTime(i), publishers.get(i)), frames, values(i, 0, shape.width()));
            if (invalid.containsKey(i)) part.invalidateLast(invalid.get(i));
        }
        part.warnings.addAll(warnings);
        return part;
    }

    /** Adds a warning for the log that is made of these samples. */
    public void warn(String warning) {
        warnings.add(warning);
    }

    /** Marks the last sample as one that its source disowns, in words such as "has no satellite fix". */
    public void invalidateLast(String reason) {
        invalid.put(size() - 1, reason);
    }

    /** Notes a jump before the last sample. */
    public void resetBeforeLast(@Nullable SGal3 change) {
        resets.add(new Reset(size() - 1, change));
    }

    public Shape shape() {
        return shape;
    }

    public int size() {
        return stamps.size();
    }

    public long stamp(int sample) {
        return stamps.get(sample);
    }

    public long receiveTime(int sample) {
        return receiveTimes.get(sample);
    }

    public double[] values(int sample, int first, int count) {
        return values.toArray(sample * shape.width() + first, count);
    }

    public @Nullable String whyInvalid(int sample) {
        return invalid.get(sample);
    }

    public List<Reset> resets() {
        return resets;
    }

    public Set<Frames> frames() {
        return samplesByFrames.keySet();
    }

    /** One for each sample. */
    public List<String> publishers() {
        return publishers;
    }

    public Set<String> warnings() {
        return warnings;
    }

    /** Whether a sample has the stamp and the numbers of the one before it. */
    public boolean isRepublished(int sample) {
        return sample > 0
                && stamp(sample) == stamp(sample - 1)
                && Arrays.equals(values(sample, 0, shape.width()), values(sample - 1, 0, shape.width()));
    }
}
