package org.sgal.factors;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.ImageMeasurement;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;

/**
 * The reprojection error of a point: {@code e = π((P(F) P(X))⁻¹ r, k) − z}. The variables are the pose F, the camera's
 * extrinsics X if {@code mounted}, the point r, and the intrinsics k. Fix k if it is known.
 *
 * @param model π
 * @param pixel z
 * @param mounted whether F is a body that carries the camera, and not the camera itself
 */
public record Projection(CameraModel model, RealVector pixel, boolean mounted) implements ImageMeasurement {
    private static final List<Class<?>> PLAIN = List.copyOf(Require.framesThenVectors(2, 1));
    private static final List<Class<?>> MOUNTED = List.copyOf(Require.framesThenVectors(3, 1));

    /** Refuses a pixel that does not fit the model. */
    public Projection {
        model.requirePixel(pixel);
    }

    /** With the variables camera, point and intrinsics. */
    public static Projection of(CameraModel model, double... pixel) {
        return new Projection(model, RealVector.of(pixel), false);
    }

    /** This measurement with the variables body, extrinsics, point and intrinsics. */
    public Projection withMounting() {
        return new Projection(model, pixel, true);
    }

    /** The factor on the camera's own pose. */
    public Factor factor(Noise noise, Key<SGal3> camera, Key<SGal3> point, Key<RealVector> intrinsics) {
        if (mounted) {
            throw new IllegalArgumentException(
                    "this projection is mounted on a body; also give the key of its extrinsics");
        }
        return new Factor(this, noise, Loss.NONE, List.of(camera, point, intrinsics));
    }

    /** The factor on a body that carries the camera. */
    public Factor factor(
            Noise noise, Key<SGal3> body, Key<SGal3> extrinsics, Key<SGal3> point, Key<RealVector> intrinsics) {
        return new Factor(withMounting(), noise, Loss.NONE, List.of(body, extrinsics, point, intrinsics));
    }

    @Override
    public int dimension() {
        return model.dimension();
    }

    @Override
    public List<Class<?>> variableTypes() {
        return mounted ? MOUNTED : PLAIN;
    }

    @Override
    public int pointVariable() {
        return mounted ? 2 : 1;
    }

    @Override
    public View view(List<?> values) {
        return model.view((RealVector) values.getLast(), observe(values).position());
    }

    @Override
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        int point = pointVariable(), camera = point - 1, lens = point + 1;
        SGal3 body = (SGal3) values.get(0), extrinsics = (SGal3) values.get(camera);
        SeenPoint seen = observe(values);
        var intrinsics = (RealVector) values.get(lens);
        if (jacobians == null) {
            model.error(pixel, intrinsics, seen.position(), error, null, null);
            return;
        }
        JacobianBlock dCamera = jacobians.get(camera);
        model.error(pixel, intrinsics, seen.position(), error, dCamera, jacobians.get(lens));
        seen.differentiate(dCamera, jacobians.get(point));
        if (mounted) {
            jacobians
                    .get(0)
                    .set(dCamera)
                    .times(SGal3Jacobian.composeByFirst(extrinsics.pose()))
                    .times(SGal3Jacobian.pose(body));
            dCamera.times(SGal3Jacobian.pose(extrinsics));
        }
    }

    private SeenPoint observe(List<?> values) {
        SGal3 body = (SGal3) values.get(0), point = (SGal3) values.get(pointVariable());
        return mounted ? SeenPoint.of(body, (SGal3) values.get(1), point) : SeenPoint.of(body, point);
    }
}
