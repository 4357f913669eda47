package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.RangeMeasurement;
import org.sgal.lie.SGal3;

/**
 * The distance from a sensor on the body to a point: {@code e = ‖(P(Fi) O)⁻¹ rj‖ − z}. The variables are the body and a
 * frame whose position is the point, which may be another body.
 *
 * @param range z
 * @param sensor O, the sensor's pose on the body
 * @param planar whether the distance is measured in the sensor's xy plane
 */
public record Range(double range, SGal3 sensor, boolean planar)
        implements BinaryResidual<SGal3, SGal3>, RangeMeasurement {
    /** Refuses a range that is not finite. Noise can make a short one negative. */
    public Range {
        Require.finite("a range", range);
        sensor = sensor.pose();
    }

    /** In space, from the body's origin. */
    public static Range of(double range) {
        return new Range(range, SGal3.IDENTITY, false);
    }

    /** In the plane. */
    public static Range planar(double range) {
        return new Range(range, SGal3.IDENTITY, true);
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public void evaluate(
            SGal3 body, SGal3 point, double[] error, @Nullable JacobianBlock dBody, @Nullable JacobianBlock dPoint) {
        SeenPoint seen = SeenPoint.of(body, sensor, point);
        Polar.range(range, planar, seen.position(), 0, error, dBody);
        if (dBody != null && dPoint != null) {
            seen.differentiate(body, sensor, dBody, dPoint);
        }
    }
}
