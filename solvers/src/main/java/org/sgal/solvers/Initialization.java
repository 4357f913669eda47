package org.sgal.solvers;

/** Where a solve takes its initial guess from. */
public enum Initialization {
    /**
     * From the measurements: chordal relaxation for the rotations, then linear solves for time, velocity and position.
     * Landmarks, ranges, bearings and absolute positions are used too, and after a poor fit other guesses are tried.
     * If the given values might lead to a lower chi2, they get a solve as well, and the better result is kept. {@link
     * InitialGuess} computes the first guess without a solve.
     */
    AUTO,
    /** From the given values. */
    GIVEN
}
