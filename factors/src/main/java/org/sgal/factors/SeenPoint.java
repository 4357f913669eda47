package org.sgal.factors;

import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.Quaternions;

/**
 * A point in the axes of a sensor, {@code q = P(S)⁻¹ r}, and the chain rule from q to both frames. A scene has millions
 * of these, so they compute in one flat array.
 */
final class SeenPoint {
    private static final int SENSOR = 0;
    private static final int POINT = Frames.SIZE;
    private static final int SCRATCH = 2 * Frames.SIZE;

    private final double[] flat = new double[SCRATCH + 3];
    private final Vector3 position;

    private SeenPoint(SGal3 sensor, SGal3 point) {
        sensor.toArray(flat, SENSOR);
        point.toArray(flat, POINT);
        position = rotate(SENSOR, -1, vector(POINT + Frames.POSITION).minus(vector(SENSOR + Frames.POSITION)));
    }

    static SeenPoint of(SGal3 sensor, SGal3 point) {
        return new SeenPoint(sensor, point);
    }

    /** For a sensor with these extrinsics on a body. */
    static SeenPoint of(SGal3 body, SGal3 extrinsics, SGal3 point) {
        return of(body.pose().compose(extrinsics.pose()), point);
    }

    /** q. */
    Vector3 position() {
        return position;
    }

    /**
     * The chain rule from q.
     *
     * @param dSensor holds the derivative by q in its first three columns, and receives the one by S
     * @param dPoint receives the derivative by the point's frame
     */
    void differentiate(JacobianBlock dSensor, JacobianBlock dPoint) {
        for (int row = 0; row < dSensor.rows(); row++) {
            Vector3 slope = dSensor.getVector(row, SGal3.RHO), inWorld = rotate(SENSOR, 1, slope);
            dSensor.set(row, SGal3.RHO, slope.times(-1));
            dSensor.set(row, SGal3.PHI, slope.cross(position));
            dSensor.set(row, SGal3.IOTA, -inWorld.dot(vector(SENSOR + Frames.VELOCITY)));
            dPoint.set(row, SGal3.RHO, rotate(POINT, -1, inWorld));
            dPoint.set(row, SGal3.IOTA, inWorld.dot(vector(POINT + Frames.VELOCITY)));
        }
    }

    /** The chain rule for a sensor on a body, where {@code dBody} holds the derivative by q. */
    void differentiate(SGal3 body, SGal3 extrinsics, JacobianBlock dBody, JacobianBlock dPoint) {
        differentiate(dBody, dPoint);
        dBody.times(SGal3Jacobian.composeByFirst(extrinsics.pose())).times(SGal3Jacobian.pose(body));
    }

    /** Out of a frame's axes for sign 1, and into them for sign −1. */
    private Vector3 rotate(int frame, double sign, Vector3 v) {
        Quaternions.rotate(flat, frame + Frames.QUATERNION, sign, v.x(), v.y(), v.z(), flat, SCRATCH);
        return vector(SCRATCH);
    }

    private Vector3 vector(int at) {
        return Vector3.fromArray(flat, at);
    }
}
