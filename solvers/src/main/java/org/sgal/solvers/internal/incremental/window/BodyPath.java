package org.sgal.solvers.internal.incremental.window;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.solvers.SmootherCode;
import org.sgal.solvers.internal.incremental.tree.VariableNode;

/**
 * The states of one body, by time for interpolation and by age for the window. A state's age is measured on an elapsed
 * time that never steps back, whatever the body's clock does.
 *
 * <p>A state that is stamped before the newest one is late if its key is lower, or if a factor connects it to a
 * neighbour in time. Otherwise the clock may have stepped back, and it has if the next state continues from there.
 */
public final class BodyPath {
    /** A time is far from a state if it is more than this many intervals away. */
    private static final int MAX_INTERVALS = 10;
    /** Interpolation needs two states, so a body keeps that many however old they are. */
    private static final int MIN_STATES = 2;

    private final double lag;
    private final NavigableMap<Double, VariableNode> byTime = new TreeMap<>();
    /** The states that have left {@link #byTime} by age, until they are marginalized. */
    private final NavigableMap<Double, VariableNode> retiredByTime = new TreeMap<>();

    private final NavigableSet<Entry> byAge =
            new TreeSet<>(Comparator.comparingDouble(Entry::elapsed).thenComparingLong(Entry::number));
    /** The state with the latest time, and the one that had it before. */
    private @Nullable Entry newest, previous;
    /** The last state, if it is stamped before the newest and not known to be late. */
    private @Nullable Entry backward;
    /** Whether the newest state is more than the lag ahead, and no later one has confirmed that. */
    private boolean jumped;
    /** The elapsed time of the newest state, and the elapsed time minus the clock's. */
    private double now, shift;

    private long count;
    private int equalTimes;

    private record Entry(VariableNode node, double time, double elapsed, long number) {}

    /** Two successive states, with their times. */
    public record Interval(VariableNode first, VariableNode second, double start, double end) {}

    BodyPath(double lag) {
        this.lag = lag;
    }

    void add(VariableNode node, double time, List<Finding> findings) {
        Entry earlier = backward;
        backward = null;
        if (newest != null
                && previous != null
                && time < newest.time
                && isAfterWrongStamp(node, time, newest, previous)) {
            if (!jumped) {
                findings.add(outOfOrder(node, newest.time - time, ", whose time is taken to be wrong"));
            }
            byTime.remove(newest.time, newest.node);
            now = previous.elapsed;
            setElapsed(newest, now);
            newest = previous;
            jumped = false;
        }
        if (newest == null || time >= newest.time) {
            append(node, time, findings);
        } else if (isLate(node, time, newest, earlier)) {
            insert(node, time, time + shift);
        } else if (earlier != null && time >= earlier.time) {
            stepBack(earlier, time, newest.time - earlier.time, findings);
            append(node, time, findings);
        } else {
            findings.add(outOfOrder(
                    node, newest.time - time, ", and is taken to be late unless the next state continues from it"));
            boolean inside = !byTime.isEmpty() && time >= byTime.firstKey();
            backward = insert(node, time, inside ? time + shift : now);
            if (!inside) {
                byTime.remove(time, node);
            }
        }
    }

    private void append(VariableNode node, double time, List<Finding> findings) {
        boolean confirms = jumped;
        if (newest != null && confirms) {
            now = newest.time + shift;
            newest = setElapsed(newest, now);
        }
        jumped = newest != null && time > newest.time + lag;
        equalTimes = newest != null && time == newest.time ? equalTimes + 1 : 0;
        if (newest != null && jumped && !confirms) {
            findings.add(Finding.of(
                            SmootherCode.TIME_JUMPED_AHEAD,
                            node.key,
                            " is stamped ",
                            time - newest.time,
                            " s after the previous state, which is more than the lag; the window follows only if the next state does")
                    .about(node.key)
                    .with("seconds", time - newest.time));
        }
        now = jumped ? now : time + shift;
        previous = newest;
        newest = insert(node, time, now);
    }

    /** Whether a state continues from the previous one as if the newest, which is far ahead, had not come. */
    private boolean isAfterWrongStamp(VariableNode node, double time, Entry last, Entry before) {
        return !hasLowerKey(node, last)
                && (jumped
                        ? time <= before.time + lag
                        : time > before.time
                                && last.time - time > MAX_INTERVALS * (time - before.time)
                                && isConnected(node, last.node)
                                && !isConnected(node, before.node));
    }

    private boolean isLate(VariableNode node, double time, Entry last, @Nullable Entry earlier) {
        return hasLowerKey(node, last)
                || Stream.of(byTime.floorEntry(time), byTime.higherEntry(time))
                        .filter(Objects::nonNull)
                        .map(Map.Entry::getValue)
                        .anyMatch(other -> !other.equals(last.node)
                                && (earlier == null || !other.equals(earlier.node))
                                && isConnected(node, other));
    }

