package org.sgal.solvers.internal.outliers;

import java.util.List;

/**
 * Factors that are true or false together, with the logarithm of the odds that they are true.
 *
 * @param factors their indices in the whole graph
 */
record Group(List<Integer> factors, double odds) {}
