package org.sgal.factors;

import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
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
        e = Chain.logarithm(measurement, scaled, Components.POSE, error);
    }

    static double scaleOf(Object variable) {
        RealVector scale = (RealVector) variable;
        Require.dimension("a scale", scale, 1);
        return scale.get(0);
    }

    /** The derivative by T. Writes the one by the scale, if there is a block for it. */
    DMatrixRMaj differentiate(@Nullable JacobianBlock dScale) {
        DMatrixRMaj derivative = Chain.rows(e.rightJacobianInverse(), Components.POSE);
        if (dScale != null) {
            Vector3 shrinking =
                    scaled.rotation().inverse().act(scaled.position()).times(-1 / scale);
            dScale.set(0, 0, Chain.along(derivative, SGal3Tangent.of(shrinking, Vector3.ZERO, Vector3.ZERO, 0)));
            for (int row = 0; row < derivative.numRows; row++) {
                for (int column = SGal3.RHO; column < SGal3.NU; column++) {
                    derivative.set(row, column, derivative.get(row, column) / scale);
                }
            }
        }
        return derivative;
    }
}
