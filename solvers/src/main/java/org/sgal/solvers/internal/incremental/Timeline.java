package org.sgal.solvers.internal.incremental;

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
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKind;

/** The frames of each body by their time. A body is the frames whose keys have one letter. */
final class Timeline {
    /** A stamp may lie this many of the last intervals past the newest frame. */
    private static final int REACH = 10;

    private static final int LETTER_SHIFT = 56;

    private final Map<Long, NavigableMap<Double, Node>> bodies = new HashMap<>();
    private final Map<Node, Double> times = new HashMap<>();

    /** Two frames of one body. */
    record Interval(Node first, Node second, double start, double end) {}

    /** Whether a variable is the state of something that moves: no point, clock or mounting. */
    static boolean isBody(VariableKind kind) {
        return kind.isFrame() && (kind.components() & Masks.ROTATION) != 0 && kind.components() != Masks.MOUNTING;
    }

    static long letter(Key<?> key) {
        return key.id() >>> LETTER_SHIFT;
    }

    void add(Node frame, double time) {
        NavigableMap<Double, Node> body = bodies.computeIfAbsent(letter(frame.key), any -> new TreeMap<>());
        if (body.putIfAbsent(time, frame) == null) {
            times.put(frame, time);
        }
        Double before = body.lowerKey(time), after = body.higherKey(time);
        if (before == null || after == null || !after.equals(body.lastKey())) {
            return;
        }
        double usual = Math.max(time - before, before - Objects.requireNonNullElse(body.lowerKey(before), before));
        if (after > time + REACH * usual) {
            // The frames go on as if that one had not come, so its stamp was wrong.
            remove(body.lastEntry().getValue());
        }
    }

    void remove(Node frame) {
        Double time = times.remove(frame);
        if (time != null) {
            Objects.requireNonNull(bodies.get(letter(frame.key))).remove(time);
        }
    }

    /** The frames of a variable's body, or for null those of the only body that has frames at several times. */
    NavigableMap<Double, Node> bodyOf(@Nullable Key<?> key) {
        if (key != null) {
            return bodies.getOrDefault(letter(key), Collections.emptyNavigableMap());
        }
        List<NavigableMap<Double, Node>> moving =
                bodies.values().stream().filter(body -> body.size() >= 2).toList();
        if (moving.size() > 1) {
            throw new IllegalArgumentException("several bodies have frames: "
                    + moving.stream()
                            .map(body -> body.lastEntry().getValue().key)
                            .toList() + "; name one by its symbol");
        }
        return moving.isEmpty() ? Collections.emptyNavigableMap() : moving.get(0);
    }

    /** Why a body has no frames for a time, or nothing. */
    static Optional<String> gap(NavigableMap<Double, Node> body, double time) {
        if (!Double.isFinite(time)) {
            throw new IllegalArgumentException("a time must be finite, not " + time);
        }
        if (body.size() < 2) {
            return Optional.of("the time " + time + " s needs two frames of different times; add them first");
        }
        if (time < body.firstKey()) {
            return Optional.of("the time " + time + " s is older than the window, which starts at " + body.firstKey()
                    + " s; use a longer lag");
        }
        double end = body.lastKey();
        return time > end + REACH * (end - body.lowerKey(end))
                ? Optional.of("the time " + time + " s is far ahead of the newest frame, at " + end
                        + " s; check the clock, or wait for its frames")
                : Optional.empty();
    }

    /** The frames around a time, or the nearest two. The body must have two. */
    static Interval around(NavigableMap<Double, Node> body, double time) {
        Map.Entry<Double, Node> second = body.higherEntry(Math.max(time, body.firstKey()));
        second = second != null ? second : body.lastEntry();
        Map.Entry<Double, Node> first = body.lowerEntry(second.getKey());
        return new Interval(first.getValue(), second.getValue(), first.getKey(), second.getKey());
    }
}
