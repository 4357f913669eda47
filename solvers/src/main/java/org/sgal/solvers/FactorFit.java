package org.sgal.solvers;

import org.sgal.graph.Factor;

/**
 * How well one factor fits.
 *
 * @param index its index in the graph that was given
 * @param factor the factor
 * @param chi2 its {@code eᵀΩe}, before the loss
 */
public record FactorFit(int index, Factor factor, double chi2) {}
