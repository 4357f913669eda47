package org.sgal.solvers.internal.marginalize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.solvers.SmootherCode;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKind;
import org.sgal.solvers.internal.variable.VariableKinds;

/** Marginalizes variables out of some factors, for the batch API and for the fixed-lag smoother. */
public final class Marginalizer {
    private final Values point;
    private final Problem problem;
    private final boolean[] removed;

    /** For factors at these values, with the removed variables among them. */
    public Marginalizer(List<Factor> factors, Values values, Collection<? extends Key<?>> removedKeys) {
        removed = new boolean[values.size()];
        removedKeys.forEach(key -> removed[values.indexOf(key)] = true);
        point = withTangentColumns(values, removed);
        problem = Problem.of(factors, new Variables(point));
    }

    /** Whether the factor with this index has a removed variable. */
    public boolean isAbsorbed(int f) {
        return IntStream.range(0, problem.arity(f)).anyMatch(slot -> removed[problem.variable(f, slot)]);
    }

    /**
     * What the absorbed factors and some additional rows leave on the other variables, for each connected group of
     * removed variables.
     */
    public List<DenseRows> eliminate(List<WhitenedFactor> additional) {
        List<WhitenedFactor> absorbed = new ArrayList<>(additional);
        IntStream.range(0, problem.factorCount())
                .filter(this::isAbsorbed)
                .forEach(f -> absorbed.add(WhitenedFactor.of(problem, f)));
        return Elimination.of(absorbed, problem.variables(), removed);
    }

    /** The sum of some rows and of factors that were not absorbed, over their variables and the additional ones. */
    public DenseRows sum(DenseRows rows, IntStream factors, IntStream additionalVariables) {
        List<DenseRows> parts = new ArrayList<>(List.of(rows));
        factors.forEach(f -> parts.add(DenseRows.of(WhitenedFactor.of(problem, f), problem.variables())));
        additionalVariables.forEach(v ->
                parts.add(DenseRows.of(new WhitenedFactor(new int[] {v}, new double[0][], 0, 0), problem.variables())));
        int[] identity = IntStream.range(0, removed.length).toArray();
        return parts.size() == 1 ? rows : DenseRows.sum(parts, problem.variables(), identity, identity);
    }

    /** The marginal prior with these rows, or nothing if its cost is constant. */
    public Optional<Factor> toFactor(DenseRows rows) {
        return rows.toFactor(point.select(
                Arrays.stream(rows.variables()).mapToObj(point.keys()::get).toList()));
    }

    /** The finding for rows that {@link DenseRows#mayHaveLostAFactor}. */
    public static Finding lostFactor() {
        return Finding.of(
                SmootherCode.FACTOR_LOST_IN_ROUNDING,
                "a factor was lost in the rounding error of a much stiffer one; give the stiffest factors larger sigmas, or merge their variables");
    }

    /**
     * If a variable's time is free but not its position, the solver's step in time may have a tangent component in
     * position. A marginal prior that also has the position's columns is correct for such a step.
     */
    private static Values withTangentColumns(Values values, boolean[] removed) {
        if (values.keys().stream()
                .noneMatch(key ->
                        key.type().equals(SGal3.GROUP) && values.components(key).contains(SGal3.IOTA))) {
            return values;
        }
        VariableKinds kinds = new VariableKinds();
        Values point = new Values();
        for (Key<?> key : values.keys()) {
            VariableKind kind = kinds.of(values, key);
            if (kind.isCharted() && (kind.free() & Masks.TIME) != 0 && !removed[point.size()]) {
                point.insert(
                                Key.of(key.id(), SGal3.GROUP),
                                (SGal3) values.get(key),
                                values.components(key).with(Components.POINT))
                        .declare(key, kind.role());
            } else {
                point.insertAll(values.select(List.of(key)));
            }
        }
        return point;
    }
}
