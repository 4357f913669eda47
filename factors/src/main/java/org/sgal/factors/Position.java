package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.AbsoluteMeasurement;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UnaryResidual;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * A frame's position in the world's axes, as from a satellite receiver: {@code e = r − z}.
 *
 * @param position z
 * @param measured {@link Components#POINT} for three rows or {@link Components#PLANAR_POINT} for two
 */
public record Position(Vector3 position, Components measured) implements UnaryResidual<SGal3>, AbsoluteMeasurement {
    /** Refuses other components, and a position that is not finite. */
    public Position {
        Require.either("a position", measured, Components.POINT, Components.PLANAR_POINT);
        Require.finite("a position", position.toArray());
    }

    /** In space. */
    public static Position of(Vector3 position) {
        return new Position(position, Components.POINT);
    }

    /** In the plane. */
    public static Position planar(double x, double y) {
        return new Position(Vector3.of(x, y, 0), Components.PLANAR_POINT);
    }

    @Override
    public SGal3 measurement() {
        return SGal3.ofPosition(position);
    }

    @Override
    public int dimension() {
        return measured.count();
    }

    @Override
    public void evaluate(SGal3 frame, double[] error, @Nullable JacobianBlock dFrame) {
        Vector3 difference = frame.position().minus(position);
        for (int row = 0; row < dimension(); row++) {
            error[row] = difference.get(row);
        }
        if (dFrame != null) {
            dFrame.setPosition(frame);
        }
    }
}
