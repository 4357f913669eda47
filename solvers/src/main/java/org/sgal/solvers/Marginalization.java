package org.sgal.solvers;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.MarginalResidual;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.marginalize.Elimination;
import org.sgal.solvers.internal.marginalize.Front;
import org.sgal.solvers.internal.marginalize.WhitenedFactor;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * A graph without some of its variables, which keeps what their factors said about the others. Those factors are
 * linearized at the given values, with the weights that their losses have there, and become one {@link MarginalResidual}
 * for each connected group of removed variables. Fixed variables count as constants and connect nothing.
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
        Values rest = values.copy().removeAll(removed), point = withTangentColumns(values, rest);
        boolean[] gone = new boolean[values.size()];
        removed.forEach(key -> gone[values.indexOf(key)] = true);
        Problem problem = Problem.of(graph.factors(), new Variables(point));
        FactorGraph smaller = new FactorGraph(graph.epochNanos());
        List<WhitenedFactor> absorbed = new ArrayList<>();
        for (int f = 0; f < problem.factorCount(); f++) {
            if (touches(problem, f, gone)) {
                absorbed.add(WhitenedFactor.of(problem, f));
            } else {
                smaller.add(problem.factor(f));
            }
        }
        List<Factor> marginalFactors = new ArrayList<>();
        double constantChi2 = 0;
        boolean reliable = true;

        for (Front front : Elimination.of(absorbed, problem.variables(), gone)) {
            Optional<Factor> factor = front.toFactor(point);
            reliable &= !front.mayHaveLostAFactor();
            factor.ifPresent(marginalFactors::add);
            constantChi2 += factor.isPresent() ? 0 : front.cost();
        }
        marginalFactors.forEach(smaller::add);
        return new Marginalization(smaller, rest, marginalFactors, constantChi2, reliable);
    }

    private static boolean touches(Problem problem, int f, boolean[] marked) {
        return IntStream.range(0, problem.arity(f)).anyMatch(slot -> marked[problem.variable(f, slot)]);
    }

    /**
     * Where a frame's position is held but not its time, the solver's step in time may be no step along one tangent
     * component. A marginal that also has the position's columns is right for any such step.
     */
    private static Values withTangentColumns(Values values, Values kept) {
        Variables variables = new Variables(values);
        Values point = new Values();
        for (int v = 0; v < variables.count(); v++) {
            Key<?> key = variables.key(v);
            if (key.type() == SGal3.GROUP) {
                Key<SGal3> frame = Key.of(key.id(), SGal3.GROUP);
                Components free = values.components(key);
                boolean widened = variables.kind(v).isCharted() && free.contains(SGal3.IOTA) && kept.contains(key);
                point.insert(frame, values.get(frame), widened ? free.with(Components.POINT) : free);
            } else {
                copy(key, values, point);
            }
            if (values.isFixed(key)) {
                point.fix(key);
            }
        }
        return point;
    }

    private static <T> void copy(Key<T> key, Values from, Values to) {
        to.insert(key, from.get(key));
    }

    /** The factors on no removed variable in their order, and then the {@link #marginalFactors}. */
    public FactorGraph graph() {
        return graph;
    }

    /** The variables that are left, in their order. */
    public Values values() {
        return values;
    }

    /** The new factors. */
    public List<Factor> marginalFactors() {
        return marginalFactors;
    }

    /** The least chi2 of the groups that say nothing about any variable that is left, and so have no factor. */
    public double constantChi2() {
        return constantChi2;
    }

    /** Why the smaller graph may not say what the whole one did. It is empty if there is no such doubt. */
    public List<Finding> findings() {
        return reliable
                ? List.of()
                : List.of(Finding.of(
                        SmootherCode.FACTOR_LOST_IN_ROUNDING,
                        "a removed factor is so much stiffer than another that what the other says was put down to"
                                + " rounding; give the stiffest factors larger sigmas, or make their variables one"));
    }

    /** The message of each of the {@link #findings}. */
    public List<String> warnings() {
        return Finding.messages(findings());
    }
}
