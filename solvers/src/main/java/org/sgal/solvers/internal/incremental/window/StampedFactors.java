package org.sgal.solvers.internal.incremental.window;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.StampedResidual;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.incremental.optimize.IncrementalOptimizer;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;

/**
 * The stamped factors whose two states the smoother chose. It moves a factor to other states when its time, the stamp
 * plus the clock offset, has left their interval.
 */
public final class StampedFactors {
    private final IncrementalOptimizer optimizer;
    private final SlidingWindow window;
    private final Map<Optional<VariableNode>, Clock> clocks = new LinkedHashMap<>();

    /** The factors on one clock, or on none. */
    private static final class Clock {
        final Set<Long> handles = new LinkedHashSet<>();
        /** The factors whose time is after the newest state. */
        final Set<Long> ahead = new LinkedHashSet<>();
        /** The offset at which all factors were last checked, and the shortest of their intervals. */
        double offset, shortest = Double.POSITIVE_INFINITY;

        Clock(double offset) {
            this.offset = offset;
        }
    }

    public StampedFactors(IncrementalOptimizer optimizer, SlidingWindow window) {
        this.optimizer = optimizer;
        this.window = window;
    }

    public void add(FactorTerm term) {
        int slot = ((StampedResidual) term.factor.residual()).clockVariable();
        Clock clock = clocks.computeIfAbsent(
                slot < 0 ? Optional.empty() : Optional.of(term.arguments[slot]), node -> new Clock(offset(node)));
        clock.handles.add(term.handle);
        clock.ahead.add(term.handle);
        // Factors leave in about the order in which they came.
        for (Iterator<Long> oldest = clock.handles.iterator();
                oldest.hasNext() && optimizer.term(oldest.next()) == null; ) {
            oldest.remove();
        }
    }

    /**
     * Takes up a saved factor if {@code attach} could have left it as it is: it is stamped, and no other states suit it
     * better. A saved graph does not record how its factors were added.
     */
    public void resume(FactorTerm term) {
        if (term.factor.residual() instanceof StampedResidual stamped
                && term.handle != FactorTerm.NO_HANDLE
                && term.arguments.length > Math.max(1, stamped.clockVariable())) {
            int slot = stamped.clockVariable();
            if (slot < 0 || term.arguments[slot].kind.isFrame()) {
                double offset = offset(slot < 0 ? Optional.empty() : Optional.of(term.arguments[slot]));
                if (moved(term, offset, new Clock(offset)).isEmpty()) {
                    add(term);
                }
            }
        }
    }

    /** Moves the factors that need it. */
    public Optional<IncrementalOptimizer.Progress> move() {
        List<FactorTerm> before = new ArrayList<>(), after = new ArrayList<>();
        clocks.keySet()
                .removeIf(node -> node.isPresent()
                        && !node.get().equals(optimizer.find(node.get().key.id())));
        clocks.forEach((node, clock) -> {
            double offset = offset(node);
            boolean all = Math.abs(offset - clock.offset) > clock.shortest / 4;
            clock.offset = all ? offset : clock.offset;
            for (long handle : List.copyOf(all ? clock.handles : clock.ahead)) {
                clock.ahead.remove(handle);
                FactorTerm term = optimizer.term(handle);
                if (term != null) {
                    moved(term, offset, clock).ifPresent(moved -> {
                        before.add(term);
                        after.add(moved);
                    });
                }
            }
        });
        return after.isEmpty()
                ? Optional.empty()
                : optimizer.apply(new IncrementalOptimizer.Change(List.of(), after, List.of(), before, true));
    }

    private Optional<FactorTerm> moved(FactorTerm term, double offset, Clock clock) {
        double time = ((StampedResidual) term.factor.residual()).stamp() + offset;
        BodyPath body = window.bodyOf(term.arguments[0].key);
        if (!body.canInterpolate() || !body.contains(term.arguments[0]) || !body.contains(term.arguments[1])) {
            return Optional.empty();
        }
        BodyPath.Interval interval = body.around(time);
        clock.shortest = Math.min(clock.shortest, interval.end() - interval.start());
        if (time > interval.end()) {
            clock.ahead.add(term.handle);
        }
        double start = ((SGal3) term.arguments[0].pointValue).time(),
                end = ((SGal3) term.arguments[1].pointValue).time();
        // A margin of a tenth keeps a stamp at a state's own time from moving back and forth.
        if (interval.first().equals(term.arguments[0]) || Math.abs(time - (start + end) / 2) <= 0.6 * (end - start)) {
            return Optional.empty();
        }
        VariableNode[] arguments = term.arguments.clone();
        arguments[0] = interval.first();
        arguments[1] = interval.second();
        Factor factor = term.factor;
        List<Key<?>> keys =
                Arrays.stream(arguments).<Key<?>>map(node -> node.key).toList();
        return Optional.of(new FactorTerm(
                term.handle, new Factor(factor.residual(), factor.noise(), factor.loss(), keys), arguments));
    }

    private double offset(Optional<VariableNode> clock) {
        return clock.map(node -> ((SGal3) optimizer.estimate(node)).time()).orElse(0.0);
    }
}
