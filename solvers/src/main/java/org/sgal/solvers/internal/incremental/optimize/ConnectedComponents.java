package org.sgal.solvers.internal.incremental.optimize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.gauge.Gauge;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.observability.StructuralObservability;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.VariableKind;

/**
 * Tracks the connected components as factors arrive, and keeps the {@link Gauge} of each fixed at its anchor. It also
 * proves variables observable by the rule of {@link StructuralObservability}.
 */
final class ConnectedComponents {
    /** A gauge is recomputed once one in so many of its constraining factors has been relinearized. */
    private static final int STALE_ONE_IN = 8;

    private final Set<Component> changed = new LinkedHashSet<>();
    private final List<VariableNode> formerAnchors = new ArrayList<>();
    private final Map<VariableNode, Component> byNode = new HashMap<>();
    private boolean invalid;

    /** A connected component, as a node of a union-find tree. */
    static final class Component {
        final VariableNode anchor;

        @Nullable
        Component mergedInto;
        /** Whether its factors constrain all motions. It then stops listing them. */
        boolean constrained;

        /** Whether marginal priors have replaced factors that made it constrained or proved variables observable. */
        boolean evidenceLost;
        /** Whether one of its constraining factors is a prior. */
        boolean hasPrior;

        final Set<FactorTerm> terms = new LinkedHashSet<>(0);
        /** The factors that constrain a motion. Once all are constrained, no more are added. */
        final Set<FactorTerm> constraining = new LinkedHashSet<>(0);

        @Nullable
        Gauge gauge;

        List<Gauge.Symmetry> symmetries = List.of();
        int stale;

        Component(VariableNode anchor) {
            this.anchor = anchor;
        }

        Gauge gauge() {
            if (gauge == null) {
                gauge = new Gauge(anchor.kind, (SGal3) anchor.pointValue);
            }
            return gauge;
        }
    }

    /** The component of a variable that has unknowns. */
    Component componentOf(VariableNode node) {
        Component component = Objects.requireNonNull(byNode.get(node));
        while (component.mergedInto != null) {
            component = component.mergedInto;
        }
        byNode.put(node, component);
        return component;
    }

    void add(VariableNode node) {
        node.observable = node.size() == 0;
        if (node.size() > 0) {
            Component component = new Component(node);
            byNode.put(node, component);
            changed.add(component);
        }
    }

    /** Call after the factor has been linearized. */
    void add(FactorTerm term) {
        if (term.nodes.length == 0) {
            return;
        }
        Component component = componentOf(term.nodes[0]);
        for (VariableNode node : term.nodes) {
            component = merge(component, componentOf(node));
        }
        addToGauge(component, term);
    }

    /** Call after a factor was relinearized. */
    void change(FactorTerm term) {
        Component component = term.nodes.length == 0 ? null : componentOf(term.nodes[0]);
        if (component != null
                && !component.constrained
                && !component.constraining.isEmpty()
                && component.constraining.contains(term)
                && ++component.stale * STALE_ONE_IN > component.constraining.size()) {
            recompute(component);
        }
    }

    /**
     * Call after a factor was unlinked. The components are rebuilt only if it may have split one or freed a motion.
     *
     * @param replaced whether another factor has taken over its information
     */
    void remove(FactorTerm term, boolean replaced) {
        if (invalid || term.nodes.length == 0) {
            return;
        }
        Component component = componentOf(term.nodes[0]);
        component.terms.remove(term);
        boolean constraining = component.constraining.remove(term);
        if (constraining && !component.constrained) {
            component.hasPrior = component.constraining.stream().anyMatch(each -> isPrior(each, component));
            recompute(component);
        }
        if (replaced) {
            component.evidenceLost = true;
            return;
        }
        invalid = component.evidenceLost || (constraining && component.constrained);
        VariableNode first = null;
        for (VariableNode node : term.nodes) {
            if (node.terms.isEmpty()) {
                invalid |= node.equals(component.anchor);
                add(node);
            } else if (first == null) {
                first = node;
            } else {
                invalid = invalid || !areConnected(first, node);
            }
        }
        ObservabilityProofs.withdraw(term);
    }

    void remove(VariableNode node) {
        invalid |= node.size() > 0 && !componentOf(node).constrained;
        byNode.remove(node);
    }

    /** Whether factors constrain some but not all motions of a variable's component. */
    boolean isPartlyConstrained(VariableNode node) {
        return !componentOf(node).constrained && !componentOf(node).constraining.isEmpty();
    }

    /** Whether a variable's component floats, and no relative pose measurement gives the variable a scale. */
    boolean mayScale(VariableNode node) {
        return node.size() > 0
                && node.kind.role().isInWorld()
                && !componentOf(node).constrained
                && componentOf(node).constraining.isEmpty()
                && node.terms.stream().allMatch(term -> Problem.rigidComponents(term.factor) == 0);
    }

    /**
     * Sets a bit, from the first on, for each row of a function of one variable that a free motion changes. Without a prior,
     * covariances are relative to the anchor, and it sets none.
     */
    void markUnobservable(VariableNode node, double[] jacobian, BitSet rows, int first) {
        Component component = componentOf(node);
        for (Gauge.Symmetry symmetry : component.hasPrior ? component.symmetries : List.<Gauge.Symmetry>of()) {
            double[] change = component
                    .gauge()
                    .errorChange(
                            symmetry,
                            node.kind.rows(),
                            jacobian,
                            List.of(new Gauge.Argument(node.kind, node.pointValue, 0)));
            if (change != null) {
                double least = Tolerances.JACOBIAN
                        * Arrays.stream(change).map(Math::abs).max().orElseThrow();
                IntStream.range(0, change.length)
                        .filter(k -> Math.abs(change[k]) > least)
                        .forEach(k -> rows.set(first + k));
            }
        }
    }

