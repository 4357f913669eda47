package org.sgal.calibration;

/**
 * The root mean squares of the lengths of the residuals. Each is NaN if the two logs do not measure it.
 *
 * @param translation of the poses or positions, in metres or the reference's unit
 * @param rotation of the poses or orientations, in radians
 * @param angularRate of the {@link ImuSample}s of the first IMU, in rad/s
 * @param acceleration of the same samples, in m/s²
 */
public record ResidualRms(double translation, double rotation, double angularRate, double acceleration) {}
