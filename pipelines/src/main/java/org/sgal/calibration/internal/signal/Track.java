package org.sgal.calibration.internal.signal;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sgal.io.SensorLog;
import org.sgal.lie.SGal3;

/** Frames over time: a trajectory's poses, or all that an IMU has integrated since its start. */
public final class Track {

    private static final double DUPLICATE_FRACTION = 0.02;
    private static final int JITTER_SAMPLES = 2000;

    private final SampleTimes times;
    private final SGal3[] frames;
    private final int spikes;

    public Track(SampleTimes times, SGal3[] frames, int spikes) {
        this.spikes = spikes;
        this.times = times;
        this.frames = frames;
    }

    /** A copy with each frame changed. */
    public Track map(UnaryOperator<SGal3> change) {
        return new Track(times, Arrays.stream(frames).map(change).toArray(SGal3[]::new), spikes);
    }

    /** On a clock with no drift and no steps. The samples near a step are left out. */
    public Track retimed(Clock clock) {
        Track sure = only(
                IntStream.range(0, frames.length)
                        .filter(k -> clock.isUnambiguous(times.at(k)))
                        .toArray(),
                spikes);
        double[] even = new double[sure.frames.length];
        Arrays.setAll(even, k -> clock.toBody(sure.times.at(k)) - clock.offset());
        return new Track(new SampleTimes(even), sure.frames, spikes);
    }

    /** Every so many frames. */
    public Track strided(int stride) {
        return only(
                IntStream.iterate(0, k -> k < frames.length, k -> k + stride).toArray(), spikes);
    }

    public static SampleTimes timeline(SensorLog log, long originNanos) {
        double[] times = new double[log.size()];
        Arrays.setAll(times, k -> secondsBetween(originNanos, log.stampNanos(k)));
        return new SampleTimes(times);
    }

    /** Whole seconds are subtracted apart, since the difference of two stamps can overflow. */
    public static double secondsBetween(long fromNanos, long toNanos) {
        long second = 1_000_000_000;
        long whole = toNanos / second - fromNanos / second;
        return whole + (toNanos % second - fromNanos % second) / 1e9;
    }

    public SampleTimes times() {
        return times;
    }

    /** How many of the log's poses were left out. */
    public int spikes() {
        return spikes;
    }

    public SGal3 frame(int index) {
        return frames[index];
    }

    /** On the geodesic between the two nearest samples. Ask {@link SampleTimes#covers} first. */
    public SGal3 at(double time) {
        int k = times.interval(time);
        double fraction = (time - times.at(k)) / (times.at(k + 1) - times.at(k));
        return fraction > 0 ? frames[k].interpolate(frames[k + 1], fraction) : frames[k];
    }

    /** How far a pose usually lies from the chord of its neighbours: noise, and a little curvature. */
    public PoseError jitter() {
        int stride = 1 + frames.length / JITTER_SAMPLES;
        PoseError[] errors = IntStream.iterate(1, k -> k + 1 < frames.length, k -> k + stride)
                .mapToObj(k -> offChord(k - 1, k, k + 1))
                .toArray(PoseError[]::new);
        return new PoseError(
                Robust.quantile(
                        Arrays.stream(errors).mapToDouble(PoseError::rotation).toArray(), 0.5),
                Robust.quantile(
                        Arrays.stream(errors)
                                .mapToDouble(PoseError::translation)
                                .toArray(),
                        0.5));
    }

    /** Without the single poses that jump away and back, which smoothing would smear over their neighbours. */
    public Track withoutSpikes() {
        PoseError usual = jitter();
        int[] kept = IntStream.range(0, frames.length)
                .filter(k -> !isSpike(k, usual))
                .toArray();
        return only(kept, frames.length - kept.length);
    }

    /** Without the poses that follow another almost at once, between which an IMU's motion would weigh too much. */
    public Track withoutDuplicates() {
        return only(
                IntStream.range(0, frames.length)
                        .filter(k -> k == 0 || times.at(k) - times.at(k - 1) > DUPLICATE_FRACTION * times.spacing())
                        .toArray(),
                spikes);
    }

    private Track only(int[] kept, int spikesLeftOut) {
        if (kept.length == frames.length || kept.length < Signal.MIN_SAMPLES) {
            return this;
        }
        return new Track(
                new SampleTimes(Arrays.stream(kept).mapToDouble(times::at).toArray()),
                Arrays.stream(kept).mapToObj(k -> frames[k]).toArray(SGal3[]::new),
                spikesLeftOut);
    }

    private boolean isSpike(int k, PoseError usual) {
        if (!times.joined(k - 2, k + 2)) {
            return false;
        }
        PoseError own = offChord(k - 1, k, k + 1);
        if (!own.exceeds(Robust.OUTLIER_RATIO, usual)) {
            return false;
        }
        PoseError around = offChord(k - 2, k - 1, k + 1).max(offChord(k - 1, k + 1, k + 2));
        return own.exceeds(Robust.OUTLIER_RATIO, usual.max(around));
    }

    private PoseError offChord(int before, int k, int after) {
        double fraction = (times.at(k) - times.at(before)) / (times.at(after) - times.at(before));
        SGal3 off = frames[before].interpolate(frames[after], fraction).between(frames[k]);
        return new PoseError(off.rotation().angle(), off.position().norm());
    }
}
