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
import org.sgal.graph.Finding;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.text.Rotations;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** The samples of a topic or a tf link, as stored and in the order of arrival. */
public final class Series {
    /**
     * A reset of an estimator, just before a sample.
     *
     * @param change the jump of the rotation or the position, if it was logged
     */
    public record Reset(int sample, @Nullable SGal3 change) {}

    private final SampleType sampleType;
    private final TLongArrayList stamps = new TLongArrayList();
    private final TLongArrayList receiveTimes = new TLongArrayList();
    private final List<String> publishers = new ArrayList<>();
    private final TDoubleArrayList values = new TDoubleArrayList();
    private final Map<FrameIds, TIntArrayList> samplesByFrames = new LinkedHashMap<>();
    private final Set<Finding> findings = new LinkedHashSet<>();
    private final Map<Integer, String> invalid = new HashMap<>();
    private final List<Reset> resets = new ArrayList<>();
    private int clipped;

    Series(SampleType sampleType) {
        this.sampleType = sampleType;
    }

    void add(long stamp, Receipt receipt, FrameIds frames, double[] numbers) {
        samplesByFrames.computeIfAbsent(frames, first -> new TIntArrayList()).add(size());
        stamps.add(stamp);
        receiveTimes.add(receipt.nanos());
        publishers.add(receipt.publisher());
        values.add(numbers, 0, sampleType.width());
    }

    /** The samples that name these frames, which must be among {@link #frames}. */
    public Series only(FrameIds frames) {
        var part = new Series(sampleType);
        for (int i : Objects.requireNonNull(samplesByFrames.get(frames)).toArray()) {
            part.add(
                    stamp(i), new Receipt(receiveTime(i), publishers.get(i)), frames, values(i, 0, sampleType.width()));
            if (invalid.containsKey(i)) part.invalidateLast(invalid.get(i));
        }
        part.findings.addAll(findings);
        return part;
    }

    /** Adds a warning for the log that is made of these samples. */
    public void warn(Finding finding) {
        findings.add(finding);
    }

    /** Marks the last sample as invalid, with a reason such as "has no GNSS fix". */
    public void invalidateLast(String reason) {
        invalid.put(size() - 1, reason);
    }

    /** Records a reset before the last sample. */
    public void resetBeforeLast(@Nullable SGal3 change) {
        resets.add(new Reset(size() - 1, change));
    }

    public void countClipped() {
        clipped++;
    }

    /** The number of samples in which an IMU exceeded its range. */
    public int clipped() {
        return clipped;
    }

    public SampleType sampleType() {
        return sampleType;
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
        return values.toArray(sample * sampleType.width() + first, count);
    }

    /** Whether a value is finite and small enough to compute with. */
    public static boolean isNumber(double value) {
        return Math.abs(value) <= Limits.MAGNITUDE;
    }

    /** Whether any of these values is a number other than zero. */
    public boolean isSet(int sample, int first, int count) {
        return Arrays.stream(values(sample, first, count)).anyMatch(value -> value != 0 && isNumber(value));
    }

    /** Null unless all three values are numbers. */
    public @Nullable Vector3 vector(int sample, int first) {
        double[] v = values(sample, first, 3);
        return isNumber(v[0]) && isNumber(v[1]) && isNumber(v[2]) ? Vector3.fromArray(v, 0) : null;
    }

    /** Null for a quaternion that is zero or not finite. */
    public @Nullable SO3 rotation(int sample, int first) {
        return rotation(values(sample, first, 4));
    }

    static @Nullable SO3 rotation(double[] q) {
        if (!Arrays.stream(q).allMatch(Series::isNumber) || !Rotations.isUsable(q, 0)) return null;
        Rotations.normalize(q, 0);
        return SO3.ofQuaternion(q[0], q[1], q[2], q[3]);
    }

    /** Null if the position or the rotation is unusable. */
    public @Nullable SGal3 pose(int sample) {
        SO3 rotation = rotation(sample, 3);
        Vector3 position = vector(sample, 0);
        return rotation == null || position == null ? null : SGal3.ofPose(rotation, position);
    }

    public @Nullable String whyInvalid(int sample) {
        return invalid.get(sample);
    }

    public List<Reset> resets() {
        return resets;
    }

    public Set<FrameIds> frames() {
        return samplesByFrames.keySet();
    }

    /** One for each sample. */
    public List<String> publishers() {
        return publishers;
    }

    public Set<Finding> findings() {
        return findings;
    }

    /** Whether a sample has the stamp and the numbers of the one before it. */
    public boolean isRepublished(int sample) {
        return sample > 0
                && stamp(sample) == stamp(sample - 1)
                && Arrays.equals(values(sample, 0, sampleType.width()), values(sample - 1, 0, sampleType.width()));
    }
}
