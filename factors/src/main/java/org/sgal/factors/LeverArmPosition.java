package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.PositionMeasurement;
import org.sgal.graph.UnaryResidual;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * The position in the world of a known point on the body, such as an antenna: {@code e = r + C a − z}. To estimate the
 * lever arm, use {@link StampedPosition}.
 *
 * @param position z
 * @param leverArm a, in the body's axes
 * @param planar two rows, x and y, instead of three
 */
public record LeverArmPosition(Vector3 position, Vector3 leverArm, boolean planar)
        implements UnaryResidual<SGal3>, PositionMeasurement {
    /** Refuses numbers that are not finite. */
    public LeverArmPosition {
        Require.finite("a position", position.toArray());
        Require.finite("a lever arm", leverArm.toArray());
    }

    /** In space. */
    public static LeverArmPosition of(Vector3 position, Vector3 leverArm) {
        return new LeverArmPosition(position, leverArm, false);
    }

    @Override
    public int dimension() {
        return planar ? 2 : 3;
    }

    @Override
    public void evaluate(SGal3 frame, double[] error, @Nullable JacobianBlock dFrame) {
        Vector3 difference =
                frame.position().minus(position).plus(frame.rotation().act(leverArm));
        System.arraycopy(difference.toArray(), 0, error, 0, dimension());
        if (dFrame != null) {
            dFrame.setPosition(frame);
            for (int row = 0; row < dimension(); row++) {
                dFrame.set(row, SGal3.PHI, leverArm.cross(frame.rotation().row(row)));
            }
        }
    }
}
