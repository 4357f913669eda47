package org.sgal.calibration.internal.sensors;

import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.signal.PoseError;

/**
 * The errors of a log of poses, as sigmas on one axis in the graph's unit. A drifting log has one world for each
 * {@link Pair#MOTION_SECONDS}.
 *
 * @param white of one sample, against the world of its segment
 * @param drift of the world over one second; it grows with the root of the time
 */
record ErrorLevels(PoseError white, PoseError drift, boolean drifts) {

    static ErrorLevels white(PoseError sigmas) {
        return new ErrorLevels(sigmas.max(PoseError.LEAST), new PoseError(0, 0), false);
    }

    /** Within a segment, a walk lies a sixth of the segment's variance from its mean, and that counts as white. */
    static ErrorLevels drifting(PoseError white, PoseError drift) {
        return new ErrorLevels(
                white.combine(drift, (w, d) -> Math.sqrt(w * w + d * d * Pair.MOTION_SECONDS / 6))
                        .max(PoseError.LEAST),
                drift,
                true);
    }

    /** From one segment's world to the next. It is never far below what a segment of so many samples can resolve. */
    PoseError walk(double seconds, int samples) {
        return white.combine(drift, (w, d) -> Math.sqrt(Math.max(d * d * seconds, w * w / (2 * samples))));
    }
}
