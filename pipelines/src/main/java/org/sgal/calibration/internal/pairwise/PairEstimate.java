package org.sgal.calibration.internal.pairwise;

import java.util.function.Function;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * All unknowns of a pair.
 *
 * @param extrinsics the sensor's pose on the body, with the offset in {@code t_body = t_sensor + offset} as its time.
 *     Positions have no axes, so for them the rotation is that of their world in the body's.
 * @param scale the body's units of length in one of the sensor's
 * @param gravity in the sensor's world; like the biases, zero without an IMU
 */
public record PairEstimate(SGal3 extrinsics, double scale, Vector3 gyroBias, Vector3 accelBias, Vector3 gravity) {
    public SO3 rotation() {
        return extrinsics.rotation();
    }

    public Vector3 translation() {
        return extrinsics.position();
    }

    public double offset() {
        return extrinsics.time();
    }

    /** With no translation, biases or gravity. */
    static PairEstimate of(SO3 rotation, double offset) {
        return new PairEstimate(
                SGal3.of(rotation, Vector3.ZERO, Vector3.ZERO, offset), 1, Vector3.ZERO, Vector3.ZERO, Vector3.ZERO);
    }

    /** After a step of a regression. */
    PairEstimate plus(Regression regression, double[] step) {
        Function<Parameter, Vector3> change = parameter -> Vector3.fromArray(regression.part(parameter, step), 0);
        // A negative scale mirrors the motion. Its size alone then fits badly, as it should.
        double factor = Math.abs(1 + regression.part(Parameter.SCALE, step)[0]);
        return new PairEstimate(
                SGal3.of(
                        SO3.exp(change.apply(Parameter.ROTATION)).compose(rotation()),
                        Vector3.ZERO,
                        translation().plus(change.apply(Parameter.TRANSLATION)),
                        offset() + regression.part(Parameter.OFFSET, step)[0]),
                factor > 0 ? scale * factor : scale,
                gyroBias.plus(change.apply(Parameter.GYRO_BIAS)),
                accelBias.plus(change.apply(Parameter.ACCEL_BIAS)),
                gravity.plus(change.apply(Parameter.GRAVITY)));
    }

    PairEstimate withOffset(double offset) {
        return new PairEstimate(
                SGal3.of(rotation(), Vector3.ZERO, translation(), offset), scale, gyroBias, accelBias, gravity);
    }

    public PairEstimate withTranslation(Vector3 translation) {
        return new PairEstimate(
                SGal3.of(rotation(), Vector3.ZERO, translation, offset()), scale, gyroBias, accelBias, gravity);
    }
}
