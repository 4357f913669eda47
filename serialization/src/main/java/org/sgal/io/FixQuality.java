package org.sgal.io;

/** How a GNSS receiver found a position. The known qualities are in the order of rising accuracy. */
public enum FixQuality {
    /** The source does not say. */
    UNKNOWN,
    /** Extrapolated from earlier positions, without satellites. */
    DEAD_RECKONING,
    /** From pseudoranges without corrections: metres. */
    SINGLE,
    /** From pseudoranges with SBAS or DGPS corrections: about a metre. */
    DIFFERENTIAL,
    /** Precise point positioning: decimetres, once it has converged. */
    PPP,
    /** Real-time kinematic with unresolved carrier phase ambiguities: decimetres. */
    RTK_FLOAT,
    /** Real-time kinematic with resolved ambiguities: centimetres. */
    RTK_FIXED
}
