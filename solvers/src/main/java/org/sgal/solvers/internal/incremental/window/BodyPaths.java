package org.sgal.solvers.internal.incremental.window;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Key;
import org.sgal.solvers.internal.incremental.tree.VariableNode;

/** The states of each body by their time. A body is the states whose keys have one letter. */
public final class BodyPaths {
    /** A stamp may lie this many of the last intervals past the newest state. */
    private static final int REACH = 10;

    private static final int LETTER_SHIFT = 56;

    private final Map<Long, NavigableMap<Double, VariableNode>> bodies = new HashMap<>();
    private final Map<VariableNode, Double> times = new HashMap<>();

    /** Two states of one body. */
    public record Interval(VariableNode first, VariableNode second, double start, double end) {}

    static long letter(Key<?> key) {
        return key.id() >>> LETTER_SHIFT;
    }

    public void add(VariableNode state, double time) {
        NavigableMap<Double, VariableNode> body = bodies.computeIfAbsent(letter(state.key), any -> new TreeMap<>());
        if (body.putIfAbsent(time, state) == null) {
            times.put(state, time);
        }
        Double before = body.lowerKey(time), after = body.higherKey(time);
        if (before == null || after == null || !after.equals(body.lastKey())) {
            return;
        }
        double usual = Math.max(time - before, before - Objects.requireNonNullElse(body.lowerKey(before), before));
        if (after > time + REACH * usual) {
            // The states go on as if that one had not come, so its stamp was wrong.
            remove(body.lastEntry().getValue());
        }
    }

    public void remove(VariableNode state) {
        Double time = times.remove(state);
        if (time != null) {
            Objects.requireNonNull(bodies.get(letter(state.key))).remove(time);
        }
    }

    /** The states of a variable's body, or for null those of the only body that has states at several times. */
    public NavigableMap<Double, VariableNode> bodyOf(@Nullable Key<?> key) {
        if (key != null) {
            return bodies.getOrDefault(letter(key), Collections.emptyNavigableMap());
        }
        List<NavigableMap<Double, VariableNode>> moving =
                bodies.values().stream().filter(body -> body.size() >= 2).toList();
        if (moving.size() > 1) {
            throw new IllegalArgumentException("several bodies have states: "
                    + moving.stream()
                            .map(body -> body.lastEntry().getValue().key)
                            .toList() + "; name one by its symbol");
        }
        return moving.isEmpty() ? Collections.emptyNavigableMap() : moving.get(0);
    }

    /** Why a body has no states for a time, or nothing. */
    public static Optional<String> gap(NavigableMap<Double, VariableNode> body, double time) {
        if (!Double.isFinite(time)) {
            throw new IllegalArgumentException("a time must be finite, not " + time);
        }
        if (body.size() < 2) {
            return Optional.of("the time " + time + " s needs two states of different times; add them first");
        }
        if (time < body.firstKey()) {
            return Optional.of("the time " + time + " s is older than the window, which starts at " + body.firstKey()
                    + " s; use a longer lag");
        }
        double end = body.lastKey();
        return time > end + REACH * (end - body.lowerKey(end))
                ? Optional.of("the time " + time + " s is far ahead of the newest state, at " + end
                        + " s; check the clock, or wait for its states")
                : Optional.empty();
    }

    /** The states around a time, or the nearest two. The body must have two. */
    public static Interval around(NavigableMap<Double, VariableNode> body, double time) {
        Map.Entry<Double, VariableNode> second = body.higherEntry(Math.max(time, body.firstKey()));
        second = second != null ? second : body.lastEntry();
        Map.Entry<Double, VariableNode> first = body.lowerEntry(second.getKey());
        return new Interval(first.getValue(), second.getValue(), first.getKey(), second.getKey());
    }
}
