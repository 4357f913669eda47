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
 * The pose in the world of a sensor on the body: {@code e = Log(Z⁻¹ P(F) O)}.
 *
 * @param pose Z; only its pose is kept
 * @param sensor O, the sensor's pose on the body
 * @param measured {@link Components#POSE} for six rows or {@link Components#PLANAR} for three
 */
public record PosePrior(SGal3 pose, SGal3 sensor, Components measured)
        implements UnaryResidual<SGal3>, AbsoluteMeasurement {
    /** Refuses other components. */
    public PosePrior {
        Require.either("a pose prior", measured, Components.POSE, Components.PLANAR);
        pose = pose.pose();
        sensor = sensor.pose();
    }

    /** The body's own pose, with the rows {@code [ρ φ]}. */
    public static PosePrior of(SGal3 pose) {
        return of(pose, SGal3.IDENTITY);
    }

    /** A sensor's pose, with the rows {@code [ρ φ]}. */
    public static PosePrior of(SGal3 pose, SGal3 sensor) {
        return new PosePrior(pose, sensor, Components.POSE);
    }

    /** In the plane, with the rows {@code [ρx ρy φz]}. */
    public static PosePrior planar(double x, double y, double heading) {
        return new PosePrior(SGal3.ofPlanarPose(x, y, heading), SGal3.IDENTITY, Components.PLANAR);
    }

    /** The body's pose, {@code Z O⁻¹}. */
    @Override
    public SGal3 measurement() {
        return pose.compose(sensor.inverse());
    }

    @Override
    public int dimension() {
        return measured.count();
    }

    @Override
    public void evaluate(SGal3 frame, double[] error, @Nullable JacobianBlock dFrame) {
        // Z⁻¹ P(F) first, so that far places cost no digits.
        SGal3Tangent e = pose.between(frame.pose()).compose(sensor).log();
        measured.select(e, error);
        if (dFrame != null) {
            dFrame.set(SGal3Jacobian.log(e), measured)
                    .times(SGal3Jacobian.composeByFirst(sensor))
                    .times(SGal3Jacobian.pose(frame));
        }
    }
}
