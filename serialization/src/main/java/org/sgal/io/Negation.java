package org.sgal.io;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.io.internal.Messages;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Changes the signs of some of a log's columns. */
final class Negation {
    private final List<String> columns;
    private final SensorLog log;
    private final long[] stamps;

    private Negation(List<String> columns, SensorLog log) {
        this.columns = columns;
        this.log = log;
        stamps = IntStream.range(0, log.size()).mapToLong(log::stampNanos).toArray();
    }

    static SensorLog apply(SensorLog log, String names) {
        String known = switch (log) {
            case Trajectory poses -> poses.isPlanar() ? "x,y,yaw" : "x,y,z,qx,qy,qz";
            case PositionLog positions -> positions.isPlanar() ? "x,y" : "x,y,z";
            case OrientationLog _ -> "qx,qy,qz";
            case ImuLog _ -> "wx,wy,wz,ax,ay,az";
            case GyroscopeLog _ -> "wx,wy,wz";
        };
        List<String> columns = List.of(names.split(",", -1));
        for (String column : columns) {
            if (!List.of(known.split(",", -1)).contains(column)) {
                throw new IllegalArgumentException(
                        "the log has no column " + Messages.quote(column) + "; choose from " + known);
            }
        }
        return new Negation(columns, log).negated().withFindings(log.findings());
    }

    private SensorLog negated() {
        return switch (log) {
            case Trajectory poses
            when poses.isPlanar() ->
                Trajectory.ofPlanar(
                        stamps,
                        column("x", k -> poses.pose(k).position().x()),
                        column("y", k -> poses.pose(k).position().y()),
                        column("yaw", k -> poses.pose(k).rotation().log().z()));
            case Trajectory poses ->
                Trajectory.of(
                        stamps,
                        each(k -> SGal3.ofPose(
                                negate(poses.pose(k).rotation()),
                                negate(poses.pose(k).position(), ""))));
            case PositionLog positions -> negate(positions);
            case OrientationLog rotations -> OrientationLog.of(stamps, each(k -> negate(rotations.orientation(k))));
            case ImuLog imu ->
                ImuLog.of(
                        stamps,
                        each(k -> negate(imu.angularRate(k), "w")),
                        each(k -> negate(imu.acceleration(k), "a")));
            case GyroscopeLog gyroscope -> GyroscopeLog.of(stamps, each(k -> negate(gyroscope.angularRate(k), "w")));
        };
    }

    private PositionLog negate(PositionLog source) {
        PositionLog result = PositionLog.of(stamps, each(k -> negate(source.position(k), "")))
                .withQualities(each(source::quality))
                .withVelocities(each(k -> source.velocity(k)
                        .map(old ->
                                new PositionLog.Velocity(negate(old.value(), ""), old.sigmas(), old.isHorizontal()))));
        if (source.size() > 0 && source.sigmas(0).isPresent()) {
            result = result.withSigmas(each(k -> source.sigmas(k).orElseThrow()));
        }
        return source.isPlanar() ? result.asPlanar() : result;
    }

    private SO3 negate(SO3 rotation) {
        double[] q = rotation.quaternion();
        return SO3.ofQuaternion(sign("qx") * q[0], sign("qy") * q[1], sign("qz") * q[2], q[3]);
    }

    private Vector3 negate(Vector3 v, String prefix) {
        return Vector3.of(sign(prefix + "x") * v.x(), sign(prefix + "y") * v.y(), sign(prefix + "z") * v.z());
    }

    private double sign(String column) {
        return columns.contains(column) ? -1 : 1;
    }

    private double[] column(String name, IntFunction<Double> value) {
        return each(value).stream().mapToDouble(number -> sign(name) * number).toArray();
    }

    private <T> List<T> each(IntFunction<T> sample) {
        return IntStream.range(0, log.size()).mapToObj(sample).toList();
    }
}