    /** Continues the elapsed time from the first state after the step. The times of earlier states no longer apply. */
    private void stepBack(Entry first, double next, double seconds, List<Finding> findings) {
        Double after = byTime.higherKey(first.time);
        boolean undoesJump =
                next > first.time && after != null && after - first.time > MAX_INTERVALS * (next - first.time);
        (undoesJump ? byTime.tailMap(first.time, false) : byTime).clear();
        retiredByTime.clear();
        shift = now - first.time;
        jumped = false;
        newest = first;
        if (byAge.contains(first)) {
            newest = setElapsed(first, now);
            byTime.put(first.time, first.node);
        }
        findings.add(Finding.of(
                        SmootherCode.CLOCK_STEPPED_BACK,
                        "the clock stepped back by ",
                        seconds,
                        " s at ",
                        first.node.key,
                        "; times now refer to the new clock, and the earlier states leave the window as usual")
                .about(first.node.key)
                .with("seconds", seconds));
    }

    private static Finding outOfOrder(VariableNode node, double seconds, String consequence) {
        return Finding.of(
                        SmootherCode.STATE_OUT_OF_ORDER,
                        node.key,
                        " is stamped ",
                        seconds,
                        " s before the newest state",
                        consequence,
                        "; check the clock")
                .about(node.key)
                .with("seconds", seconds);
    }

    private Entry insert(VariableNode node, double time, double elapsed) {
        Entry entry = new Entry(node, time, elapsed, count++);
        byAge.add(entry);
        if (node.kind.isFrame()) {
            byTime.putIfAbsent(time, node);
        }
        return entry;
    }

    private Entry setElapsed(Entry entry, double elapsed) {
        Entry changed = new Entry(entry.node, entry.time, elapsed, entry.number);
        if (byAge.remove(entry)) {
            byAge.add(changed);
        }
        return changed;
    }

    private static boolean hasLowerKey(VariableNode node, Entry other) {
        return Long.compareUnsigned(node.key.id(), other.node.key.id()) < 0;
    }

    private static boolean isConnected(VariableNode node, VariableNode other) {
        return node.terms.stream()
                .anyMatch(term ->
                        !term.isMarginalPrior() && List.of(term.arguments).contains(other));
    }

    /** Whether the last state is the third in a row with the same time. */
    boolean hasClockJustStopped() {
        return equalTimes == MIN_STATES;
    }

    /** Removes and returns the states that are older than the lag, or not among so many newest. The oldest is first. */
    List<VariableNode> removeExpired(int window) {
        List<VariableNode> expired = new ArrayList<>();
        while (byAge.size() > MIN_STATES && (byAge.size() > window || byAge.first().elapsed < now - lag)) {
            Entry oldest = byAge.removeFirst();
            if (byTime.remove(oldest.time, oldest.node) && !oldest.node.permanent) {
                retiredByTime.put(oldest.time, oldest.node);
            }
            expired.add(oldest.node);
        }
        return expired;
    }

    void removeMarginalized(VariableNode node) {
        retiredByTime.remove(node.time, node);
    }

    /** The states around a time before the window, if the earlier one is retired and not yet marginalized. */
    public Optional<Interval> amongRetired(double time) {
        Map.Entry<Double, VariableNode> first = retiredByTime.floorEntry(time);
        if (first == null || byTime.isEmpty() || !(time < byTime.firstKey())) {
            return Optional.empty();
        }
        Map.Entry<Double, VariableNode> second =
                Objects.requireNonNullElse(retiredByTime.higherEntry(time), byTime.firstEntry());
        return Optional.of(new Interval(first.getValue(), second.getValue(), first.getKey(), second.getKey()));
    }

    /** Whether it has states at two times. */
    boolean canInterpolate() {
        return byTime.size() >= MIN_STATES;
    }

    Key<?> newestKey() {
        return byTime.lastEntry().getValue().key;
    }

    /** Whether a state is in the window, with a time on the current clock. */
    boolean contains(VariableNode node) {
        return node.equals(byTime.get(node.time));
    }

    /** Why there are no states for a time, or nothing. */
    public Optional<Finding> gap(double time) {
        if (!Double.isFinite(time)) {
            throw new IllegalArgumentException("a time must be finite, not " + time);
        }
        if (!canInterpolate()) {
            return Optional.of(Finding.of(
                    SmootherCode.MEASUREMENT_TOO_EARLY,
                    "the time ",
                    time,
                    " s needs two states of different times; add them first"));
        }
        if (time < byTime.firstKey()) {
            return Optional.of(Finding.of(
                    SmootherCode.MEASUREMENT_TOO_OLD,
                    "the time ",
                    time,
                    " s is older than the window, which starts at ",
                    byTime.firstKey(),
                    " s; use a longer lag"));
        }
        double end = byTime.lastKey();
        return time > end + MAX_INTERVALS * (end - byTime.lowerKey(end))
                ? Optional.of(Finding.of(
                        SmootherCode.MEASUREMENT_TOO_EARLY,
                        "the time ",
                        time,
                        " s is far ahead of the newest state, at ",
                        end,
                        " s; check the clock, or wait for its states"))
                : Optional.empty();
    }

    /** The states around a time, or the nearest two. There must be two. */
    public Interval around(double time) {
        Map.Entry<Double, VariableNode> second = byTime.higherEntry(Math.max(time, byTime.firstKey()));
        second = second != null ? second : byTime.lastEntry();
        Map.Entry<Double, VariableNode> first = byTime.lowerEntry(second.getKey());
        return new Interval(first.getValue(), second.getValue(), first.getKey(), second.getKey());
    }
}
