package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.internal.RelativeLogarithm;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;

/**
 * The whole transform between two frames: {@code e = Log(Z⁻¹ Fi⁻¹ Fj)}. Its position part is measured from where
 * frame i would have coasted to; for a displacement between moving frames, use {@link RelativePose}.
 *
 * @param measurement Z
 */
@SuppressWarnings("exports") // RelativeLogarithm is a marker that only the solvers read.
public record Between(SGal3 measurement) implements BinaryResidual<SGal3, SGal3>, RelativeLogarithm {
    /** The measurement of {@code Fi⁻¹Fj}. */
    public static Between of(SGal3 measurement) {
        return new Between(measurement);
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
    public void evaluate(SGal3 i, SGal3 j, double[] error, @Nullable JacobianBlock di, @Nullable JacobianBlock dj) {
        SGal3 relative = i.between(j);
        SGal3Tangent e = relative.minus(measurement);
        Components.ALL.select(e, error);
        if (di != null && dj != null) {
            dj.set(SGal3Jacobian.log(e), Components.ALL);
            di.set(dj).times(SGal3Jacobian.betweenByFirst(relative));
        }
    }
}
