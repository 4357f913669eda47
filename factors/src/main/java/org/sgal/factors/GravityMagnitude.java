package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UnaryResidual;
import org.sgal.lie.RealVector;
import org.sgal.lie.Vector3;

/**
 * The strength of gravity, whatever its direction: {@code e = |g| − z}.
 *
 * @param magnitude z, in m/s²
 */
public record GravityMagnitude(double magnitude) implements UnaryResidual<RealVector> {
    /** Standard gravity, 9.80665 m/s². At sea level the true value lies within 0.03 of it. */
    public static final GravityMagnitude STANDARD = new GravityMagnitude(9.80665);

    /** Refuses a magnitude that is not positive. */
    public GravityMagnitude {
        Require.positive("the magnitude of gravity", magnitude);
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public void evaluate(RealVector gravity, double[] error, @Nullable JacobianBlock dGravity) {
        Require.dimension("gravity", gravity, 3);
        Vector3 g = Vector3.fromArray(gravity.toArray(), 0);
        double norm = g.norm();
        error[0] = norm - magnitude;
        if (dGravity != null) {
            // A zero vector grows alike in every direction, so send it down.
            dGravity.set(0, 0, norm == 0 ? Vector3.of(0, 0, -1) : g.times(1 / norm));
        }
    }
}
