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
 */
public record ImuEstimate(boolean isReference, Vector3 gyroBias, Vector3 accelBias, Vector3 gravity, ImuNoise noise) {}
