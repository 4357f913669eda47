package org.sgal.factors;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.ImageMeasurement;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.StampedResidual;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/**
 * A {@link Projection} at a time on the camera's own clock. The body is at {@code stamp + τX + v d} on the geodesic from
 * Fi to Fj, where v is the pixel's row and d the line delay of a rolling shutter.
 *
 * <p>The variables are i, j, the extrinsics X, whose time is the clock offset, the point and the intrinsics; then d, a
 * vector of one number in seconds per row, if {@code rollingShutter}.
 *
 * @param stamp when row 0 was exposed, in seconds after the graph's epoch, on the camera's clock
 * @param model the camera's model
 * @param pixel what was measured
 * @param rollingShutter whether the rows are exposed one after the other
 */
public record StampedProjection(double stamp, CameraModel model, RealVector pixel, boolean rollingShutter)
        implements StampedResidual, ImageMeasurement {
    private static final int EXTRINSICS = 2;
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

    /** This measurement with a variable for the line delay. */
    public StampedProjection withRollingShutter() {
        return new StampedProjection(stamp, model, pixel, true);
    }

    /** The factor on the states i and j around the stamp, for a global shutter. */
    public Factor factor(
            Noise noise,
            Key<SGal3> i,
            Key<SGal3> j,
            Key<SGal3> extrinsics,
            Key<SGal3> point,
            Key<RealVector> intrinsics) {
        if (rollingShutter) {
            throw new IllegalArgumentException(
                    "this projection has a rolling shutter; also give the key of its line delay");
        }
        return new Factor(this, noise, Loss.NONE, List.of(i, j, extrinsics, point, intrinsics));
    }

    /** The factor on the states i and j around the stamp, for a rolling shutter. */
    public Factor factor(
            Noise noise,
            Key<SGal3> i,
            Key<SGal3> j,
            Key<SGal3> extrinsics,
            Key<SGal3> point,
            Key<RealVector> intrinsics,
            Key<RealVector> lineDelay) {
        return new Factor(
                withRollingShutter(), noise, Loss.NONE, List.of(i, j, extrinsics, point, intrinsics, lineDelay));
    }

    @Override
    public int pointVariable() {
        return POINT;
    }

    @Override
    public View view(List<?> values) {
        SeenPoint seen =
                SeenPoint.of(exposure(values).frame(), (SGal3) values.get(EXTRINSICS), (SGal3) values.get(POINT));
        return model.view((RealVector) values.get(INTRINSICS), seen.position());
    }

    @Override
    public Optional<String> caveat(List<Key<?>> keys, Values values) {
        return StampedResidual.super.caveat(keys, values).or(() -> ImageMeasurement.super.caveat(keys, values));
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
        SGal3 extrinsics = (SGal3) values.get(EXTRINSICS);
        Geodesic body = exposure(values);
        SeenPoint seen = SeenPoint.of(body.frame(), extrinsics, (SGal3) values.get(POINT));
        var intrinsics = (RealVector) values.get(INTRINSICS);
        if (jacobians == null) {
            model.error(pixel, intrinsics, seen.position(), error, null, null);
            return;
        }
        JacobianBlock dCamera = jacobians.get(EXTRINSICS);
        model.error(pixel, intrinsics, seen.position(), error, dCamera, jacobians.get(INTRINSICS));
        seen.differentiate(dCamera, jacobians.get(POINT));
        double[] byTime = body.differentiateSensor(extrinsics, jacobians.get(0), jacobians.get(1), dCamera);
        for (int row = 0; rollingShutter && row < byTime.length; row++) {
            jacobians.get(LINE_DELAY).set(row, 0, imageRow() * byTime[row]);
        }
    }

    /** The body when the pixel's row was exposed. */
    private Geodesic exposure(List<?> values) {
        double time = stamp + ((SGal3) values.get(EXTRINSICS)).time();
        if (rollingShutter) {
            var delay = (RealVector) values.get(LINE_DELAY);
            Require.dimension("a line delay", delay, 1);
            time += imageRow() * delay.get(0);
        }
        return Geodesic.at((SGal3) values.get(0), (SGal3) values.get(1), time);
    }

    private double imageRow() {
        return pixel.get(dimension() - 1);
    }
}
