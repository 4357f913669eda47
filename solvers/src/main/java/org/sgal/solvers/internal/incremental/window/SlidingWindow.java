package org.sgal.solvers.internal.incremental.window;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Role;
import org.sgal.graph.Setting;
import org.sgal.lie.Manifold;
import org.sgal.solvers.SmootherCode;
import org.sgal.solvers.SmootherOptions;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;

/**
 * Decides what leaves the window of the fixed-lag smoother, in three steps:
 *
 * <ol>
 *   <li>A state retires when its {@link BodyPath} finds it too old. It has left the window, but stays in the graph.
 *   <li>Any other variable is finished once the state that it arrived with has retired, and no measurement connects it to
 *       a state in the window. Clocks, extrinsics and the newest arrivals of each family never are.
 *   <li>{@link MarginalizationPolicy} chooses which retired and finished variables are marginalized now.
 * </ol>
 */
public final class SlidingWindow {
    private static final int LETTER_SHIFT = 56;

    private final SmootherOptions options;

    /** A body is the states whose keys have one letter. */
    private final Map<Long, BodyPath> bodies = new LinkedHashMap<>();
    /** The states in the graph, with their numbers in the order of arrival. */
    private final SequencedMap<VariableNode, Long> states = new LinkedHashMap<>();

    private final Set<VariableNode> retired = new LinkedHashSet<>();
    /** The variables that are not states, and may leave. */
    private final Map<VariableNode, Group> others = new LinkedHashMap<>();

    private final Map<Family, Group> newestGroups = new HashMap<>();
    /** The number of the next state. While there are no states, it counts the updates that bring variables. */
    private long next;

    /** The variables of one letter and kind, such as the biases of one IMU. */
    private record Family(long letter, Manifold<?> type, int components) {
        static Family of(VariableNode node) {
            return new Family(node.key.id() >>> LETTER_SHIFT, node.key.type(), node.kind.components());
        }
    }

    /** The variables of a family that arrived with one state. */
    private static final class Group {
        long state;
        boolean superseded;
    }

    public SlidingWindow(SmootherOptions options) {
        this.options = options;
    }

    public boolean isLimited() {
        return options.lag() < Double.POSITIVE_INFINITY || options.window() < Integer.MAX_VALUE;
    }

    public boolean hasStates() {
        return !bodies.isEmpty();
    }

    /** Adds the new variables of an update. Its states may be in any order. */
    public void add(List<VariableNode> nodes, List<Finding> findings) {
        nodes.stream().filter(node -> !node.isState()).forEach(node -> addOther(node, next));
        nodes.stream()
                .filter(VariableNode::isState)
                .sorted(Comparator.comparingDouble((VariableNode node) -> node.time)
                        .thenComparing(node -> node.key.id(), Long::compareUnsigned))
                .forEach(node -> addState(node, findings));
        if (bodies.isEmpty() && !nodes.isEmpty() && ++next == 4 && hasOnlyALag()) {
            findings.add(Finding.of(
                    SmootherCode.LAG_WITHOUT_TIMES,
                    "no variable is a state with a time, so the lag removes nothing; declare the states, or use ",
                    Setting.of("SmootherOptions.withWindow")));
        }
    }

    /** Adds the variables of a saved smoother, which are in the order of {@link #inArrivalOrder}. */
    public void resume(List<VariableNode> nodes) {
        if (nodes.stream().noneMatch(VariableNode::isState)) {
            // Assume that each update brought one variable of each family.
            Map<Family, Long> left = nodes.stream().collect(Collectors.groupingBy(Family::of, Collectors.counting()));
            next = left.values().stream().max(Long::compare).orElse(0L);
            nodes.forEach(node -> addOther(node, next - 1 - left.merge(Family.of(node), -1L, Long::sum)));
            return;
        }
        for (VariableNode node : nodes) {
            if (node.isState()) {
                addState(node, new ArrayList<>());
            } else {
                addOther(node, next);
            }
        }
    }

    /** Sorts variables so that each state follows those that arrived with it. That is all that a resumed window needs. */
    public Stream<VariableNode> inArrivalOrder(Collection<VariableNode> nodes) {
        return !isLimited()
                ? nodes.stream()
                : nodes.stream().sorted(Comparator.comparingLong(node -> {
                    Group group = others.get(node);
                    return group != null ? 2 * group.state : 2 * states.getOrDefault(node, -1L) + 1;
                }));
    }

