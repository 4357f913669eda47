package org.sgal.graph;

import org.sgal.lie.SGal3;

/**
 * A residual that measures its second frame as seen from its first. Initialization, outlier rejection and the
 * proof of observability use such factors, a user's own too. Further keys are ignored.
 *
 * <p>If velocity or time is among the measured components, the measurement is of the transform {@code Fi⁻¹Fj};
 * otherwise it is of the relative pose {@code P(Fi)⁻¹P(Fj)}. The residual's rows should be the measured components in
 * tangent order, so that the noise tells how much to trust each.
 */
public interface RelativeMeasurement extends Residual {
    /** The measured value. Parts that are not measured are ignored. */
    SGal3 measurement();

    /** The parts that are measured. */
    Components measured();
}
