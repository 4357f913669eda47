package org.sgal.calibration.internal.signal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.ImuLog;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.Vector3;

/** A log of any kind as frames over time. What it lacks is the identity. */
public final class Signal {
    public static final int MIN_SAMPLES = 10;

    /** Up to here a double holds a time to 15 picoseconds. */
    private static final double NEAR_SECONDS = 1e5;

    private final int index;
    private final SensorLog log;
    private final long origin;
    private final Track track;
    private final @Nullable Inertial imu;
    private final double turnScale;
    private double positionDelay;
    private boolean isReduced;
    private @Nullable BitSet saturated;
    private boolean holdsStations;
    private @Nullable Track clean;
    private @Nullable Track thinned;
    private @Nullable PoseError jitter;

    private Signal(int index, SensorLog log, long origin, Track track, @Nullable Inertial imu, double turnScale) {
        this.turnScale = turnScale;
        this.index = index;
        this.log = log;
        this.origin = origin;
        this.track = track;
        this.imu = imu;
    }

    /** Its times count from the reference's origin, unless the clocks are far apart. */
    public static Signal of(int index, SensorLog log, long referenceOrigin) {
        long own = originOf(log);
        long origin = Math.abs(Track.secondsBetween(own, referenceOrigin)) < NEAR_SECONDS ? referenceOrigin : own;
        SampleTimes times = Track.timeline(log, origin);
        if (SignalKind.of(log).inertial) {
            Inertial imu = Inertial.of(log, times);
            return new Signal(index, log, origin, imu.integrate(Inertial.Biases.NONE), imu, 1);
        }
        SGal3 centre = centreOf(log);
        SGal3[] poses = new SGal3[log.size()];
        Arrays.setAll(poses, k -> centre.between(pose(log, k)));
        return new Signal(index, log, origin, new Track(times, poses, 0), null, 1);
    }

    /** The first stamp of the log's main recording. */
    public static long originOf(SensorLog log) {
        return log.stampNanos(Track.timeline(log, log.stampNanos(0)).mainStart());
    }

    /** A sample of a log that is not inertial. */
    public static SGal3 pose(SensorLog log, int sample) {
        if (log instanceof PositionLog positions) return SGal3.ofPosition(positions.position(sample));
        if (log instanceof OrientationLog attitudes) return SGal3.ofRotation(attitudes.orientation(sample));
        return ((Trajectory) log).pose(sample).pose();
    }

    /** The point that the track's positions count from: map coordinates would cost digits. */
    public static SGal3 centreOf(SensorLog log) {
        return SGal3.ofPosition(pose(log, log.size() / 2).position());
    }

    /** This log, read in another way. */
    public Signal with(SensorLog reread) {
        return of(index, reread, origin);
    }

    public Signal with(Track poses) {
        return new Signal(index, log, origin, poses, null, turnScale);
    }

    public Signal with(Inertial samples) {
        Signal signal = new Signal(index, log, origin, samples.integrate(Inertial.Biases.NONE), samples, 1);
        signal.isReduced = isReduced;
        signal.saturated = saturated;
        return signal;
    }

    /** As odometry whose every turn is multiplied, chained anew from its first pose. */
    public Signal withTurnsTimes(double gain) {
        SGal3[] frames = new SGal3[times().size()];
        frames[0] = track.frame(0);
        for (int k = 1; k < frames.length; k++) {
            SGal3Tangent step = track.frame(k).minus(track.frame(k - 1));
            frames[k] = frames[k - 1].plus(
                    SGal3Tangent.of(step.rho(), Vector3.ZERO, step.phi().times(gain), 0));
        }
        return new Signal(index, log, origin, new Track(times(), frames, 0), null, turnScale * gain);
    }

