package org.sgal.solvers;

/** Where a solve starts. */
public enum Initialization {
    /**
     * From the measurements: chordal relaxation for the rotations, then linear solves for time, velocity and position.
     * Landmarks, ranges, bearings and fixes take part, and a poor fit is tried again from other starts. Where the given
     * values might lead to a lower chi2, they are solved too and the better result is kept.
     */
    AUTO,
    /** From the given values. */
    GIVEN
}
