package org.sgal.solvers;

/**
 * One step that a solver tried.
 *
 * @param number counts from 1
 * @param chi2 the lowest so far from this start
 * @param damping the share of its diagonal that was added to the normal matrix
 * @param accepted whether the step lowered chi2
 * @param factored whether the step took a new Cholesky factor, or reused the last
 * @param seconds since the solve began
 */
public record Iteration(int number, double chi2, double damping, boolean accepted, boolean factored, double seconds) {}
