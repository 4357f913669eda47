package org.sgal.calibration.internal.pairwise;

import org.sgal.lie.Vector3;

/**
 * Which log gives the motion in a Jacobian. Both logs measure it, each with its own noise, so this is a regression
 * with errors in the variables.
 */
public enum Regressors {
    /** The exact derivatives, which hold the sensor's motion. Its noise biases a scale towards zero. */
    SENSOR(0, 1),
    /** The reverse regression. The true scale lies between its result and that of {@link #SENSOR} (Frisch, 1934). */
    BODY(1, 0),
    /** The motion, with the noise of both logs. */
    MEAN(0.5, 0.5),
    /** As much noise as in {@link #MEAN}, and no motion. */
    NOISE(0.5, -0.5);

    final double ofBody;
    final double ofSensor;

    Regressors(double ofBody, double ofSensor) {
        this.ofBody = ofBody;
        this.ofSensor = ofSensor;
    }

    Vector3 mix(Vector3 body, Vector3 sensor) {
        return body.times(ofBody).plus(sensor.times(ofSensor));
    }
}
