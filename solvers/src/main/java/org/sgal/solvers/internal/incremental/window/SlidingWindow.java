package org.sgal.solvers.internal.incremental.window;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sgal.graph.Finding;
import org.sgal.graph.Role;
import org.sgal.lie.Manifold;
import org.sgal.solvers.SmootherCode;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;

/**
 * Decides which variables leave the window of the fixed-lag smoother. A state leaves when it is older than the lag, or
 * not among its body's newest. Any other variable leaves with the state that it arrived with, or later, once no
 * measurement connects it to a state in the window. Clocks, extrinsics and the newest variables of each family stay.
 */
public final class SlidingWindow {
    /** Interpolation needs two states, so a body keeps that many however old they are. */
    private static final int MIN_STATES = 2;

    private final double lag;
    private final int count;
    private final Map<Long, Body> bodies = new LinkedHashMap<>();
    /** The variables that are not states, in the order of their arrival. */
    private final Set<VariableNode> others = new LinkedHashSet<>();
    /** For each family (variables of one letter and kind), the last update that brought one. */
    private final Map<Family, Long> lastArrival = new HashMap<>();

    private boolean warnedOfNoStates;

    private record Family(long letter, Manifold<?> type, int components) {
        static Family of(VariableNode node) {
            return new Family(BodyPaths.letter(node.key), node.key.type(), node.kind.components());
        }
    }

    private record TimedState(VariableNode node, double time) {}

    private static final class Body {
        final ArrayDeque<TimedState> states = new ArrayDeque<>();
        double now = Double.NaN;
        /** A time that jumped by more than the lag. It counts once the next state confirms it. */
        double jump = Double.NaN;

        boolean warned;
    }

    /** An infinite lag and the largest number of states are no limits. */
    public SlidingWindow(double lag, int count) {
        this.lag = lag;
        this.count = count;
    }

    public boolean isLimited() {
        return lag < Double.POSITIVE_INFINITY || count < Integer.MAX_VALUE;
    }

    public void addState(VariableNode node, double time, List<Finding> findings) {
        Body body = bodies.computeIfAbsent(BodyPaths.letter(node.key), any -> new Body());
        body.states.addLast(new TimedState(node, time));
        if (time >= body.jump) {
            body.now = body.jump;
        }
        body.jump = Double.NaN;
        if (time > body.now + lag) {
            body.jump = time;
            findings.add(Finding.of(
                            SmootherCode.TIME_JUMPED_AHEAD,
                            node.key + " is stamped " + (time - body.now)
                                    + " s after the states before it, which is more than the lag; the window follows only if the next state does")
                    .about(node.key));
        } else if (!(time <= body.now)) {
            body.now = time;
        }
        if (count == Integer.MAX_VALUE
                && !body.warned
                && body.states.size() > MIN_STATES
                && body.states.getFirst().time() == time) {
            body.warned = true;
            findings.add(Finding.of(
                    SmootherCode.LAG_WITHOUT_TIMES,
                    node.key + " has the time of the oldest state, " + time
                            + " s, so the lag removes nothing; give each state its time, or use a window of states"));
        }
    }

    public void addOther(VariableNode node, List<Finding> findings) {
        if (bodies.isEmpty() && count == Integer.MAX_VALUE && node.arrival > MIN_STATES && !warnedOfNoStates) {
            warnedOfNoStates = true;
            findings.add(Finding.of(
                    SmootherCode.LAG_WITHOUT_TIMES,
                    "no variable is a state with a time, so the lag removes nothing; use a window of states"));
        }
        others.add(node);
        lastArrival.put(Family.of(node), node.arrival);
    }

    /** The variables to marginalize now. They stay listed until they are removed. */
    public List<VariableNode> expired() {
        Set<VariableNode> expired = new LinkedHashSet<>();
        long arrival = -1;
        for (Body body : bodies.values()) {
            int left = body.states.size();
            List<VariableNode> ahead = new ArrayList<>();
            for (TimedState state : body.states) {
                if (left - ahead.size() <= MIN_STATES) {
                    break;
                }
                if (left > count || state.time() < body.now - lag) {
                    // A state that was stamped far ahead leaves with those that arrived after it.
                    expired.addAll(ahead);
                    expired.add(state.node());
                    left -= 1 + ahead.size();
                    ahead.clear();
                    arrival = Math.max(arrival, state.node().arrival);
                } else if (state.time() > body.now + lag) {
                    ahead.add(state.node());
                } else {
                    break;
                }
            }
        }
        if (bodies.isEmpty()) {
            arrival = lastUpdateOutside();
        }
        List<VariableNode> unused = new ArrayList<>();
        for (VariableNode node : others) {
            if (node.arrival > arrival) {
                break;
            }
            if (lastArrival.getOrDefault(Family.of(node), node.arrival) > node.arrival
                    && !isInUse(node, expired)
                    && !belongsToSensor(node)) {
                unused.add(node);
            }
        }
        expired.addAll(unused);
        return new ArrayList<>(expired);
    }

    public void remove(List<VariableNode> nodes) {
        Set<VariableNode> gone = new HashSet<>(nodes);
        others.removeAll(gone);
        for (Body body : bodies.values()) {
            while (!body.states.isEmpty()
                    && gone.contains(body.states.getFirst().node())) {
                body.states.removeFirst();
            }
        }
    }

    /** Whether a measurement joins it to a state that stays. */
    private boolean isInUse(VariableNode node, Set<VariableNode> expired) {
        for (int k = node.terms.size() - 1; k >= 0; k--) {
            FactorTerm term = node.terms.get(k);
            boolean hasState = false, stays = !term.isMarginalPrior();
            for (VariableNode other : term.arguments) {
                hasState |= !others.contains(other);
                stays &= !expired.contains(other);
            }
            if (hasState && stays) {
                return true;
            }
        }
        return false;
    }

    /** With no states at all, each update that brings variables counts as one. */
    private long lastUpdateOutside() {
        long[] updates =
                others.stream().mapToLong(node -> node.arrival).distinct().toArray();
        return updates.length > count ? updates[updates.length - count - 1] : -1;
    }

    /** Whether it is a clock or extrinsics that no factor connects to a later one, as a random walk would. */
    private static boolean belongsToSensor(VariableNode node) {
        return (node.kind.role() == Role.CLOCK || node.kind.role() == Role.EXTRINSICS)
                && node.terms.stream()
                        .filter(term -> !term.isMarginalPrior())
                        .flatMap(term -> Arrays.stream(term.arguments))
                        .noneMatch(other -> Family.of(other).equals(Family.of(node))
                                && Long.compareUnsigned(other.key.id(), node.key.id()) > 0);
    }
}
