package org.sgal.solvers;

import java.util.Collection;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.StampedResidual;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.incremental.IncrementalSmoother;

/**
 * An incremental smoother: it keeps a growing graph at its optimum, and recomputes only what each change affects, as
 * iSAM2 does. With a lag or a window it is a fixed-lag smoother: it marginalizes older variables, so that its time and
 * memory stay bounded.
 *
 * <p>An update is atomic: one that throws has changed nothing. Unobservable directions are held, as in a batch solve.
 * It runs on the calling thread. Its methods are synchronized, so other threads can call them; synchronize on the
 * smoother to read several results of one update.
 */
public final class Smoother {
    private final IncrementalSmoother core;

    private Smoother(SmootherOptions options) {
        core = new IncrementalSmoother(options, options.frames(), options.permanent());
    }

    /** With {@link SmootherOptions#defaults()}. */
    public static Smoother withDefaults() {
        return with(SmootherOptions.defaults());
    }

    /** With these options. */
    public static Smoother with(SmootherOptions options) {
        return new Smoother(options);
    }

    /**
     * Resumes from another's {@link #graph}, {@link #values}, {@link #handles} and {@link #nextHandle}, in their
     * order. With the same options it goes on as that one would. Stamped factors that lie between their states count
     * as attached.
     */
    public static Smoother resume(
            SmootherOptions options, FactorGraph graph, Values values, List<Long> handles, long nextHandle) {
        Smoother smoother = new Smoother(options);
        smoother.core.resume(graph, values, handles, nextHandle);
        return smoother;
    }

    /**
     * Adds factors, and the variables that are new with their initial guesses.
     *
     * @throws IllegalArgumentException naming the factor or variable, if a key is unknown or has a value already, or a
     *     factor throws or is not finite
     */
    public synchronized UpdateResult update(FactorGraph factors, Values values) {
        return update(factors, values, List.of());
    }

    /** Adds factors and variables, and removes the factors with these handles. */
    public synchronized UpdateResult update(FactorGraph factors, Values values, Collection<Long> removed) {
        return new UpdateResult(core.update(factors, values, removed));
    }

    /**
     * Removes a factor. Its variables stay.
     *
     * @throws IllegalArgumentException if it is unknown, removed already, or marginalized
     */
    public synchronized UpdateResult remove(long handle) {
        return update(new FactorGraph(), new Values(), List.of(handle));
    }

    /**
     * Adds a stamped measurement between the states around its time, however late it comes. They are chosen anew when the
     * clock's offset moves or later states arrive. One that is older than the window or far ahead of it is not added:
     * the result then has a warning and no handle.
     *
     * @param others the keys of its variables after those two states
     * @throws IllegalArgumentException as {@link #update} does, or if there are several bodies
     */
    public synchronized UpdateResult attach(StampedResidual residual, Noise noise, Loss loss, Key<?>... others) {
        return new UpdateResult(core.attach(null, residual, noise, loss, List.of(others)));
    }

    /** Adds a stamped measurement of the body whose states have this symbol. */
    public synchronized UpdateResult attach(
            Symbol<SGal3> body, StampedResidual residual, Noise noise, Loss loss, Key<?>... others) {
        return new UpdateResult(core.attach(body.at(0), residual, noise, loss, List.of(others)));
    }

    /** Whether a variable is here: it was added, and has not left the window. */
    public synchronized boolean contains(Key<?> key) {
        return core.contains(key);
    }

    /** A variable's estimate. */
    public synchronized <T> T estimate(Key<T> key) {
        return key.type().type().cast(core.estimate(key));
    }

    /**
     * The body's state at a time, on the geodesic between its states. The time must be in the window, or at most ten of
     * the last intervals past it.
     *
     * @throws IllegalArgumentException if it is not, or if there are several bodies
     */
    public synchronized SGal3 stateAt(double time) {
        return core.stateAt(null, time);
    }

    /** The state at a time of the body whose states have this symbol. */
    public synchronized SGal3 stateAt(Symbol<SGal3> body, double time) {
        return core.stateAt(body.at(0), time);
    }

    /**
     * The joint covariance of one or more variables, in the form of {@link Marginals}.
     *
     * @throws IllegalStateException if rounding may have changed it by more than 1 %
     */
    public synchronized DMatrixRMaj covariance(Key<?>... keys) {
        return core.covariance(List.of(keys));
    }

    /**
     * The chi2 that a factor would have against the present uncertainty, {@code eᵀ(Ω⁻¹ + JΣJᵀ)⁻¹e}, without its loss. For
     * a true one it has as many degrees of freedom as the factor has rows. It is infinite where the residual is undefined.
     */
    public synchronized double chi2Of(Factor candidate) {
        return core.chi2Of(candidate);
    }

    /** The directions that no factor constrains. It examines the whole graph if there may be any. */
    public synchronized List<Unobservable> unobservable() {
        return core.unobservable();
    }

    /**
     * The estimates of all variables of {@link #graph}. Among many landmarks, these include states that have left the
     * window and wait to be marginalized.
     */
    public synchronized Values values() {
        return core.values();
    }

    /** The factors that are here, with the marginal priors. With {@link #values} it makes a graph file. */
    public synchronized FactorGraph graph() {
        return core.graph();
    }

    /** The handle of each factor of {@link #graph}, or −1 for a marginal prior. */
    public synchronized List<Long> handles() {
        return core.handles();
    }

    /** The handle that the next factor will get. */
    public synchronized long nextHandle() {
        return core.nextHandle();
    }
}
