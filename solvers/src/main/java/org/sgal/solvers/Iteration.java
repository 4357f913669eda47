package org.sgal.solvers;

/**
 * One step that a solver tried.
 *
 * @param number counts from 1
 * @param chi2 the lowest so far from this initial guess; it rises where a solve begins again
 * @param damping λ: the multiple of its diagonal, or of the largest diagonal so far, that was added to the normal matrix
 * @param accepted whether the step lowered chi2
 * @param factored whether the step took a new Cholesky factor, or reused the last
 * @param seconds since the solve began
 */
public record Iteration(int number, double chi2, double damping, boolean accepted, boolean factored, double seconds) {}
