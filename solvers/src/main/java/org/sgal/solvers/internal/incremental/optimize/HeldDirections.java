package org.sgal.solvers.internal.incremental.optimize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sgal.graph.Finding;
import org.sgal.solvers.SolverCode;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.incremental.tree.Clique;
import org.sgal.solvers.internal.incremental.tree.VariableNode;

/** Names the directions that an update has newly held because no factor constrains them. */
public final class HeldDirections {
    private static final int NAMED = 8;
    private static final List<Unobservable.Part> PARTS = List.of(
            Unobservable.Part.POSITION, Unobservable.Part.VELOCITY, Unobservable.Part.ROTATION, Unobservable.Part.TIME);

    private final Set<String> names = new LinkedHashSet<>();
    private final List<VariableNode> anchors = new ArrayList<>();
    private final ConnectedComponents components;
    private boolean changed;

    HeldDirections(ConnectedComponents components) {
        this.components = components;
    }

    /** Adds a clique's held pivots. */
    void add(Clique clique) {

        for (VariableNode node : clique.frontals) {
            for (int k = 0; k < node.size(); k++) {
                if (clique.isFree(node, k)) {
                    add(node, k);
                }
            }
        }
    }

    /** Adds an anchor's held components, if its connected component has a prior or a fixed variable. */
    void add(VariableNode anchor) {
        changed = true;
        if (anchor.anchored == 0) {
            return;
        }
        boolean hasPrior = components.componentOf(anchor).hasPrior;
        if (!hasPrior) {
            anchors.add(anchor);
        }
        for (int k = 0; hasPrior && k < anchor.size(); k++) {
            if (anchor.isAnchored(k)) {
                add(anchor, k);
            }
        }
    }

    /** Whether no anchor has changed. */
    boolean isEmpty() {
        return !changed;
    }

    public Optional<Finding> finding() {
        return listed(names)
                .map(list -> Finding.of(
                                SolverCode.UNOBSERVABLE,
                                "no factor constrains some directions yet, which are held (",
                                list,
                                "); add a prior or a measurement, or fix what is known")
                        .with("count", names.size()));
    }

    /** For anchors that the user may not expect, since a zero covariance would pass for certainty. */
    public Optional<Finding> disconnected(Predicate<VariableNode> unexpected, long update) {
        // The anchor of a component that also has older variables replaces an earlier one.
        List<VariableNode> found = anchors.stream()
                .distinct()
                .filter(unexpected)
                .filter(anchor -> anchor.arrival < update
                        || components.componentOf(anchor).terms.stream()
                                .flatMap(term -> Arrays.stream(term.nodes))
                                .allMatch(node -> node.arrival == update))
                .toList();
        return listed(found.stream().map(anchor -> anchor.key.toString()).toList())
                .map(list -> Finding.of(
                                SolverCode.DISCONNECTED_GRAPH,
                                "no factor connects ",
                                list,
                                " to the rest of the graph, so it is held as the anchor of its own component, whose covariances are relative to it; add a factor that connects them")
                        .about(found.getFirst().key)
                        .with("count", found.size()));
    }

    private static Optional<String> listed(Collection<String> names) {
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(names.stream().limit(NAMED).collect(Collectors.joining(", "))
                        + (names.size() > NAMED ? ", and others" : ""));
    }

    private void add(VariableNode node, int unknown) {
        names.add(name(node, unknown).toString());
    }

    /** The direction of one unknown. */
    static Unobservable name(VariableNode node, int unknown) {
        int component = node.kind.component(unknown), first = node.kind.isFrame() ? component - component % 3 : 0;
        int end = node.kind.isFrame() ? Math.min(first + 3, node.kind.dimension()) : node.kind.dimension();
        return new Unobservable(
                node.key,
                node.kind.isFrame() ? PARTS.get(component / 3) : Unobservable.Part.VALUE,
                IntStream.range(first, end)
                        .mapToObj(c -> c == component ? 1.0 : 0.0)
                        .toList());
    }
}
