package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.AbsoluteMeasurement;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UnaryResidual;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;

/**
 * A frame's attitude in the world: {@code e = Log(Zᵀ C)}, with the noise in the body's axes.
 *
 * @param rotation Z
 */
public record Orientation(SO3 rotation) implements UnaryResidual<SGal3>, AbsoluteMeasurement {
    /** Of the body itself. */
    public static Orientation of(SO3 rotation) {
        return new Orientation(rotation);
    }

    @Override
    public SGal3 measurement() {
        return SGal3.ofRotation(rotation);
    }

    @Override
    public Components measured() {
        return Components.ROTATION;
    }

    @Override
    public int dimension() {
        return 3;
    }

    @Override
    public void evaluate(SGal3 frame, double[] error, @Nullable JacobianBlock dFrame) {
        SGal3Tangent e = SGal3.ofRotation(rotation.between(frame.rotation())).log();
        Components.ROTATION.select(e, error);
        if (dFrame != null) {
            dFrame.set(SGal3Jacobian.log(e), Components.ROTATION);
        }
    }
}
