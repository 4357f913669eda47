package org.sgal.solvers;

import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;

/** How to solve. Immutable: each {@code with} method checks its argument and returns a changed copy. */
public final class SolverOptions {
    private static final int MAX_THREADS = 1024;

    private int maxIterations = 200;
    private double tolerance = 1e-6;
    private int threads = Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);
    private Initialization initialization = Initialization.AUTO;
    private boolean rejectsOutliers;
    private @Nullable Predicate<Factor> trusted;
    private @Nullable IterationListener listener;

    private SolverOptions() {}

    /** At most 200 iterations, a tolerance of 1e-6, all cores, {@link Initialization#AUTO} and no rejection. */
    public static SolverOptions defaults() {
        return new SolverOptions();
    }

    /** The most steps to try from each initial guess. With 0, the given values are only evaluated. */
    public SolverOptions withMaxIterations(int maxIterations) {
        require(maxIterations >= 0, "maxIterations", maxIterations, "0 or more");
        SolverOptions copy = copy();
        copy.maxIterations = maxIterations;
        return copy;
    }

    /**
     * The solve has converged when an undamped step lowers chi2 by less than this fraction. With up to 50 unknowns it then
     * goes on to the square of the tolerance, while its steps succeed.
     */
    public SolverOptions withTolerance(double tolerance) {
        require(tolerance >= 0 && tolerance < 1, "tolerance", tolerance, "at least 0 and below 1");
        SolverOptions copy = copy();
        copy.tolerance = tolerance;
        return copy;
    }

    /** The threads for one solve. Every count gives the same bits. */
    public SolverOptions withThreads(int threads) {
        require(threads >= 1 && threads <= MAX_THREADS, "threads", threads, "from 1 to " + MAX_THREADS);
        SolverOptions copy = copy();
        copy.threads = threads;
        return copy;
    }

    /** How the initial guess is chosen. */
    public SolverOptions withInitialization(Initialization initialization) {
        SolverOptions copy = copy();
        copy.initialization = Objects.requireNonNull(initialization, "initialization");
        return copy;
    }

    /** Reports each iteration to a listener, which may cancel. */
    public SolverOptions withListener(IterationListener listener) {
        SolverOptions copy = copy();
        copy.listener = Objects.requireNonNull(listener, "listener");
        return copy;
    }

    /**
     * Whether to reject outliers and solve the rest. Trusted, and so never tested, are odometry, which is a factor
     * between successive keys; priors on all components of a pose or state; and every factor on a single vector. So a curve
     * fit needs {@code withOutlierRejection(factor -> false)}.
     */
    public SolverOptions withOutlierRejection(boolean reject) {
        SolverOptions copy = copy();
        copy.rejectsOutliers = reject;
        copy.trusted = null;
        return copy;
    }

    /** Rejects outliers, trusting the factors that pass this test in place of the odometry. */
    public SolverOptions withOutlierRejection(Predicate<Factor> trusted) {
        SolverOptions copy = withOutlierRejection(true);
        copy.trusted = Objects.requireNonNull(trusted, "trusted");
        return copy;
    }

    /** See {@link #withMaxIterations}. */
    public int maxIterations() {
        return maxIterations;
    }

    /** See {@link #withTolerance}. */
    public double tolerance() {
        return tolerance;
    }

    /** See {@link #withThreads}. */
    public int threads() {
        return threads;
    }

    /** See {@link #withInitialization}. */
    public Initialization initialization() {
        return initialization;
    }

    /** See {@link #withOutlierRejection(boolean)}. */
    public boolean rejectsOutliers() {
        return rejectsOutliers;
    }

    @Nullable
    Predicate<Factor> trusted() {
        return trusted;
    }

    @Nullable
    IterationListener listener() {
        return listener;
    }

    private SolverOptions copy() {
        SolverOptions copy = new SolverOptions();
        copy.maxIterations = maxIterations;
        copy.tolerance = tolerance;
        copy.threads = threads;
        copy.initialization = initialization;
        copy.rejectsOutliers = rejectsOutliers;
        copy.trusted = trusted;
        copy.listener = listener;
        return copy;
    }

    static void require(boolean holds, String option, Number value, String rule) {
        if (!holds) {
            throw new IllegalArgumentException(option + " is " + value + " but must be " + rule);
        }
    }
}
