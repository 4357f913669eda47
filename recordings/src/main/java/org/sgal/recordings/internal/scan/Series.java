package org.sgal.recordings.internal.scan;

import gnu.trove.list.array.TDoubleArrayList;
import gnu.trove.list.array.TLongArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    private final TDoubleArrayList values = new TDoubleArrayList();
    private final Map<Integer, String> doubts = new HashMap<>();
    private final List<Reset> resets = new ArrayList<>();

    Series(Shape shape) {
        this.shape = shape;
    }

    void add(long stamp, long received, double[] numbers) {
        stamps.add(stamp);
        receiveTimes.add(received);
        values.add(numbers, 0, shape.width());
    }

    /** Marks the last sample as one that its source disowns, in words such as "has no satellite fix". */
    public void invalidateLast(String reason) {
        doubts.put(size() - 1, reason);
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
        return doubts.get(sample);
    }

    public List<Reset> resets() {
        return resets;
    }
}
