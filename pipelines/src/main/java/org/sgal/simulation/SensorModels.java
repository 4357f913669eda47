package org.sgal.simulation;

import static org.sgal.simulation.SimulatedSensor.gaussian;

import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.SimulatedSensor.PoseErrors;

/** Makes the log of each {@link SensorKind}. */
final class SensorModels {
    private static final PoseErrors ODOMETRY_ERRORS = new PoseErrors(0.001, 0.001, 0.003, 1);
    private static final GeodeticPoint GPS_ORIGIN = new GeodeticPoint(47, 8, 400);
    private static final Vector3 GPS_SIGMAS = Vector3.of(0.01, 0.01, 0.02);
    private static final double GYRO_BIAS_SIGMA = 0.02, ACCEL_BIAS_SIGMA = 0.08;
    private static final double METRES_PER_DEGREE = 111_000;

    private final SimulatedSensor sensor;
    private final Motion motion;
    private final double noise;
    private final Random random;

    /** @param noise multiplies the usual levels */
    SensorModels(SimulatedSensor sensor, Motion motion, double noise, Random random) {
        this.sensor = sensor;
        this.motion = motion;
        this.noise = Ranges.within("the noise factor", noise, 0, 1000);
        this.random = random;
    }

    SensorLog record(SensorKind kind) {
        return switch (kind) {
            case POSES -> poses(SimulatedRig.CAMERA_ERRORS);
            case ODOMETRY -> poses(ODOMETRY_ERRORS);
            case PLANAR -> planar();
            case POSITIONS -> {
                Trajectory poses = poses(SimulatedRig.CAMERA_ERRORS);
                yield PositionLog.of(sensor.stamps(), each(k -> poses.pose(k).position()));
            }
            case GPS -> PositionLog.ofGeodetic(sensor.stamps(), each(this::fix));
            case ORIENTATIONS -> {
                Trajectory poses = poses(SimulatedRig.CAMERA_ERRORS);
                yield OrientationLog.of(sensor.stamps(), each(k -> poses.pose(k).rotation()));
            }
            case IMU -> imu();
            case GYROSCOPE -> GyroscopeLog.of(sensor.stamps(), each(imu()::angularRate));
        };
    }

    private Trajectory poses(PoseErrors usual) {
        var errors = new PoseErrors(noise * usual.position(), noise * usual.rotation(), noise * usual.drift(), 1);
        return sensor.trajectory(motion, errors, random.nextLong());
    }

    private ImuLog imu() {
        return sensor.imu(
                motion,
                SimulatedRig.imuNoise(noise),
                gaussian(random, GYRO_BIAS_SIGMA),
                gaussian(random, ACCEL_BIAS_SIGMA),
                random.nextLong());
    }

    /** The sensor's path as seen from above, chained from noisy steps. */
    private Trajectory planar() {
        long[] stamps = sensor.stamps();
        double[] x = new double[stamps.length], y = x.clone(), yaw = x.clone();
        double walk = ODOMETRY_ERRORS.drift() / Math.sqrt(sensor.rate());
        SGal3 last = fromAbove(0), chained = SGal3.IDENTITY;
        for (int k = 0; k < stamps.length; k++) {
            SGal3 here = fromAbove(k);
            chained = chained.compose(last.between(here)).compose(planarJolt(walk, walk));
            last = here;
            SGal3 noisy = chained.compose(planarJolt(ODOMETRY_ERRORS.position(), ODOMETRY_ERRORS.rotation()));
            x[k] = noisy.position().x();
            y[k] = noisy.position().y();
            yaw[k] = heading(noisy);
        }
        return Trajectory.ofPlanar(stamps, x, y, yaw);
    }

    private SGal3 fromAbove(int index) {
        SGal3 pose = sensor.exactPose(motion, index);
        return SGal3.ofPlanarPose(pose.position().x(), pose.position().y(), heading(pose));
    }

    private static double heading(SGal3 pose) {
        return Math.atan2(pose.rotation().row(1).x(), pose.rotation().row(0).x());
    }

    private SGal3 planarJolt(double position, double rotation) {
        Vector3 unit = gaussian(random, noise);
        return SGal3.ofPlanarPose(position * unit.x(), position * unit.y(), rotation * unit.z());
    }

    /** The motion's x, y and z are east, north and up. */
    private GeodeticPoint fix(int index) {
        Vector3 unit = gaussian(random, noise);
        Vector3 wanted = sensor.exactPose(motion, index)
                .position()
                .plus(Vector3.of(GPS_SIGMAS.x() * unit.x(), GPS_SIGMAS.y() * unit.y(), GPS_SIGMAS.z() * unit.z()));
        // Newton's method with a sphere's Jacobian, which gains two digits a step.
        GeodeticPoint fix = GPS_ORIGIN;
        for (int step = 0; step < 6; step++) {
            Vector3 left = wanted.minus(fix.eastNorthUp(GPS_ORIGIN));
            fix = new GeodeticPoint(
                    fix.latitude() + left.y() / METRES_PER_DEGREE,
                    fix.longitude() + left.x() / (METRES_PER_DEGREE * Math.cos(Math.toRadians(fix.latitude()))),
                    fix.height() + left.z());
        }
        return fix;
    }

    private <T> List<T> each(IntFunction<T> sample) {
        return IntStream.range(0, sensor.count()).mapToObj(sample).toList();
    }
}
