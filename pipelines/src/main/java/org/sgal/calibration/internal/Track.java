package org.sgal.calibration.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;

/** Frames over time: a trajectory's poses, or all that an IMU has integrated since its start. */
final class Track {
    private static final double SPIKE_RATIO = 8;
    private static final double TWIN_SHARE = 0.02;
    private static final int JITTER_SAMPLES = 2000;

    private final Timeline times;
    private final SGal3[] frames;
    private final int spikes;

    Track(Timeline times, SGal3[] frames, int spikes) {
        this.spikes = spikes;
        this.times = times;
        this.frames = frames;
    }

    /** The poses, moved so that the middle one is at the origin: map coordinates would cost digits. */
    static Track of(Trajectory log, long originNanos) {
        SGal3 centre = SGal3.ofPosition(log.pose(log.size() / 2).position());
        SGal3[] poses = new SGal3[log.size()];
        Arrays.setAll(poses, k -> centre.between(log.pose(k).pose()));
        return new Track(timeline(log, originNanos), poses, 0);
    }

    static Timeline timeline(SensorLog log, long originNanos) {
        double[] times = new double[log.size()];
        Arrays.setAll(times, k -> secondsBetween(originNanos, log.stampNanos(k)));
        return new Timeline(times);
    }

    /** Whole seconds are subtracted apart, since the difference of two stamps can overflow. */
    static double secondsBetween(long fromNanos, long toNanos) {
        long second = 1_000_000_000;
        long whole = toNanos / second - fromNanos / second;
        return whole + (toNanos % second - fromNanos % second) / 1e9;
    }

    Timeline times() {
        return times;
    }

    /** How many of the log's poses were left out. */
    int spikes() {
        return spikes;
    }

    SGal3 frame(int index) {
        return frames[index];
    }

    /** On the geodesic between the two nearest samples. Ask {@link Timeline#covers} first. */
    SGal3 at(double time) {
        int k = times.interval(time);
        double fraction = (time - times.at(k)) / (times.at(k + 1) - times.at(k));
        return fraction > 0 ? frames[k].interpolate(frames[k + 1], fraction) : frames[k];
    }

    /** How far a pose usually lies from the chord of its neighbours: noise, and a little curvature. */
    PoseError jitter() {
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

    /** Without the single poses that leap away and back, which smoothing would smear over their neighbours. */
    Track withoutSpikes() {
        PoseError usual = jitter();
        int[] kept = IntStream.range(0, frames.length)
                .filter(k -> !isSpike(k, usual))
                .toArray();
        return only(kept, frames.length - kept.length);
    }

    /** Without the poses that follow another almost at once, between which an IMU's motion would weigh too much. */
    Track withoutTwins() {
        return only(
                IntStream.range(0, frames.length)
                        .filter(k -> k == 0 || times.at(k) - times.at(k - 1) > TWIN_SHARE * times.spacing())
                        .toArray(),
                0);
    }

    private Track only(int[] kept, int spikesLeftOut) {
        if (kept.length == frames.length || kept.length < Pair.LEAST_SAMPLES) {
            return this;
        }
        return new Track(
                new Timeline(Arrays.stream(kept).mapToDouble(times::at).toArray()),
                Arrays.stream(kept).mapToObj(k -> frames[k]).toArray(SGal3[]::new),
                spikesLeftOut);
    }

    private boolean isSpike(int k, PoseError usual) {
        if (!times.joined(k - 2, k + 2)) {
            return false;
        }
        PoseError own = offChord(k - 1, k, k + 1);
        if (!own.exceeds(SPIKE_RATIO, usual)) {
            return false;
        }
        PoseError around = offChord(k - 2, k - 1, k + 1).max(offChord(k - 1, k + 1, k + 2));
        return own.exceeds(SPIKE_RATIO, usual.max(around));
    }

    private PoseError offChord(int before, int k, int after) {
        double fraction = (times.at(k) - times.at(before)) / (times.at(after) - times.at(before));
        SGal3 off = frames[before].interpolate(frames[after], fraction).between(frames[k]);
        return new PoseError(off.rotation().angle(), off.position().norm());
    }
}
