package org.sgal.calibration;

import org.sgal.lie.Vector3;

/**
 * An IMU's mean readings from one state of the body to the next, beside those that the estimated motion and biases
 * predict. Vectors are in the IMU's axes, in rad/s and m/s², after any scale factors. Without an accelerometer, its
 * vectors are zero.
 *
 * @param seconds the start of the interval, as in {@link Evidence}
 */
public record ImuSample(
        double seconds,
        Vector3 angularRate,
        Vector3 predictedAngularRate,
        Vector3 acceleration,
        Vector3 predictedAcceleration,
        Vector3 gyroBias,
        Vector3 accelBias) {}
