package org.sgal.calibration.internal;

import org.sgal.graph.Noise;

/** The size of an error in a pose: an angle and a length. */
record PoseError(double rotation, double translation) {
    /** Less than any sensor resolves. It keeps exact data from getting infinite weight. */
    static final PoseError LEAST = new PoseError(1e-6, 1e-6);

    PoseError max(PoseError other) {
        return new PoseError(Math.max(rotation, other.rotation), Math.max(translation, other.translation));
    }

    /** Whether either part is more than so many times the other error's. */
    boolean exceeds(double factor, PoseError other) {
        PoseError bound = other.max(LEAST);
        return rotation > factor * bound.rotation || translation > factor * bound.translation;
    }

    /** The noise on {@code [ρ φ]} under which this is the median error. */
    Noise asNoise() {
        PoseError error = max(LEAST);
        double p = error.translation / Robust.MEDIAN_LENGTH, r = error.rotation / Robust.MEDIAN_LENGTH;
        return Noise.ofSigmas(p, p, p, r, r, r);
    }
}
