package org.sgal.calibration;

import org.sgal.factors.ImuNoise;
import org.sgal.lie.Vector3;

/**
 * What a calibration learns about an IMU.
 *
 * @param isReference whether the IMU is the reference, rather than the sensor
 * @param gyroBias the mean over the log, in rad/s and the IMU's axes
 * @param accelBias the mean over the log, in m/s² and the IMU's axes
 * @param gravity in m/s² and the trajectory's world; it points down
 * @param noise the levels that were given or else estimated
 * @param gyroScale the factors by which the logged angular rates must be multiplied; 1 where the logs show no error
 * @param accelScale the same for the accelerometer. It is zero, like the bias and gravity, if none was used.
 */
public record ImuEstimate(
        boolean isReference,
        Vector3 gyroBias,
        Vector3 accelBias,
        Vector3 gravity,
        ImuNoise noise,
        Vector3 gyroScale,
        Vector3 accelScale) {
    /** With no scale errors. */
    public ImuEstimate(boolean isReference, Vector3 gyroBias, Vector3 accelBias, Vector3 gravity, ImuNoise noise) {
        this(isReference, gyroBias, accelBias, gravity, noise, Vector3.of(1, 1, 1), Vector3.of(1, 1, 1));
    }

    /** Whether an accelerometer took part. If not, its bias, its noise and gravity mean nothing. */
    public boolean hasAccelerometer() {
        return accelScale.norm() > 0;
    }
}
