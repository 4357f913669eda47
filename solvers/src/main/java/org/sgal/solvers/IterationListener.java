package org.sgal.solvers;

/** Is called after each iteration, on the thread that called the solver. */
@FunctionalInterface
public interface IterationListener {
    /** Returns true to go on, or false to cancel the solve and keep its best values. */
    boolean proceed(Iteration iteration);
}
