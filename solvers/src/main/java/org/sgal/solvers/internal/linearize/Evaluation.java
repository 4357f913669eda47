package org.sgal.solvers.internal.linearize;

import org.jspecify.annotations.Nullable;

/**
 * The inputs and outputs of one pass over the factors.
 *
 * <p>Each thread owns a range of variables and alone adds to their entries, in the order of the factors. A factor
 * between two ranges is computed twice, and in return every thread count gives the same bits.
 */
final class Evaluation {
    final double[] state;

    /** Receives each factor's {@code eᵀΩe}. */
    final double[] chi2;

    /** The chi2 up to which each factor counts as exactly satisfied, and adds nothing to the gradient. */
    final double[] resolution;
    /** Receives {@code JᵀΩe}. */
    final double[] gradient;

    /** The panels of the Cholesky factor, or null when the normal matrix is not wanted. */
    final double @Nullable [] matrix;

    Evaluation(double[] state, double[] chi2, double[] resolution, double[] gradient, double @Nullable [] matrix) {
        this.state = state;
        this.chi2 = chi2;
        this.resolution = resolution;
        this.gradient = gradient;
        this.matrix = matrix;
    }
}
