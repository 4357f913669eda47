package org.sgal.cli.calibrate;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sgal.cli.console.UsageException;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Flips the signs of some of a log's columns, which undoes a mirrored axis or another sign convention. */
final class Negation {
    private static final List<String> POSITION = List.of("x", "y", "z"), ROTATION = List.of("qx", "qy", "qz");
    private static final List<String> RATE = List.of("wx", "wy", "wz"), FORCE = List.of("ax", "ay", "az");

    private final List<String> columns;
    private final SensorLog log;
    private final long[] stamps;

    private Negation(List<String> columns, SensorLog log) {
        this.columns = columns;
        this.log = log;
        stamps = IntStream.range(0, log.size()).mapToLong(log::stampNanos).toArray();
    }

    /** @param columns names with commas between them, which mean the log as it was read */
    static SensorLog apply(String columns, Path name, SensorLog log) {
        List<String> wanted = List.of(columns.split(",", -1)), known = columnsOf(log);
        for (String column : wanted) {
            if (!known.contains(column)) {
                throw new UsageException("--negate: " + name + " has no column '" + column + "'; choose from "
                        + String.join(",", known) + ", or name another log with LOG=");
            }
        }
        return new Negation(wanted, log).negated();
    }

    private static List<String> columnsOf(SensorLog log) {
        if (log instanceof Trajectory poses)
            return poses.isPlanar() ? List.of("x", "y", "yaw") : both(POSITION, ROTATION);
        if (log instanceof PositionLog positions) return POSITION.subList(0, positions.isPlanar() ? 2 : 3);
        if (log instanceof OrientationLog) return ROTATION;
        return log instanceof ImuLog ? both(RATE, FORCE) : RATE;
    }

    private static List<String> both(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private SensorLog negated() {
        if (log instanceof Trajectory poses)
            return (poses.isPlanar() ? planar(poses) : poses(poses)).withWarnings(log.warnings());
        if (log instanceof PositionLog positions) return positions(positions).withWarnings(log.warnings());
        if (log instanceof OrientationLog turns) {
            return OrientationLog.of(stamps, each(k -> flip(turns.orientation(k))))
                    .withWarnings(log.warnings());
        }
        if (log instanceof ImuLog imu) {
            return ImuLog.of(
                            stamps,
                            each(k -> flip(imu.angularRate(k), RATE)),
                            each(k -> flip(imu.acceleration(k), FORCE)))
                    .withWarnings(log.warnings());
        }
        return GyroscopeLog.of(stamps, each(k -> flip(((GyroscopeLog) log).angularRate(k), RATE)))
                .withWarnings(log.warnings());
    }

    private Trajectory poses(Trajectory poses) {
        return Trajectory.of(
                stamps,
                each(k -> SGal3.ofPose(
                        flip(poses.pose(k).rotation()), flip(poses.pose(k).position(), POSITION))));
    }

    private Trajectory planar(Trajectory poses) {
        return Trajectory.ofPlanar(
                stamps,
                column("x", k -> poses.pose(k).position().x()),
                column("y", k -> poses.pose(k).position().y()),
                column("yaw", k -> poses.pose(k).rotation().log().z()));
    }

    private PositionLog positions(PositionLog source) {
        PositionLog flipped = PositionLog.of(stamps, each(k -> flip(source.position(k), POSITION)));
        if (source.size() > 0 && source.sigmas(0).isPresent()) {
            flipped = flipped.withSigmas(each(k -> source.sigmas(k).orElseThrow()));
        }
        return source.isPlanar() ? flipped.asPlanar() : flipped;
    }

    private SO3 flip(SO3 rotation) {
        double[] q = rotation.quaternion();
        Vector3 axis = flip(Vector3.fromArray(q, 0), ROTATION);
        return SO3.ofQuaternion(axis.x(), axis.y(), axis.z(), q[3]);
    }

    private Vector3 flip(Vector3 v, List<String> names) {
        return Vector3.of(sign(names.get(0)) * v.x(), sign(names.get(1)) * v.y(), sign(names.get(2)) * v.z());
    }

    private double sign(String column) {
        return columns.contains(column) ? -1 : 1;
    }

    private double[] column(String name, IntToDoubleFunction value) {
        return IntStream.range(0, log.size())
                .mapToDouble(k -> sign(name) * value.applyAsDouble(k))
                .toArray();
    }

    private <T> List<T> each(IntFunction<T> sample) {
        return IntStream.range(0, log.size()).mapToObj(sample).toList();
    }
}
