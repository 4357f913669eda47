package org.sgal.simulation;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;

/** Copies a log of any kind with other stamps or other units. */
final class LogCopy {
    private final SensorLog log;

    private double lengths = 1, rates = 1, forces = 1;

    LogCopy(SensorLog log) {
        this.log = log;
    }

    LogCopy positionsTimes(double factor) {
        lengths = factor;
        return this;
    }

    LogCopy readingsTimes(double gyroscope, double accelerometer) {
        rates = gyroscope;
        forces = accelerometer;
        return this;
    }

    /** The copy, with one of these stamps for each sample. */
    SensorLog at(long[] stamps) {
        if (log instanceof Trajectory poses) return poses(poses, stamps);
        if (log instanceof PositionLog positions) return positions(positions, stamps);
        if (log instanceof OrientationLog turns) return OrientationLog.of(stamps, each(turns::orientation));
        if (log instanceof ImuLog imu) {
            return ImuLog.of(
                    stamps,
                    each(k -> imu.angularRate(k).times(rates)),
                    each(k -> imu.acceleration(k).times(forces)));
        }
        return GyroscopeLog.of(
                stamps, each(k -> ((GyroscopeLog) log).angularRate(k).times(rates)));
    }

    private Trajectory poses(Trajectory source, long[] stamps) {
        List<SGal3> poses = each(k -> SGal3.ofPose(
                source.pose(k).rotation(), source.pose(k).position().times(lengths)));
        if (!source.isPlanar()) return Trajectory.of(stamps, poses);
        return Trajectory.ofPlanar(
                stamps,
                poses.stream().mapToDouble(pose -> pose.position().x()).toArray(),
                poses.stream().mapToDouble(pose -> pose.position().y()).toArray(),
                poses.stream().mapToDouble(pose -> pose.rotation().log().z()).toArray());
    }

    private PositionLog positions(PositionLog source, long[] stamps) {
        PositionLog copy = source.origin()
                .map(origin -> PositionLog.ofGeodetic(
                                stamps, each(k -> source.fix(k).orElseThrow()))
                        .withOrigin(origin))
                .orElseGet(() ->
                        PositionLog.of(stamps, each(k -> source.position(k).times(lengths))));
        if (source.sigmas(0).isPresent())
            copy = copy.withSigmas(each(k -> source.sigmas(k).orElseThrow()));
        return source.isPlanar() ? copy.asPlanar() : copy;
    }

    private <T> List<T> each(IntFunction<T> sample) {
        return IntStream.range(0, log.size()).mapToObj(sample).toList();
    }
}
