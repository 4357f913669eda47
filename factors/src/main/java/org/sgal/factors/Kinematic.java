package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;

/**
 * Velocity explains the displacement between two frames of one body: e is the ρ part of {@code Log(Fi⁻¹Fj)}. It is
 * zero if the body keeps its acceleration and its angular rate, in its own axes, from one frame to the next.
 */
public record Kinematic() implements BinaryResidual<SGal3, SGal3> {
    @Override
    public int dimension() {
        return 3;
    }

    @Override
    public void evaluate(SGal3 i, SGal3 j, double[] error, @Nullable JacobianBlock di, @Nullable JacobianBlock dj) {
        SGal3 relative = i.between(j);
        SGal3Tangent e = relative.log();
        Components.POINT.select(e, error);
        if (di != null && dj != null) {
            dj.set(SGal3Jacobian.log(e), Components.POINT);
            di.set(dj).times(SGal3Jacobian.betweenByFirst(relative));
        }
    }
}
