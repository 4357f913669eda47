package org.sgal.solvers.internal.incremental;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.sgal.solvers.Unobservable;

/** Names the directions that an update has newly held because no factor constrains them. */
final class FreeDirections {
    private static final int NAMED = 8;
    private static final List<Unobservable.Part> PARTS = List.of(
            Unobservable.Part.POSITION, Unobservable.Part.VELOCITY, Unobservable.Part.ROTATION, Unobservable.Part.TIME);

    private final Set<String> names = new LinkedHashSet<>();
    private final List<Node> anchors = new ArrayList<>();

    /** Adds a clique's held pivots. */
    void add(Clique clique) {
        int row = 0;
        for (Node node : clique.frontals) {
            for (int k = 0; k < node.size(); k++, row++) {
                if (clique.panel[row * (clique.width + 1)] == 0 && !node.tied && !node.isAnchored(k)) {
                    add(node, k);
                }
            }
        }
    }

    /** Adds an anchor's held components, if the user has given its part a prior or a fixed frame. */
    void add(Node anchor) {
        boolean meant = Gauge.partOf(anchor).resisting.stream()
                .anyMatch(term -> term.nodes.length == 1 && term.handle != Term.NO_HANDLE);
        if (!meant) {
            anchors.add(anchor);
        }
        for (int k = 0; meant && k < anchor.size(); k++) {
            if (anchor.isAnchored(k)) {
                add(anchor, k);
            }
        }
    }

    /** The other anchors whose held components have changed. */
    List<Node> anchors() {
        return anchors;
    }

    Optional<String> warning() {
        return listed(names)
                .map(list -> "no factor constrains some directions yet, which are held (" + list
                        + "); add a prior or a measurement, or fix what is known");
    }

    /** For anchors that the user may not expect, since a zero covariance would pass for certainty. */
    static Optional<String> warningOfAdrift(List<Node> anchors) {
        return listed(anchors.stream().map(anchor -> anchor.key.toString()).toList())
                .map(
                        list -> "no factor ties " + list
                                + " to the rest or to the world, so it is held as an anchor, and the covariances of its part are relative to it; add a factor that does");
    }

    private static Optional<String> listed(Collection<String> names) {
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(names.stream().limit(NAMED).collect(Collectors.joining(", "))
                        + (names.size() > NAMED ? ", and others" : ""));
    }

    private void add(Node node, int unknown) {
        Unobservable.Part part =
                node.kind.isFrame() ? PARTS.get(node.kind.component(unknown) / 3) : Unobservable.Part.VALUE;
        names.add(new Unobservable(node.key, part, List.of()).toString());
    }
}
