package org.sgal.factors;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Residual;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;

/**
 * The pixel at which a camera sees a point: {@code e = π((P(F) P(X))⁻¹ r, k) − z}. The variables are the frame F, the
 * camera's mounting X if {@code mounted}, a frame whose position is the point, and the intrinsics k. Fix k if it is known.
 *
 * @param model π
 * @param pixel z
 * @param mounted whether F is a body that carries the camera, and not the camera itself
 */
public record Projection(CameraModel model, RealVector pixel, boolean mounted) implements Residual {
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

    /** The same with the variables body, mounting, point and intrinsics. */
    public Projection withMounting() {
        return new Projection(model, pixel, true);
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
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        int camera = mounted ? 1 : 0, point = camera + 1, lens = camera + 2;
        SGal3 body = (SGal3) values.get(0), mounting = (SGal3) values.get(camera);
        SeenPoint seen = SeenPoint.of(mounted ? body.pose().compose(mounting.pose()) : body, (SGal3) values.get(point));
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
                    .times(SGal3Jacobian.composeByFirst(mounting.pose()))
                    .times(SGal3Jacobian.pose(body));
            dCamera.times(SGal3Jacobian.pose(mounting));
        }
    }
}
