package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.BearingMeasurement;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * The direction from a sensor on the body to a point. The error is the shortest rotation from the measured direction to the
 * predicted one, in radians: to the left about the sensor's z axis and, in space, upwards. The variables are the body and
 * a frame whose position is the point.
 *
 * @param direction in the sensor's axes; it is normalized
 * @param sensor O, the sensor's pose on the body
 * @param planar one row, in the sensor's xy plane, instead of two
 */
public record Bearing(Vector3 direction, SGal3 sensor, boolean planar)
        implements BinaryResidual<SGal3, SGal3>, BearingMeasurement {
    /** Refuses a direction of no length. */
    public Bearing {
        direction = Polar.unit(direction, planar);
        sensor = sensor.pose();
    }

    /** In space, in the body's own axes. */
    public static Bearing of(Vector3 direction) {
        return new Bearing(direction, SGal3.IDENTITY, false);
    }

    /** In the plane, as the angle from the body's x axis towards its y axis. */
    public static Bearing planar(double angle) {
        return new Bearing(Polar.ofAngle(angle), SGal3.IDENTITY, true);
    }

    @Override
    public int dimension() {
        return planar ? 1 : 2;
    }

    @Override
    public void evaluate(
            SGal3 body, SGal3 point, double[] error, @Nullable JacobianBlock dBody, @Nullable JacobianBlock dPoint) {
        SeenPoint seen = SeenPoint.of(body, sensor, point);
        Polar.bearing(direction, planar, seen.position(), error, dBody);
        if (dBody != null && dPoint != null) {
            seen.differentiate(body, sensor, dBody, dPoint);
        }
    }
}
