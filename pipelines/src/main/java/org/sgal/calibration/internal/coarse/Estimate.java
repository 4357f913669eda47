package org.sgal.calibration.internal.coarse;

import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * All unknowns of a pair.
 *
 * @param mounting the sensor's pose on the body, with the offset in {@code t_body = t_sensor + offset} as its time.
 *     Positions have no axes, so for them the rotation is that of their world in the body's.
 * @param scale the body's units of length in one of the sensor's
 * @param gravity in the sensor's world; like the biases, zero without an IMU
 */
public record Estimate(SGal3 mounting, double scale, Vector3 gyroBias, Vector3 accelBias, Vector3 gravity) {
    public SO3 rotation() {
        return mounting.rotation();
    }

    public Vector3 translation() {
        return mounting.position();
    }

    public double offset() {
        return mounting.time();
    }

    public Estimate withTranslation(Vector3 translation) {
        return new Estimate(
                SGal3.of(rotation(), Vector3.ZERO, translation, offset()), scale, gyroBias, accelBias, gravity);
    }
}
