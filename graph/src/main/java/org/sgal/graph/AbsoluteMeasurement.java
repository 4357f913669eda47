package org.sgal.graph;

import org.sgal.lie.SGal3;

/**
 * A residual that measures parts of its first frame in the world. Initialization uses such factors, a user's own too.
 * The residual's rows should be the measured components in tangent order.
 */
public interface AbsoluteMeasurement extends Residual {
    /** The measured value of the frame. Parts that are not measured are ignored. */
    SGal3 measurement();

    /** The parts that are measured. */
    Components measured();
}
