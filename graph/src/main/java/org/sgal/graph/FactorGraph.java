package org.sgal.graph;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A list of factors. A factor's index in it names the factor in summaries and errors. */
public final class FactorGraph {
    private final List<Factor> factors = new ArrayList<>();
    private final long epochNanos;

    /** An empty graph with the epoch 0. */
    public FactorGraph() {
        this(0);
    }

    /** An empty graph in which every time τ is seconds after this epoch, so that late stamps keep their digits. */
    public FactorGraph(long epochNanos) {
        this.epochNanos = epochNanos;
    }

    /** The instant of τ = 0, in nanoseconds. */
    public long epochNanos() {
        return epochNanos;
    }

    /** Adds a factor on any number of variables. */
    public FactorGraph add(Factor factor) {
        factors.add(factor);
        return this;
    }

    /**
     * Adds the factors of another graph after these. {@link Values#insertAll} merges the variables.
     *
     * @throws IllegalArgumentException if the epochs differ, since the times of the two would not be comparable
     */
    public FactorGraph addAll(FactorGraph other) {
        if (other.epochNanos != epochNanos) {
            throw new IllegalArgumentException("the graphs have the epochs " + epochNanos + " and " + other.epochNanos
                    + " ns; build both with one epoch, or add the factors one by one if none depends on time");
        }
        factors.addAll(other.factors);
        return this;
    }

    /** Adds a factor on one variable. */
    public <A> FactorGraph add(UnaryResidual<A> residual, Noise noise, Key<A> a) {
        return add(residual, noise, Loss.NONE, a);
    }

    /** Adds a robust factor on one variable. */
    public <A> FactorGraph add(UnaryResidual<A> residual, Noise noise, Loss loss, Key<A> a) {
        return add(new Factor(residual, noise, loss, List.of(a)));
    }

    /** Adds a factor on two variables. */
    public <A, B> FactorGraph add(BinaryResidual<A, B> residual, Noise noise, Key<A> a, Key<B> b) {
        return add(residual, noise, Loss.NONE, a, b);
    }

    /** Adds a robust factor on two variables. */
    public <A, B> FactorGraph add(BinaryResidual<A, B> residual, Noise noise, Loss loss, Key<A> a, Key<B> b) {
        return add(new Factor(residual, noise, loss, List.of(a, b)));
    }

    /** Adds a factor on three variables. */
    public <A, B, C> FactorGraph add(TernaryResidual<A, B, C> residual, Noise noise, Key<A> a, Key<B> b, Key<C> c) {
        return add(residual, noise, Loss.NONE, a, b, c);
    }

    /** Adds a robust factor on three variables. */
    public <A, B, C> FactorGraph add(
            TernaryResidual<A, B, C> residual, Noise noise, Loss loss, Key<A> a, Key<B> b, Key<C> c) {
        return add(new Factor(residual, noise, loss, List.of(a, b, c)));
    }

    /** Removes the factor at an index and returns it. Later factors move down by one. */
    public Factor remove(int index) {
        return factors.remove(index);
    }

    /** Removes the factors that meet a condition, and returns whether there were any. The others keep their order. */
    public boolean removeIf(Predicate<? super Factor> condition) {
        return factors.removeIf(condition);
    }

    /**
     * Removes variables from the values, and every factor on any of them from this graph. What those factors said about
     * other variables is forgotten; marginalization keeps it.
     */
    public FactorGraph removeVariables(Values values, Collection<? extends Key<?>> keys) {
        Set<Key<?>> removed = Set.copyOf(keys);
        values.removeAll(removed);
        removeIf(factor -> factor.keys().stream().anyMatch(removed::contains));
        return this;
    }

    /** A read-only view of the factors. */
    public List<Factor> factors() {
        return Collections.unmodifiableList(factors);
    }

    /** The number of factors. */
    public int size() {
        return factors.size();
    }

    /** {@code Σ eᵀΩe}, with each factor's loss applied to its term. */
    public double chi2(Values values) {
        double sum = 0;
        for (Factor factor : factors) {
            sum += factor.loss().cost(factor.chi2(values));
        }
        return sum;
    }

    @Override
    public String toString() {
        return "FactorGraph[" + size() + " factors]";
    }
}
