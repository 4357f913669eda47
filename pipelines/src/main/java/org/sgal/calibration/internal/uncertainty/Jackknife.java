package org.sgal.calibration.internal.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.sgal.calibration.internal.sensors.Body;
import org.sgal.calibration.internal.sensors.RigGraph;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.statistics.Replicates;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.solvers.LinearSystem;
import org.sgal.solvers.Marginalization;

/**
 * How the constants move when one block of time after another is left out. Unlike the inverse Hessian, that needs neither
 * the right noise levels nor independent errors. Each estimate is one Newton step from the optimum. Each block is
 * marginalized once, and then joined with those before it and those after it, so the cost is linear in the log.
 */
public final class Jackknife {

    private final Values values;
    private final Values constants;
    private final LinearSystem layout;
    private final Normal whole;
    private final List<Normal> rests = new ArrayList<>();

    /** The Hessian and the gradient of some factors on the constants. */
    private record Normal(DMatrixRMaj hessian, DMatrixRMaj gradient) {
        Normal plus(Normal other) {
            return new Normal(
                    CommonOps_DDRM.add(hessian, other.hessian, null),
                    CommonOps_DDRM.add(gradient, other.gradient, null));
        }
    }

    /** One number of a vector among the constants. */
    public record Unknown(Key<RealVector> key, int index) {}

    public Jackknife(RigGraph graph, Body body, Values solved) {
        values = graph.withCorrections(solved);
        constants = values.select(graph.constants());
        List<List<Factor>> raw = split(graph, body);
        Map<Key<?>, BitSet> users = new HashMap<>();
        for (int b = 0; b < raw.size(); b++) {
            for (Key<?> key : keysOf(raw.get(b))) {
                users.computeIfAbsent(key, any -> new BitSet()).set(b);
            }
        }
        Function<Key<?>, BitSet> usersOf = key -> Objects.requireNonNull(users.get(key));

        List<List<Factor>> blocks = new ArrayList<>(raw.parallelStream()
                .map(block -> reduce(block, key -> usersOf.apply(key).cardinality() == 1))
                .toList());
        int count = blocks.size();
        // Unlinked frames leave many small factors on the constants alone, which are summed here and not carried along.
        Predicate<Factor> isDone = factor -> factor.keys().stream().allMatch(constants::contains);
        List<Normal> sums = blocks.parallelStream()
                .map(block -> normal(List.of(block.stream().filter(isDone).toList())))
                .toList();
        blocks.replaceAll(block -> block.stream().filter(isDone.negate()).toList());
        List<List<Factor>> before =
                sweep(blocks, (key, done) -> usersOf.apply(key).length() <= done);
        Collections.reverse(blocks);
        List<List<Factor>> after =
                sweep(blocks, (key, done) -> usersOf.apply(key).nextSetBit(0) >= count - done);
        List<Factor> priors = graph.priors();
        layout = LinearSystem.of(graphOf(List.of(priors)), constants);
        whole = sums.stream().reduce(normal(List.of(priors, before.get(count))), Normal::plus);
        for (int b = 0; b < count; b++) {
            Normal linked = normal(List.of(priors, before.get(b), after.get(count - 1 - b)));
            rests.add(Stream.concat(sums.subList(0, b).stream(), sums.subList(b + 1, count).stream())
                    .reduce(linked, Normal::plus));
        }
    }

    /** The constants at the optimum of the graph, with no corrections. */
    public Values optimum() {
        return constants;
    }

    /** The estimates with some corrections held at given values and the others free. */
    public Replicates<Values> estimate(Map<Unknown, Double> held) {
        return new Replicates<>(
                step(whole, held), rests.stream().map(rest -> step(rest, held)).toList());
    }

    /** What the first 0, 1, 2 … blocks say about the constants. The test tells whether no later block needs a variable. */
    private List<List<Factor>> sweep(List<List<Factor>> blocks, BiPredicate<Key<?>, Integer> finished) {
        List<List<Factor>> sums = new ArrayList<>(List.of(List.of()));
        List<Factor> carried = List.of();
        for (List<Factor> block : blocks) {
            int done = sums.size();
            carried = reduce(Stream.concat(carried.stream(), block.stream()).toList(), key -> finished.test(key, done));
            sums.add(reduce(carried, key -> true));
        }
        return sums;
    }

    private List<Factor> reduce(List<Factor> factors, Predicate<Key<?>> removable) {
        Set<Key<?>> keys = keysOf(factors);
        List<Key<?>> removed = keys.stream()
                .filter(key -> !constants.contains(key) && removable.test(key))
                .toList();
        return removed.isEmpty()
                ? factors
                : Marginalization.of(graphOf(List.of(factors)), values.select(keys), removed)
                        .graph()
                        .factors();
    }

    private Normal normal(List<List<Factor>> parts) {
        LinearSystem system = LinearSystem.of(graphOf(parts), constants);
        return new Normal(DConvertMatrixStruct.convert(system.information(), (DMatrixRMaj) null), system.gradient());
    }

    private Values step(Normal normal, Map<Unknown, Double> held) {
        Map<Integer, Double> columns = new LinkedHashMap<>();
        held.forEach((unknown, value) -> columns.put(layout.columns(unknown.key).start() + unknown.index, value));
        double[] step = Algebra.newtonStep(normal.hessian, normal.gradient, Algebra.RIDGE, columns);
        Values moved = constants.copy();
        constants.keys().forEach(key -> move(moved, key, step, layout.columns(key)));
        return moved;
    }

    private static <T> void move(Values values, Key<T> key, double[] step, LinearSystem.Range columns) {
        if (columns.size() == 0) {
            return;
        }
        double[] own = Arrays.copyOfRange(step, columns.start(), columns.end()), tangent = own;
        if (values.get(key) instanceof SGal3) {
            tangent = new double[SGal3.DIMENSION];
            int[] free = values.components(key).indices();
            for (int k = 0; k < free.length; k++) {
                tangent[free[k]] = own[k];
            }
        }
        values.update(key, key.type().plus(values.get(key), tangent));
    }

    private static FactorGraph graphOf(List<List<Factor>> parts) {
        FactorGraph graph = new FactorGraph();
        parts.forEach(part -> part.forEach(graph::add));
        return graph;
    }

    private static Set<Key<?>> keysOf(List<Factor> factors) {
        Set<Key<?>> keys = new LinkedHashSet<>();
        factors.forEach(factor -> keys.addAll(factor.keys()));
        return keys;
    }

    /** Blocks of time with equally many frames. */
    private static List<List<Factor>> split(RigGraph graph, Body body) {
        double seconds = body.time(body.size() - 1) - body.time(0);
        int count = Replicates.blockCount(body.size(), seconds);
        double[] starts = new double[count];
        Arrays.setAll(starts, b -> body.time((int) ((long) b * body.size() / count)));
        List<List<Factor>> blocks = new ArrayList<>();
        Arrays.stream(starts).forEach(start -> blocks.add(new ArrayList<>()));
        for (RigGraph.Term term : graph.terms()) {
            if (!term.isPrior()) {
                int found = Arrays.binarySearch(starts, term.time());
                blocks.get(found >= 0 ? found : -found - 2).add(term.corrected());
            }
        }
        return blocks;
    }
}
