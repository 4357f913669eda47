package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.AbsoluteMeasurement;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UnaryResidual;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;

/**
 * A whole frame, with noise on the right, in the body's own axes: {@code e = Log(Z⁻¹F)}.
 *
 * @param measurement Z
 */
public record Prior(SGal3 measurement) implements UnaryResidual<SGal3>, AbsoluteMeasurement {
    /** The prior {@code F = Z Exp(noise)}. */
    public static Prior of(SGal3 measurement) {
        return new Prior(measurement);
    }

    @Override
    public Components measured() {
        return Components.ALL;
    }

    @Override
    public int dimension() {
        return SGal3.DIMENSION;
    }

    @Override
    public void evaluate(SGal3 frame, double[] error, @Nullable JacobianBlock dFrame) {
        SGal3Tangent e = frame.minus(measurement);
        Components.ALL.select(e, error);
        if (dFrame != null) {
            dFrame.set(SGal3Jacobian.log(e), Components.ALL);
        }
    }
}
