package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.Vector3;

/**
 * A point as a sensor on the body sees it: {@code e = (P(Fi) O)⁻¹ rj − z}. The variables are the body and a frame
 * whose position is the point.
 *
 * @param position z, in the sensor's axes
 * @param sensor O, the sensor's pose on the body
 * @param measured {@link Components#POINT} for three rows or {@link Components#PLANAR_POINT} for two
 */
public record Landmark(Vector3 position, SGal3 sensor, Components measured)
        implements BinaryResidual<SGal3, SGal3>, RelativeMeasurement {
    /** Refuses other components, and a position that is not finite. */
    public Landmark {
        Require.either("a landmark", measured, Components.POINT, Components.PLANAR_POINT);
        Require.finite("a landmark's position", position.toArray());
        sensor = sensor.pose();
    }

    /** In the body's own axes. */
    public static Landmark of(Vector3 position) {
        return of(position, SGal3.IDENTITY);
    }

    /** In the axes of a sensor on the body. */
    public static Landmark of(Vector3 position, SGal3 sensor) {
        return new Landmark(position, sensor, Components.POINT);
    }

    /** In the plane. */
    public static Landmark planar(double x, double y) {
        return new Landmark(Vector3.of(x, y, 0), SGal3.IDENTITY, Components.PLANAR_POINT);
    }

    /** The point in the body's axes, {@code O z}. */
    @Override
    public SGal3 measurement() {
        return SGal3.ofPosition(sensor.rotation().act(position).plus(sensor.position()));
    }

    @Override
    public int dimension() {
        return measured.count();
    }

    @Override
    public void evaluate(
            SGal3 body, SGal3 point, double[] error, @Nullable JacobianBlock dBody, @Nullable JacobianBlock dPoint) {
        SGal3 seen = sensor.between(body.pose().between(point.pose()));
        System.arraycopy(seen.position().minus(position).toArray(), 0, error, 0, dimension());
        if (dBody != null && dPoint != null) {
            dPoint.setPosition(seen);
            dBody.set(dPoint)
                    .times(SGal3Jacobian.betweenByFirst(sensor.compose(seen)))
                    .times(SGal3Jacobian.pose(body));
            dPoint.times(SGal3Jacobian.pose(point));
        }
    }
}
