package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.AbsoluteMeasurement;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UnaryResidual;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * A frame's velocity in the world's axes, as from a satellite receiver: {@code e = v − z}.
 *
 * @param velocity z
 */
public record Velocity(Vector3 velocity) implements UnaryResidual<SGal3>, AbsoluteMeasurement {
    /** Refuses a velocity that is not finite. */
    public Velocity {
        Require.finite("a velocity", velocity.toArray());
    }

    /** In the world's axes. */
    public static Velocity of(Vector3 velocity) {
        return new Velocity(velocity);
    }

    /** In the body's own axes. */
    public static InBody inBody(Vector3 velocity) {
        return new InBody(velocity);
    }

    @Override
    public SGal3 measurement() {
        return SGal3.ofBoost(velocity);
    }

    @Override
    public Components measured() {
        return Components.VELOCITY;
    }

    @Override
    public int dimension() {
        return 3;
    }

    @Override
    public void evaluate(SGal3 frame, double[] error, @Nullable JacobianBlock dFrame) {
        System.arraycopy(frame.velocity().minus(velocity).toArray(), 0, error, 0, 3);
        if (dFrame != null) {
            dFrame.set(0, SGal3.NU, frame.rotation().matrix());
        }
    }

    /**
     * The velocity in the body's own axes, as from wheels or a Doppler log: {@code e = Cᵀv − z}.
     *
     * @param velocity z
     */
    public record InBody(Vector3 velocity) implements UnaryResidual<SGal3> {
        /** Refuses a velocity that is not finite. */
        public InBody {
            Require.finite("a velocity", velocity.toArray());
        }

        @Override
        public int dimension() {
            return 3;
        }

        @Override
        public void evaluate(SGal3 frame, double[] error, @Nullable JacobianBlock dFrame) {
            Vector3 own = frame.rotation().inverse().act(frame.velocity());
            System.arraycopy(own.minus(velocity).toArray(), 0, error, 0, 3);
            for (int row = 0; dFrame != null && row < 3; row++) {
                Vector3 axis = SO3.IDENTITY.row(row);
                dFrame.set(row, SGal3.NU, axis);
                dFrame.set(row, SGal3.PHI, axis.cross(own));
            }
        }
    }
}
