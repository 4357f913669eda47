package org.sgal.calibration.internal.signal;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;

/** The size of an error in a pose: an angle and a length. */
public record PoseError(double rotation, double translation) {
    /** Less than any sensor resolves. It keeps exact data from getting infinite weight. */
    public static final PoseError LEAST = new PoseError(1e-6, 1e-6);

    public PoseError max(PoseError other) {
        return new PoseError(Math.max(rotation, other.rotation), Math.max(translation, other.translation));
    }

    /** Whether either part is more than so many times the other error's. */
    public boolean exceeds(double factor, PoseError other) {
        PoseError bound = other.max(LEAST);
        return rotation > factor * bound.rotation || translation > factor * bound.translation;
    }

    /** The size of a small motion. */
    public static PoseError of(SGal3 motion) {
        return new PoseError(motion.rotation().angle(), motion.position().norm());
    }

    /** Of each part. */
    public static PoseError median(List<PoseError> errors) {
        return new PoseError(
                Robust.quantile(errors.stream().mapToDouble(PoseError::rotation).toArray(), 0.5),
                Robust.quantile(
                        errors.stream().mapToDouble(PoseError::translation).toArray(), 0.5));
    }

    public PoseError times(double ofRotation, double ofTranslation) {
        return new PoseError(rotation * ofRotation, translation * ofTranslation);
    }

    /** Part by part. */
    public PoseError combine(PoseError other, DoubleBinaryOperator operation) {
        return new PoseError(
                operation.applyAsDouble(rotation, other.rotation),
                operation.applyAsDouble(translation, other.translation));
    }

    /** As the sigmas of the rows {@code [ρ φ]}. */
    public Noise asNoise() {
        return Noise.ofSigmas(translation, translation, translation, rotation, rotation, rotation);
    }
}
