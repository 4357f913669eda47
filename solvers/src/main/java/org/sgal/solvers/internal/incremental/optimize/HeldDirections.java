package org.sgal.solvers.internal.incremental.optimize;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.sgal.graph.Finding;
import org.sgal.solvers.SolverCode;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.incremental.tree.Clique;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;

/** Names the directions that an update has newly held because no factor constrains them. */
public final class HeldDirections {
    private static final int NAMED = 8;
    private static final List<Unobservable.Part> PARTS = List.of(
            Unobservable.Part.POSITION, Unobservable.Part.VELOCITY, Unobservable.Part.ROTATION, Unobservable.Part.TIME);

    private final Set<String> names = new LinkedHashSet<>();
    private final List<VariableNode> anchors = new ArrayList<>();
    private final ConnectedComponents components;

    HeldDirections(ConnectedComponents components) {
        this.components = components;
    }

    /** Adds a clique's held pivots. */
    public void add(Clique clique) {
        int row = 0;
        for (VariableNode node : clique.frontals) {
            for (int k = 0; k < node.size(); k++, row++) {
                if (clique.panel[row * (clique.width + 1)] == 0 && !node.observable && !node.isAnchored(k)) {
                    add(node, k);
                }
            }
        }
    }

    /** Adds an anchor's held components, if its connected component has a prior or a fixed variable. */
    public void add(VariableNode anchor) {
        boolean hasPrior = components.componentOf(anchor).constraining.stream()
                .anyMatch(term -> term.nodes.length == 1 && term.handle != FactorTerm.NO_HANDLE);
        if (!hasPrior) {
            anchors.add(anchor);
        }
        for (int k = 0; hasPrior && k < anchor.size(); k++) {
            if (anchor.isAnchored(k)) {
                add(anchor, k);
            }
        }
    }

    /** The other anchors whose held components have changed. */
    public List<VariableNode> anchors() {
        return anchors;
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
    public static Optional<Finding> disconnected(List<VariableNode> anchors) {
        return listed(anchors.stream().map(anchor -> anchor.key.toString()).toList())
                .map(list -> Finding.of(
                                SolverCode.DISCONNECTED_GRAPH,
                                "no factor connects ",
                                list,
                                " to the rest of the graph, so it is held as the anchor of its own component, whose covariances are relative to it; add a factor that connects them")
                        .about(anchors.getFirst().key)
                        .with("count", anchors.size()));
    }

    private static Optional<String> listed(Collection<String> names) {
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(names.stream().limit(NAMED).collect(Collectors.joining(", "))
                        + (names.size() > NAMED ? ", and others" : ""));
    }

    private void add(VariableNode node, int unknown) {
        Unobservable.Part part =
                node.kind.isFrame() ? PARTS.get(node.kind.component(unknown) / 3) : Unobservable.Part.VALUE;
        names.add(new Unobservable(node.key, part, List.of()).toString());
    }
}
