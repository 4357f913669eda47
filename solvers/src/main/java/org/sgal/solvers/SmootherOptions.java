package org.sgal.solvers;

import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Key;
import org.sgal.graph.Role;
import org.sgal.graph.Values;

/** How to smooth. Immutable: each {@code with} method checks its argument and returns a changed copy. */
public final class SmootherOptions {
    private final double lag;
    private final int window;
    private final int maxIterations;
    private final @Nullable Predicate<Key<?>> frames;
    private final Predicate<Key<?>> permanent;

    private SmootherOptions(
            double lag,
            int window,
            int maxIterations,
            @Nullable Predicate<Key<?>> frames,
            Predicate<Key<?>> permanent) {
        this.lag = lag;
        this.window = window;
        this.maxIterations = maxIterations;
        this.frames = frames;
        this.permanent = permanent;
    }

    /** Keeps the whole graph, and takes up to 10 iterations for an update. */
    public static SmootherOptions defaults() {
        return new SmootherOptions(Double.POSITIVE_INFINITY, Integer.MAX_VALUE, 10, null, _ -> false);
    }

    /** Marginalizes the states that are more than so many seconds older than their body's newest. */
    public SmootherOptions withLag(double seconds) {
        SolverOptions.require(seconds > 0, "the lag", seconds, "positive");
        return new SmootherOptions(seconds, window, maxIterations, frames, permanent);
    }

    /** Marginalizes all but each body's newest states. */
    public SmootherOptions withWindow(int count) {
        SolverOptions.require(count >= 2, "the window", count, "at least 2 states");
        return new SmootherOptions(lag, count, maxIterations, frames, permanent);
    }

    /** The most linear solves for one update. What is then left to do passes to the next. */
    public SmootherOptions withMaxIterations(int count) {
        SolverOptions.require(count >= 1, "maxIterations", count, "at least 1");
        return new SmootherOptions(lag, window, count, frames, permanent);
    }

    /**
     * Tells which variables are states, which leave the window as they age. By default they are those whose role is
     * {@link Role#STATE}. Prefer {@link Values#declare}, which the gauge and saved files also follow.
     */
    public SmootherOptions withFrames(Predicate<Key<?>> isFrame) {
        return new SmootherOptions(lag, window, maxIterations, Objects.requireNonNull(isFrame, "isFrame"), permanent);
    }

    /** Keeps these variables in a window for good, such as the landmarks of a known or revisited map. */
    public SmootherOptions withPermanent(Predicate<Key<?>> isPermanent) {
        return new SmootherOptions(
                lag, window, maxIterations, frames, Objects.requireNonNull(isPermanent, "isPermanent"));
    }

    /** See {@link #withLag}. It is infinite if there is none. */
    public double lag() {
        return lag;
    }

    /** See {@link #withWindow}. It is the largest int if there is none. */
    public int window() {
        return window;
    }

    /** See {@link #withMaxIterations}. */
    public int maxIterations() {
        return maxIterations;
    }

    @Nullable
    Predicate<Key<?>> frames() {
        return frames;
    }

    Predicate<Key<?>> permanent() {
        return permanent;
    }
}
