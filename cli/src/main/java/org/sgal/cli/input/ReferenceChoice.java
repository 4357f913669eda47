package org.sgal.cli.input;

import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Chooses the reference sensor of a calibration among the motion topics of a recording. */
final class ReferenceChoice {
    /** In radians: above the jitter of a resting body, and below any rotation from which extrinsics follow. */
    private static final double MIN_ROTATION = Math.toRadians(3);

    private ReferenceChoice() {}

    /**
     * A resting body cannot be the reference. Extrinsics are usually stated relative to the IMU, and without one the
     * densest poses interpolate best.
     */
    static <K> K of(Map<K, SensorLog> logs) {
        Comparator<SensorLog> suitability = Comparator.comparing(ReferenceChoice::rotates)
                .thenComparing(ImuLog.class::isInstance)
                .thenComparing(Trajectory.class::isInstance)
                .thenComparingInt(SensorLog::size);
        return Collections.max(logs.entrySet(), Map.Entry.comparingByValue(suitability))
                .getKey();
    }

    private static boolean rotates(SensorLog log) {
        return switch (log) {
            case Trajectory poses ->
                spreadExceedsMinimum(poses.size(), i -> poses.pose(i).rotation());
            case OrientationLog orientations -> spreadExceedsMinimum(orientations.size(), orientations::orientation);
            case ImuLog imu -> rotates(imu.gyroscope());
            case GyroscopeLog gyroscope -> integralExceedsMinimum(gyroscope);
            case PositionLog _ -> false;
        };
    }

    /** Motion capture flips a resting body in single frames, so over 1 % of the samples must be rotated. */
    private static boolean spreadExceedsMinimum(int size, IntFunction<SO3> rotation) {
        SO3 middle = rotation.apply(size / 2);
        return IntStream.range(0, size)
                        .filter(i -> middle.between(rotation.apply(i)).log().norm() > MIN_ROTATION)
                        .count()
                > size / 100;
    }

    /** The mean rate is removed, since at rest it is the bias. */
    private static boolean integralExceedsMinimum(GyroscopeLog log) {
        Vector3 mean = IntStream.range(0, log.size())
                .mapToObj(log::angularRate)
                .reduce(Vector3.ZERO, Vector3::plus)
                .times(1.0 / log.size());
        Vector3 angle = Vector3.ZERO;
        for (int i = 1; i < log.size() && angle.norm() <= MIN_ROTATION; i++) {
            double seconds = 1e-9 * (double) (log.stampNanos(i) - log.stampNanos(i - 1));
            angle = angle.plus(log.angularRate(i).minus(mean).times(seconds));
        }
        return angle.norm() > MIN_ROTATION;
    }
}
