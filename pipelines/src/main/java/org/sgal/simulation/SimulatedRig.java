package org.sgal.simulation;

import java.util.Random;
import java.util.SplittableRandom;
import org.sgal.factors.ImuNoise;
import org.sgal.io.ImuLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.SimulatedSensor.PoseErrors;

/**
 * A body with three sensors: motion capture at 100 Hz and an IMU at 200 Hz, which share its frame and its clock, and a
 * camera at 20 Hz with a mounting and a clock of its own. {@link #sensor} adds more, of any kind.
 *
 * @param motion the body's path
 * @param seconds the length of the logs
 * @param mounting the camera's pose on the body
 * @param timeOffset the seconds in {@code t_body = t_camera + offset}
 * @param seed decides the noise
 */
public record SimulatedRig(Motion motion, double seconds, SGal3 mounting, double timeOffset, long seed) {
    /** The usual errors of the motion capture: 0.5 mm and 1 mrad. */
    public static final PoseErrors MOCAP_ERRORS = PoseErrors.of(0.0005, 0.001);

    /** The usual errors of the camera: 2 mm and 3 mrad. */
    public static final PoseErrors CAMERA_ERRORS = PoseErrors.of(0.002, 0.003);

    /** The usual noise of the IMU, which is that of a good MEMS device. */
    public static final ImuNoise IMU_NOISE = new ImuNoise(2e-4, 2e-3, 2e-5, 2e-4);

    /** The gyroscope's bias at the start, in rad/s. */
    public static final Vector3 GYRO_BIAS = Vector3.of(0.01, -0.02, 0.03);

    /** The accelerometer's bias at the start, in m/s². */
    public static final Vector3 ACCEL_BIAS = Vector3.of(0.05, 0.1, -0.08);

    private static final long START_NANOS = 1_700_000_000_000_000_000L;

    /** Refuses logs of no length, and an offset that no stamp can hold. */
    public SimulatedRig {
        Ranges.within("the length of the logs", seconds, 1, 86_400);
        Ranges.within("the clock offset", timeOffset, -4e9, 4e9);
    }

    /** With any rotation, a translation of about 0.2 m and an offset within 0.5 s, all drawn from the seed. */
    public static SimulatedRig of(Motion motion, double seconds, long seed) {
        Random random = new Random(stream(seed, 0));
        return new SimulatedRig(motion, seconds, drawMounting(random), drawOffset(random), seed);
    }

    /** {@link #IMU_NOISE} times a factor. Levels must be positive, so zero gives ones far below the samples' rounding. */
    public static ImuNoise imuNoise(double factor) {
        double times = Math.max(factor, 1e-12);
        return new ImuNoise(
                times * IMU_NOISE.gyroscopeDensity(),
                times * IMU_NOISE.accelerometerDensity(),
                times * IMU_NOISE.gyroscopeRandomWalk(),
                times * IMU_NOISE.accelerometerRandomWalk());
    }

    /** A copy with another offset, in seconds. */
    public SimulatedRig withTimeOffset(double offset) {
        return new SimulatedRig(motion, seconds, mounting, offset, seed);
    }

    /** The body's trajectory. */
    public Trajectory mocap(PoseErrors errors) {
        return new SimulatedSensor(SGal3.IDENTITY, 100, 0, seconds, START_NANOS)
                .trajectory(motion, errors, stream(seed, 1));
    }

    /** The camera's trajectory. Its samples fall between the others', at a phase that depends on the seed. */
    public Trajectory camera(PoseErrors errors) {
        double phase = Math.floorMod(stream(seed, 2), 50_000) / 1e6;
        return new SimulatedSensor(mounting, 20, phase, seconds, START_NANOS - Math.round(timeOffset * 1e9))
                .trajectory(motion, errors, stream(seed, 3));
    }

    /** The IMU's log. */
    public ImuLog imu(ImuNoise noise) {
        return new SimulatedSensor(SGal3.IDENTITY, 200, 0, seconds, START_NANOS)
                .imu(motion, noise, GYRO_BIAS, ACCEL_BIAS, stream(seed, 4));
    }

    /** A further sensor, with a mounting and an offset that are drawn as the camera's are. Each number gives another. */
    public SimulatedLog sensor(SensorKind kind, int number) {
        return sensor(kind, number, 1);
    }

    /** A copy with its noise and drift multiplied by a factor. */
    public SimulatedLog sensor(SensorKind kind, int number, double noise) {
        Random random = new Random(stream(stream(seed, 5) + number, 0));
        SGal3 place = drawMounting(random);
        double offset = drawOffset(random), phase = random.nextDouble() / kind.rate;
        SO3 level = SO3.ofRollPitchYaw(0, 0, 2 * Math.PI * random.nextDouble());
        if (kind == SensorKind.PLANAR) place = SGal3.ofPose(level, place.position());
        var sensor = new SimulatedSensor(place, kind.rate, phase, seconds, START_NANOS - Math.round(offset * 1e9));
        return SimulatedLog.of(new SensorModels(sensor, motion, noise, random).record(kind), place, offset);
    }

    private static SGal3 drawMounting(Random random) {
        SO3 rotation = SO3.ofQuaternion(
                random.nextGaussian(), random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
        return SGal3.ofPose(rotation, SimulatedSensor.gaussian(random, 0.12));
    }

    private static double drawOffset(Random random) {
        return Math.rint((random.nextDouble() - 0.5) * 1e6) / 1e6;
    }

    /** Neighbouring seeds would start {@link Random} on nearly the same numbers. */
    private static long stream(long seed, int index) {
        return new SplittableRandom(8 * seed + index).nextLong();
    }
}
