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
 * The pose of frame j as seen from the pose of frame i, whatever their velocities and times:
 * {@code e = Log(Z⁻¹ P(Fi)⁻¹ P(Fj))}. This is the edge of a pose graph, and a loop closure between moving frames.
 *
 * @param measurement Z; only its pose is kept
 * @param measured {@link Components#POSE} for six rows or {@link Components#PLANAR} for three
 */
@SuppressWarnings("exports") // RelativeLogarithm is a marker that only the solvers read.
public record RelativePose(SGal3 measurement, Components measured)
        implements BinaryResidual<SGal3, SGal3>, RelativeLogarithm {
    /** Refuses other components. */
    public RelativePose {
        Require.either("a relative pose", measured, Components.POSE, Components.PLANAR);
        measurement = measurement.pose();
    }

    /** In space, with the rows {@code [ρ φ]}. */
    public static RelativePose of(SGal3 measurement) {
        return new RelativePose(measurement, Components.POSE);
    }

    /** In the plane, with the rows {@code [ρx ρy φz]}. */
    public static RelativePose planar(double x, double y, double heading) {
        return new RelativePose(SGal3.ofPlanarPose(x, y, heading), Components.PLANAR);
    }

    @Override
    public int dimension() {
        return measured.count();
    }

    @Override
    public void evaluate(SGal3 i, SGal3 j, double[] error, @Nullable JacobianBlock di, @Nullable JacobianBlock dj) {
        if (measured.equals(Components.PLANAR) && LevelPoses.evaluate(measurement, i, j, error, di, dj)) {
            return;
        }
        SGal3 relative = i.pose().between(j.pose());
        SGal3Tangent e = relative.minus(measurement);
        measured.select(e, error);
        if (di != null && dj != null) {
            dj.set(SGal3Jacobian.log(e), measured);
            di.set(dj).times(SGal3Jacobian.betweenByFirst(relative)).times(SGal3Jacobian.pose(i));
            dj.times(SGal3Jacobian.pose(j));
        }
    }
}
