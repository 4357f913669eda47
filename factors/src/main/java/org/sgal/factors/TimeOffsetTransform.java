package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.TernaryResidual;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.Vector3;

/**
 * The transform to a frame j that is stamped by a clock which is off by d: {@code e = Log(Z⁻¹ Fi⁻¹ Fj Exp(d u))} with
 * {@code u = [0 a ω 1]}. The variables are i, j and a frame whose time is d.
 *
 * @param measurement Z
 * @param acceleration a, in the axes of body j; zero if unknown
 * @param angularRate ω, in the axes of body j; zero if unknown
 */
public record TimeOffsetTransform(SGal3 measurement, Vector3 acceleration, Vector3 angularRate)
        implements TernaryResidual<SGal3, SGal3, SGal3> {
    /** Refuses rates that are not finite. */
    public TimeOffsetTransform {
        Require.finite("an acceleration", acceleration.toArray());
        Require.finite("an angular rate", angularRate.toArray());
    }

    /** For a body that coasts during the offset. */
    public static TimeOffsetTransform of(SGal3 measurement) {
        return of(measurement, Vector3.ZERO, Vector3.ZERO);
    }

    /** For a body that keeps these rates during the offset. */
    public static TimeOffsetTransform of(SGal3 measurement, Vector3 acceleration, Vector3 angularRate) {
        return new TimeOffsetTransform(measurement, acceleration, angularRate);
    }

    @Override
    public int dimension() {
        return SGal3.DIMENSION;
    }

    @Override
    public void evaluate(
            SGal3 i,
            SGal3 j,
            SGal3 clock,
            double[] error,
            @Nullable JacobianBlock di,
            @Nullable JacobianBlock dj,
            @Nullable JacobianBlock dClock) {
        SGal3Tangent rates = SGal3Tangent.of(Vector3.ZERO, acceleration, angularRate, 1);
        SGal3 shift = SGal3.exp(rates.times(clock.time()));
        SGal3 relative = i.between(j).compose(shift);
        SGal3Tangent e = relative.minus(measurement);
        Components.ALL.select(e, error);
        if (di != null && dj != null && dClock != null) {
            dj.set(SGal3Jacobian.log(e), Components.ALL);
            di.set(dj).times(SGal3Jacobian.betweenByFirst(relative));
            for (int row = 0; row < SGal3.DIMENSION; row++) {
                dClock.set(row, SGal3.IOTA, dj.along(row, rates));
            }
            dj.times(SGal3Jacobian.composeByFirst(shift));
        }
    }
}
