package org.sgal.solvers.internal.linearize;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.Noise;

/**
 * The factor {@code e = Log(Z⁻¹ Fi⁻¹ Fj)} in one subgroup, as scratch space for one thread. Its Jacobians are
 * {@code J = Jr⁻¹(e)} for j and {@code −J A} for i, with {@code A = Ad(Fj⁻¹Fi)}. The three stages are called in order.
 */
abstract class RelativeKernel {
    final int dimension;
    final double[] information;

    /** {@code JᵀΩe}. */
    final double[] gradientJ;

    /** {@code AᵀJᵀΩe}, the gradient of i with its sign turned. */
    final double[] gradientI;

    /** {@code H = JᵀΩJ}. */
    final double[] blockJ;

    /** {@code AᵀH}, the block in i's rows and j's columns with its sign turned. */
    final double[] cross;

    /** {@code AᵀHA}. */
    final double[] blockI;

    /** The factor on each row's error. */
    private final double[] emphasis;

    private @Nullable Noise loaded;

    /** The errors of position and velocity, which are the first rows, count this many times less. */
    RelativeKernel(int dimension, double slack) {
        this.dimension = dimension;
        emphasis = new double[dimension];
        int slackRows = dimension == 3 ? 2 : dimension == 6 ? 3 : 6;
        for (int row = 0; row < dimension; row++) {
            emphasis[row] = row < slackRows ? 1 / slack : 1;
        }
        information = new double[dimension * dimension];
        gradientJ = new double[dimension];
        gradientI = new double[dimension];
        blockJ = new double[dimension * dimension];
        cross = new double[dimension * dimension];
        blockI = new double[dimension * dimension];
    }

    @SuppressWarnings("ReferenceEquality") // Only a shortcut for factors that share their noise.
    final void load(Noise noise) {
        if (noise != loaded) {
            loaded = noise;
            for (int row = 0, k = 0; row < dimension; row++) {
                for (int column = 0; column < dimension; column++) {
                    information[k++] = emphasis[row] * emphasis[column] * noise.information(row, column);
                }
            }
        }
    }

    /** Returns {@code eᵀΩe} for the frames at i and j of the state. */
    abstract double chi2(double[] state, int i, int j, double[] measurements, int at);

    /** Fills the gradients. */
    abstract void differentiate();

    /** Fills the blocks. */
    abstract void multiply();
}
