package org.sgal.solvers;

/** Where a solve starts. */
public enum Initialization {
    /**
     * From the measurements: chordal relaxation for the rotations, then linear solves for time, velocity and position.
     * Where the given values might lead to a lower chi2, they are solved too and the better result is kept.
     */
    AUTO,
    /** From the given values. */
    GIVEN
}