    private void addState(VariableNode node, List<Finding> findings) {
        BodyPath body = bodies.computeIfAbsent(Family.of(node).letter, _ -> new BodyPath(options.lag()));
        body.add(node, node.time, findings);
        if (isLimited()) {
            states.put(node, next++);
        }
        if (hasOnlyALag() && body.hasClockJustStopped()) {
            findings.add(Finding.of(
                            SmootherCode.LAG_WITHOUT_TIMES,
                            node.key,
                            " has the time of the two states before it, ",
                            node.time,
                            " s, so the lag removes nothing; give each state its time, or use ",
                            Setting.of("SmootherOptions.withWindow"))
                    .about(node.key));
        }
    }

    private boolean hasOnlyALag() {
        return isLimited() && options.window() == Integer.MAX_VALUE;
    }

    private void addOther(VariableNode node, long state) {
        if (!isLimited() || node.permanent) {
            return;
        }
        Group group = newestGroups.get(Family.of(node));
        if (group == null || group.state != state) {
            if (group != null) {
                group.superseded = true;
            }
            group = new Group();
            group.state = state;
            newestGroups.put(Family.of(node), group);
        }
        others.put(node, group);
    }

    /** The path of a key's body, or for null that of the only body that has states at several times. */
    public BodyPath bodyOf(@Nullable Key<?> key) {
        List<BodyPath> found = key != null
                ? Stream.ofNullable(bodies.get(key.id() >>> LETTER_SHIFT)).toList()
                : bodies.values().stream().filter(BodyPath::canInterpolate).toList();
        if (found.size() > 1) {
            throw new IllegalArgumentException("several bodies have states: "
                    + found.stream().map(BodyPath::newestKey).toList() + "; name one by its symbol");
        }
        return found.isEmpty() ? new BodyPath(options.lag()) : found.getFirst();
    }

    /** Retires the states that have become too old, and returns them. */
    public List<VariableNode> retire() {
        List<VariableNode> expired = new ArrayList<>();
        for (BodyPath body : bodies.values()) {
            for (VariableNode node : body.removeExpired(options.window())) {
                if (node.permanent) {
                    states.remove(node);
                } else {
                    node.retired = true;
                    retired.add(node);
                    expired.add(node);
                }
            }
        }
        return expired;
    }

    /** The retired and finished variables to marginalize now. They stay listed until they are removed. */
    public List<VariableNode> leaving() {
        long horizon = bodies.isEmpty()
                ? next - 1 - options.window()
                : retired.stream()
                        .mapToLong(node -> states.getOrDefault(node, -1L))
                        .max()
                        .orElse(-1);
        Set<VariableNode> finished = new LinkedHashSet<>();
        others.forEach((node, group) -> {
            if (group.state <= horizon && group.superseded && !isInUse(node) && !isCalibration(node)) {
                finished.add(node);
            }
        });
        return bodies.isEmpty() ? List.copyOf(finished) : MarginalizationPolicy.choose(retired, finished);
    }

    public void remove(List<VariableNode> nodes) {
        for (VariableNode node : nodes) {
            states.remove(node);
            if (retired.remove(node)) {
                bodyOf(node.key).removeMarginalized(node);
            }
            others.remove(node);
        }
        // The newest groups sort after the oldest state, so that the order tells them from superseded ones.
        long oldest = states.isEmpty() ? -1 : states.firstEntry().getValue();
        newestGroups.values().forEach(group -> group.state = Math.max(group.state, oldest + 1));
    }

    /** Whether it has a measurement that involves a state, and no retired state. */
    private static boolean isInUse(VariableNode node) {
        for (FactorTerm term : node.terms.reversed()) {
            boolean hasState = false, active = !term.isMarginalPrior();
            for (VariableNode other : term.arguments) {
                hasState |= other.isState();
                active &= !other.retired;
            }
            if (hasState && active) {
                return true;
            }
        }
        return false;
    }

    /** Whether it is a clock or extrinsics that no factor connects to a later one, as a random walk would. */
    private static boolean isCalibration(VariableNode node) {
        return (node.kind.role() == Role.CLOCK || node.kind.role() == Role.EXTRINSICS)
                && node.terms.stream()
                        .filter(term -> !term.isMarginalPrior())
                        .flatMap(term -> Arrays.stream(term.arguments))
                        .noneMatch(other -> Family.of(other).equals(Family.of(node))
                                && Long.compareUnsigned(other.key.id(), node.key.id()) > 0);
    }
}
