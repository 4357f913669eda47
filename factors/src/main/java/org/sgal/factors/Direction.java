package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UnaryResidual;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * A known direction of the world as the body measures it, such as gravity's or the magnetic field's:
 * {@code e = Cᵀd − z}. It leaves the rotation about that direction free.
 *
 * @param inWorld d, a unit vector
 * @param inBody z, a unit vector
 */
public record Direction(Vector3 inWorld, Vector3 inBody) implements UnaryResidual<SGal3> {
    /** Normalizes both vectors, and refuses one that is zero or not finite. */
    public Direction {
        inWorld = unit(inWorld);
        inBody = unit(inBody);
    }

    /** From two vectors of any length. */
    public static Direction of(Vector3 inWorld, Vector3 inBody) {
        return new Direction(inWorld, inBody);
    }

    /** A unit vector keeps its bits, so that a stored factor reads back equal. */
    private static Vector3 unit(Vector3 vector) {
        double norm = vector.norm();
        if (!(norm > 0 && Double.isFinite(norm))) {
            throw new IllegalArgumentException("a direction must be finite and not zero, but is " + vector);
        }
        return Math.abs(norm - 1) <= 4 * Math.ulp(1.0) ? vector : vector.times(1 / norm);
    }

    @Override
    public int dimension() {
        return 3;
    }

    @Override
    public void evaluate(SGal3 frame, double[] error, @Nullable JacobianBlock dFrame) {
        Vector3 predicted = frame.rotation().inverse().act(inWorld);
        System.arraycopy(predicted.minus(inBody).toArray(), 0, error, 0, 3);
        for (int row = 0; dFrame != null && row < 3; row++) {
            dFrame.set(row, SGal3.PHI, SO3.IDENTITY.row(row).cross(predicted));
        }
    }
}
