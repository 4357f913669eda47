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
 * A whole frame, with noise on the left, in the world's axes: {@code e = Log(F Z⁻¹)}.
 *
 * @param measurement Z
 */
public record LeftPrior(SGal3 measurement) implements UnaryResidual<SGal3>, AbsoluteMeasurement {
    /** The prior {@code F = Exp(noise) Z}. */
    public static LeftPrior of(SGal3 measurement) {
        return new LeftPrior(measurement);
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
        SGal3 inverse = measurement.inverse();
        SGal3Tangent e = frame.compose(inverse).log();
        Components.ALL.select(e, error);
        if (dFrame != null) {
            dFrame.set(SGal3Jacobian.log(e), Components.ALL).times(SGal3Jacobian.composeByFirst(inverse));
        }
    }
}
