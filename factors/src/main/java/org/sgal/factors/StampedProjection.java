package org.sgal.factors;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.StampedResidual;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/**
 * A {@link Projection} at a time on the camera's own clock. The body is at {@code stamp + τX + v d} on the geodesic from
 * Fi to Fj, where v is the pixel's row and d the line delay of a rolling shutter.
 *
 * <p>The variables are i, j, the mounting X, whose time is the clock offset, the point and the intrinsics; then d, a
 * vector of one number in seconds per row, if {@code rollingShutter}.
 *
 * @param stamp when row 0 was exposed, in seconds after the graph's epoch, on the camera's clock
 * @param model the camera's model
 * @param pixel what was measured
 * @param rollingShutter whether the rows are exposed one after the other
 */
public record StampedProjection(double stamp, CameraModel model, RealVector pixel, boolean rollingShutter)
        implements StampedResidual {
    private static final int MOUNTING = 2;
    private static final int POINT = 3;
    private static final int INTRINSICS = 4;
    private static final int LINE_DELAY = 5;

    /** Refuses a stamp that is not finite, and a pixel that does not fit the model. */
    public StampedProjection {
        Require.finite("a stamp", stamp);
        model.requirePixel(pixel);
    }

    /** With a global shutter. */
    public static StampedProjection of(double stamp, CameraModel model, double... pixel) {
        return new StampedProjection(stamp, model, RealVector.of(pixel), false);
    }

    /** The same with a variable for the line delay. */
    public StampedProjection withRollingShutter() {
        return new StampedProjection(stamp, model, pixel, true);
    }

    @Override
    public int dimension() {
        return model.dimension();
    }

    @Override
    public List<Class<?>> variableTypes() {
        return Require.framesThenVectors(4, rollingShutter ? 2 : 1);
    }

    @Override
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        SGal3 mounting = (SGal3) values.get(MOUNTING);
        double line = pixel.get(dimension() - 1), time = stamp + mounting.time();
        if (rollingShutter) {
            var delay = (RealVector) values.get(LINE_DELAY);
            Require.dimension("a line delay", delay, 1);
            time += line * delay.get(0);
        }
        Geodesic body = Geodesic.at((SGal3) values.get(0), (SGal3) values.get(1), time);
        SeenPoint seen = SeenPoint.of(body.frame(), mounting, (SGal3) values.get(POINT));
        var intrinsics = (RealVector) values.get(INTRINSICS);
        if (jacobians == null) {
            model.error(pixel, intrinsics, seen.position(), error, null, null);
            return;
        }
        JacobianBlock dCamera = jacobians.get(MOUNTING);
        model.error(pixel, intrinsics, seen.position(), error, dCamera, jacobians.get(INTRINSICS));
        seen.differentiate(dCamera, jacobians.get(POINT));
        double[] byTime = body.differentiateSensor(mounting, jacobians.get(0), jacobians.get(1), dCamera);
        for (int row = 0; rollingShutter && row < byTime.length; row++) {
            jacobians.get(LINE_DELAY).set(row, 0, line * byTime[row]);
        }
    }
}