    /** Whether a factor has only one variable, or a fixed one that is in the world. */
    private static boolean isPrior(FactorTerm term, Component component) {
        return term.arguments.length == 1
                || Arrays.stream(term.arguments)
                        .anyMatch(node -> node.size() == 0 && Gauge.moves(node.kind, component.anchor.kind));
    }

    private void recompute(Component component) {
        component.stale = 0;
        component.gauge = null;
        component.constraining.forEach(each -> constrains(component, each));
        changed.add(component);
    }

    /** Brings the anchors up to date, and returns the variables whose held components have changed. */
    List<VariableNode> updateAnchors(
            Collection<VariableNode> nodes, Collection<FactorTerm> terms, List<FactorTerm> added) {
        boolean rebuilds = invalid;
        if (rebuilds) {
            changed.clear();
            formerAnchors.clear();
            for (VariableNode node : nodes) {
                if (node.anchored != 0) {
                    formerAnchors.add(node);
                }
                add(node);
            }
            terms.forEach(this::add);
            invalid = false;
        }
        List<VariableNode> touched = new ArrayList<>();
        for (VariableNode node : formerAnchors) {
            if (!componentOf(node).anchor.equals(node)) {
                hold(node, 0, touched);
            }
        }
        for (Component component : changed) {
            if (component.mergedInto == null) {
                hold(component.anchor, heldComponents(component), touched);
            }
        }
        formerAnchors.clear();
        changed.clear();
        ObservabilityProofs.extend(rebuilds ? terms : added);
        return touched;
    }

    /** The change of a factor's error along each free motion of a component. */
    List<double[]> freeMotions(Component component, FactorTerm term, Function<VariableNode, Object> values) {
        return component.symmetries.stream()
                .map(symmetry -> component
                        .gauge()
                        .errorChange(symmetry, term.rows, term.columns, arguments(component, term, values)))
                .filter(Objects::nonNull)
                .toList();
    }

    private Component merge(Component a, Component b) {
        if (a.equals(b)) {
            return a;
        }
        boolean keepsFirst = Gauge.isBetterAnchor(a.anchor.kind, a.anchor.key, b.anchor.kind, b.anchor.key);
        Component component = keepsFirst ? a : b, other = keepsFirst ? b : a;
        other.mergedInto = component;
        component.evidenceLost |= other.evidenceLost;
        if (other.anchor.anchored != 0) {
            formerAnchors.add(other.anchor);
        }
        if (other.constrained && !component.constrained) {
            if (other.anchor.kind.components() == component.anchor.kind.components()) {
                markConstrained(component);
                component.constraining.addAll(other.constraining);
            } else {
                invalid = true;
            }
        }
        other.terms.forEach(term -> addToGauge(component, term));
        markConstrained(other);
        other.constraining.clear();
        return component;
    }

    private void addToGauge(Component component, FactorTerm term) {
        if (component.constrained) {
            return;
        }
        component.terms.add(term);
        VariableKind anchor = component.anchor.kind;
        if (anchor.isFrame()
                && !(term.nodes.length == 2
                        && Gauge.isInvariant(
                                Problem.rigidComponents(term.factor), term.nodes[0].kind, term.nodes[1].kind, anchor))
                && constrains(component, term)) {
            component.constraining.add(term);
            component.hasPrior |= isPrior(term, component);
            changed.add(component);
        }
    }

    private boolean constrains(Component component, FactorTerm term) {
        return component
                .gauge()
                .add(term.factor.noise(), term.columns, arguments(component, term, node -> node.pointValue));
    }

    private List<Gauge.Argument> arguments(
            Component component, FactorTerm term, Function<VariableNode, Object> values) {
        return Arrays.stream(term.nodes)
                .filter(node -> componentOf(node).equals(component))
                .map(node -> new Gauge.Argument(node.kind, values.apply(node), term.rows * term.firstUnknown(node)))
                .toList();
    }

    private int heldComponents(Component component) {
        if (component.constrained || !component.anchor.kind.isFrame()) {
            return 0;
        }
        component.symmetries = component.gauge().symmetries();
        int held = Gauge.heldComponents(component.symmetries);
        if (held == 0) {
            markConstrained(component);
        }
        return held;
    }

    private void markConstrained(Component component) {
        if (component.mergedInto == null && component.anchor.anchored != 0 && !changed.contains(component)) {
            changed.add(component);
        }
        component.constrained = true;
        component.terms.clear();

        component.symmetries = List.of();
        component.gauge = null;
    }

    private static void hold(VariableNode node, int components, List<VariableNode> touched) {
        if (node.anchored != components) {
            node.anchored = components;
            touched.add(node);
        }
    }

    /** Searches from both variables, always on the side that has cost less, until they meet or one side is exhausted. */
    private static boolean areConnected(VariableNode a, VariableNode b) {
        Map<VariableNode, Integer> sideOf = new HashMap<>(Map.of(a, 0, b, 1));
        List<ArrayDeque<VariableNode>> open = List.of(new ArrayDeque<>(List.of(a)), new ArrayDeque<>(List.of(b)));
        long[] work = new long[2];
        while (!open.get(0).isEmpty() && !open.get(1).isEmpty()) {
            int side = work[0] + open.get(0).getFirst().terms.size()
                            <= work[1] + open.get(1).getFirst().terms.size()
                    ? 0
                    : 1;
            for (FactorTerm term : open.get(side).removeFirst().terms) {
                work[side]++;
                for (VariableNode node : term.nodes) {
                    Integer known = sideOf.putIfAbsent(node, side);
                    if (known == null) {
                        open.get(side).addLast(node);
                    } else if (known != side) {
                        return true;
                    }
                }
            }
        }
        return false;
    }
}
