package org.sgal.solvers;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.solvers.internal.marginalize.DenseRows;
import org.sgal.solvers.internal.marginalize.Marginalizer;

/**
 * A graph without some of its variables, which keeps their factors' information on the others. Those factors are
 * linearized at the given values, with the weights that their losses have there, and become one marginal prior ({@link
 * org.sgal.graph.MarginalResidual}) for each connected group of removed variables. Fixed variables count as constants and connect
 * nothing.
 */
public final class Marginalization {
    private final FactorGraph graph;
    private final Values values;
    private final List<Factor> marginalFactors;
    private final double constantChi2;
    private final boolean reliable;

    private Marginalization(
            FactorGraph graph, Values values, List<Factor> marginalFactors, double constantChi2, boolean reliable) {
        this.graph = graph;
        this.values = values;
        this.marginalFactors = List.copyOf(marginalFactors);
        this.constantChi2 = constantChi2;
        this.reliable = reliable;
    }

    /**
     * Marginalizes the variables of these keys. The graph and the values are left as they are.
     *
     * @throws IllegalArgumentException if a key has no value, or a factor on one is not finite at the values
     */
    public static Marginalization of(FactorGraph graph, Values values, Collection<? extends Key<?>> removed) {
        Values rest = values.copy().removeAll(removed);
        Marginalizer marginalizer = new Marginalizer(graph.factors(), values, removed);
        FactorGraph smaller = new FactorGraph(graph.epochNanos());
        IntStream.range(0, graph.size())
                .filter(f -> !marginalizer.isAbsorbed(f))
                .forEach(f -> smaller.add(graph.factors().get(f)));
        List<Factor> marginalFactors = new ArrayList<>();
        double constantChi2 = 0;
        boolean reliable = true;

        for (DenseRows rows : marginalizer.eliminate(List.of())) {
            Optional<Factor> factor = marginalizer.toFactor(rows);
            reliable &= !rows.mayHaveLostAFactor();
            factor.ifPresent(marginalFactors::add);
            constantChi2 += factor.isPresent() ? 0 : rows.cost();
        }
        marginalFactors.forEach(smaller::add);
        return new Marginalization(smaller, rest, marginalFactors, constantChi2, reliable);
    }

    /** The factors on no removed variable in their order, and then the {@link #marginalFactors}. */
    public FactorGraph graph() {
        return graph;
    }

    /** The variables that are left, in their order. */
    public Values values() {
        return values;
    }

    /** The marginal priors. */
    public List<Factor> marginalFactors() {
        return marginalFactors;
    }

    /** The least chi2 of the groups that say nothing about any variable that is left, and so have no factor. */
    public double constantChi2() {
        return constantChi2;
    }

    /** Why the smaller graph may have lost information. It is normally empty. */
    public List<Finding> findings() {
        return reliable ? List.of() : List.of(Marginalizer.lostFactor());
    }

    /** The message of each of the {@link #findings}. */
    public List<String> warnings() {
        return Finding.messages(findings());
    }
}