    /** With its positions advanced by so many more seconds. The change is smooth, so their noise stays white. */
    public Signal withPositionDelay(double seconds) {
        Track own = clean();
        Curve curve = new Curve(own);
        SGal3[] frames = new SGal3[own.times().size()];
        for (int k = 0; k < frames.length; k++) {
            double time = own.times().at(k);
            SGal3 now = curve.at(time), later = curve.at(time + seconds);
            Vector3 position = now == null || later == null
                    ? own.at(own.times().covers(time + seconds, time + seconds) ? time + seconds : time)
                            .position()
                    : own.frame(k).position().plus(later.position().minus(now.position()));
            frames[k] = SGal3.ofPose(own.frame(k).rotation(), position);
        }
        Signal signal = with(new Track(own.times(), frames, own.spikes()));
        signal.clean = signal.track;
        signal.positionDelay = positionDelay + seconds;
        return signal;
    }

    /** The seconds by which its logged positions lag its orientations. */
    public double positionDelay() {
        return positionDelay;
    }

    /** The samples at which an IMU is at the end of a range. */
    public BitSet saturated() {
        if (saturated == null) {
            saturated = imu == null ? new BitSet() : imu.saturated(imu.rates());
            if (imu != null) saturated.or(imu.saturated(imu.forces()));
        }
        return saturated;
    }

    /** Without its orientations. */
    public Signal positionsAlone() {
        PositionLog positions = PositionLog.of(
                IntStream.range(0, log.size()).mapToLong(log::stampNanos).toArray(),
                IntStream.range(0, log.size())
                        .mapToObj(k -> pose(log, k).position())
                        .toList());
        Signal signal = with(log instanceof Trajectory poses && poses.isPlanar() ? positions.asPlanar() : positions);
        signal.isReduced = true;
        return signal;
    }

    /** Without its accelerometer. */
    public Signal gyroscopeAlone() {
        Signal signal = with(((ImuLog) log).gyroscope());
        signal.isReduced = true;
        return signal;
    }

    /** With these poses, which are neither smoothed nor checked for spikes. */
    public Signal asStations(Track poses) {
        Signal signal = with(poses);
        signal.clean = poses;
        signal.thinned = poses;
        signal.isReduced = isReduced;
        signal.holdsStations = true;
        return signal;
    }

    public boolean holdsStations() {
        return holdsStations;
    }

    /** Whether a part of the log that never changes was left out. */
    public boolean isReduced() {
        return isReduced;
    }

    /** The factor by which its turns were multiplied. */
    public double turnScale() {
        return turnScale;
    }

    /** Whether it holds poses with no roll and no pitch at all, as wheel odometry does. */
    public boolean isLevel() {
        return kind() == SignalKind.POSES
                && IntStream.range(0, times().size())
                        .mapToObj(k -> track.frame(k).rotation().quaternion())
                        .allMatch(q -> Math.hypot(q[0], q[1]) < PoseError.LEAST.rotation());
    }

    /** Its place among the logs; the reference has 0. */
    public int index() {
        return index;
    }

    public boolean isReference() {
        return index == 0;
    }

    public SensorLog log() {
        return log;
    }

    public SignalKind kind() {
        return SignalKind.of(log);
    }

    /** The stamp from which its times count. */
    public long origin() {
        return origin;
    }

    /** The time by which its origin lies after the other's. */
    public double originAfter(Signal other) {
        return Track.secondsBetween(other.origin, origin);
    }

    public SampleTimes times() {
        return track.times();
    }

    /** All samples. */
    public Track track() {
        return track;
    }

    /** The samples of an inertial log. */
    public Inertial imu() {
        return Objects.requireNonNull(imu);
    }

    /** Without spikes. */
    public Track clean() {
        if (clean == null) {
            clean = imu == null ? track.withoutSpikes() : track;
        }
        return clean;
    }

    /** About 20 frames a second, or its own samples if it has no more than twice that. */
    public Track thinned() {
        if (thinned == null) {
            thinned = imu == null
                    ? Curve.thinned(this)
                    : track.strided((int) Math.max(1, Math.round(Curve.THIN_SECONDS / times().spacing())));
        }
        return thinned;
    }

    /** The noise of single poses, in its own unit of length. */
    public PoseError jitter() {
        if (jitter == null) {
            jitter = imu == null ? track.jitter() : PoseError.LEAST;
        }
        return jitter;
    }
}
