package org.sgal.factors;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Residual;
import org.sgal.graph.Values;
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

    /** BAL's model gives a scene that is turned inside out the same pixels. */
    @Override
    public Optional<String> caveat(List<Key<?>> keys, Values values) {
        if (model != CameraModel.BAL) {
            return Optional.empty();
        }
        SGal3 body = (SGal3) values.get(keys.get(0)), point = (SGal3) values.get(keys.get(mounted ? 2 : 1));
        SeenPoint seen =
                mounted ? SeenPoint.of(body, (SGal3) values.get(keys.get(1)), point) : SeenPoint.of(body, point);
        return seen.position().z() > 0
                ? Optional.of(
                        "has its point behind the camera, which looks along -z; do not use that point's place, or start it in front")
                : Optional.empty();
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
