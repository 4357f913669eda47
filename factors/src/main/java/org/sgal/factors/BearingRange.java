package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.BearingMeasurement;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.RangeMeasurement;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * The rows of a {@link Bearing}, then that of a {@link Range}. Together they place the point.
 *
 * @param direction in the sensor's axes; it is normalized
 * @param range the distance along it
 * @param sensor O, the sensor's pose on the body
 * @param planar two rows, in the sensor's xy plane, instead of three
 */
public record BearingRange(Vector3 direction, double range, SGal3 sensor, boolean planar)
        implements BinaryResidual<SGal3, SGal3>, RelativeMeasurement, BearingMeasurement, RangeMeasurement {
    /** Refuses a direction of no length, and a range that is not finite. */
    public BearingRange {
        direction = Polar.unit(direction, planar);
        Require.finite("a range", range);
        sensor = sensor.pose();
    }

    /** In space, in the body's own axes. */
    public static BearingRange of(Vector3 direction, double range) {
        return new BearingRange(direction, range, SGal3.IDENTITY, false);
    }

    /** In the plane, with the angle from the body's x axis towards its y axis. */
    public static BearingRange planar(double angle, double range) {
        return new BearingRange(Polar.ofAngle(angle), range, SGal3.IDENTITY, true);
    }

    /** The point in the body's axes. */
    @Override
    public SGal3 measurement() {
        return SGal3.ofPosition(sensor.rotation().act(direction.times(range)).plus(sensor.position()));
    }

    @Override
    public Components measured() {
        return planar ? Components.PLANAR_POINT : Components.POINT;
    }

    @Override
    public int dimension() {
        return planar ? 2 : 3;
    }

    @Override
    public void evaluate(
            SGal3 body, SGal3 point, double[] error, @Nullable JacobianBlock dBody, @Nullable JacobianBlock dPoint) {
        SeenPoint seen = SeenPoint.of(body, sensor, point);
        Polar.bearing(direction, planar, seen.position(), error, dBody);
        Polar.range(range, planar, seen.position(), dimension() - 1, error, dBody);
        if (dBody != null && dPoint != null) {
            seen.differentiate(body, sensor, dBody, dPoint);
        }
    }
}
