package org.sgal.calibration.internal;

import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * All unknowns of a pair.
 *
 * @param mounting the sensor's pose on the body, with the offset in {@code t_body = t_sensor + offset} as its time
 * @param scale the body's units of length in one of the sensor's
 * @param gravity in the sensor's world; like the biases, zero without an IMU
 */
record Estimate(SGal3 mounting, double scale, Vector3 gyroBias, Vector3 accelBias, Vector3 gravity) {
    SO3 rotation() {
        return mounting.rotation();
    }

    Vector3 translation() {
        return mounting.position();
    }

    double offset() {
        return mounting.time();
    }

    Estimate withTranslation(Vector3 translation) {
        return new Estimate(
                SGal3.of(rotation(), Vector3.ZERO, translation, offset()), scale, gyroBias, accelBias, gravity);
    }

    /** A pose of the sensor in the body's unit of length. */
    SGal3 scaled(SGal3 pose) {
        return SGal3.ofPose(pose.rotation(), pose.position().times(scale));
    }
}
