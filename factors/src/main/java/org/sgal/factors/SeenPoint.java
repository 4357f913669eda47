package org.sgal.factors;

import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** A point in the axes of a sensor, {@code q = P(S)⁻¹ r}, and the chain rule from q to both frames. */
record SeenPoint(SGal3 sensor, SGal3 point, Vector3 position) {
    static SeenPoint of(SGal3 sensor, SGal3 point) {
        return new SeenPoint(
                sensor, point, sensor.rotation().inverse().act(point.position().minus(sensor.position())));
    }

    /** For a sensor at the pose O on a body. */
    static SeenPoint of(SGal3 body, SGal3 mounting, SGal3 point) {
        return of(body.pose().compose(mounting.pose()), point);
    }

    /**
     * The chain rule from q.
     *
     * @param dSensor holds the derivative by q in its first three columns, and receives the one by S
     * @param dPoint receives the derivative by the point's frame
     */
    void differentiate(JacobianBlock dSensor, JacobianBlock dPoint) {
        SO3 toWorld = sensor.rotation(), toPoint = point.rotation().inverse();
        for (int row = 0; row < dSensor.rows(); row++) {
            Vector3 slope = dSensor.getVector(row, SGal3.RHO), inWorld = toWorld.act(slope);
            dSensor.set(row, SGal3.RHO, slope.times(-1));
            dSensor.set(row, SGal3.PHI, slope.cross(position));
            dSensor.set(row, SGal3.IOTA, -inWorld.dot(sensor.velocity()));
            dPoint.set(row, SGal3.RHO, toPoint.act(inWorld));
            dPoint.set(row, SGal3.IOTA, inWorld.dot(point.velocity()));
        }
    }

    /** The same for a sensor on a body, where {@code dBody} holds the derivative by q. */
    void differentiate(SGal3 body, SGal3 mounting, JacobianBlock dBody, JacobianBlock dPoint) {
        differentiate(dBody, dPoint);
        dBody.times(SGal3Jacobian.composeByFirst(mounting.pose())).times(SGal3Jacobian.pose(body));
    }
}
