package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.Vector3;

/**
 * {@code Log(Z⁻¹ T)} with T's position in the sensor's own unit of length. The noise is in that unit too: measured in
 * metres, it would reward a scale that shrinks.
 */
final class ScaledPoseError {
    private final double scale;
    private final SGal3 scaled;
    private final SGal3Tangent e;

    /** Writes the six errors. */
    ScaledPoseError(SGal3 measurement, SGal3 predicted, double scale, double[] error) {

        this.scale = scale;
        scaled = scale == 1
                ? predicted
                : SGal3.ofPose(predicted.rotation(), predicted.position().times(1 / scale));
        e = scaled.minus(measurement);
        Components.POSE.select(e, error);
    }

    static double scaleOf(Object variable) {
        RealVector scale = (RealVector) variable;
        Require.dimension("a scale", scale, 1);
        if (scale.get(0) == 0) {
            throw new UndefinedResidualException("its scale is zero");
        }
        return scale.get(0);
    }

    /** Writes the derivative by T, and the one by the scale if there is a block for it. */
    void differentiate(JacobianBlock dPredicted, @Nullable JacobianBlock dScale) {
        dPredicted.set(SGal3Jacobian.log(e), Components.POSE);
        if (dScale != null) {
            Vector3 shrinking =
                    scaled.rotation().inverse().act(scaled.position()).times(-1 / scale);
            for (int row = 0; row < dPredicted.rows(); row++) {
                Vector3 byPosition = dPredicted.getVector(row, SGal3.RHO);
                dScale.set(row, 0, byPosition.dot(shrinking));
                dPredicted.set(row, SGal3.RHO, byPosition.times(1 / scale));
            }
        }
    }
}
