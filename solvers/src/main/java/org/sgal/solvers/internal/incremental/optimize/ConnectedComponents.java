package org.sgal.solvers.internal.incremental.optimize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.gauge.Gauge;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.observability.StructuralObservability;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKind;

/**
 * Tracks the connected components as factors arrive, and keeps the {@link Gauge} of each fixed at its anchor. It also
 * proves variables observable by the rule of {@link StructuralObservability}.
 */
public final class ConnectedComponents {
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

        final List<FactorTerm> terms = new ArrayList<>(0);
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
                && !component.constraining.isEmpty()
                && component.constraining.contains(term)
                && ++component.stale * STALE_ONE_IN > component.constraining.size()) {
            component.stale = 0;
            component.gauge = null;
            component.constraining.forEach(each -> constrains(component, each));
            changed.add(component);
        }
    }

    /** Call before a removal that may split a component or free a motion. */
    void invalidate() {
        invalid = true;
    }

    void remove(VariableNode node) {
        byNode.remove(node);
    }

    /** Whether factors constrain all motions of a variable's component. */
    public boolean isConstrained(VariableNode node) {
        return node.size() == 0 || componentOf(node).constrained;
    }

    /** Whether factors constrain some but not all motions of a variable's component. */
    public boolean isPartlyConstrained(VariableNode node) {
        return node.size() > 0 && !componentOf(node).constraining.isEmpty();
    }

    /** Whether a variable's component floats, and holds only variables that arrived with it. */
    public boolean isNew(VariableNode node) {
        return componentOf(node).terms.stream()
                .flatMap(term -> Arrays.stream(term.nodes))
                .allMatch(other -> other.arrival == node.arrival);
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
        proveObservable(rebuilds ? terms : added);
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
        if (other.anchor.anchored != 0) {
            formerAnchors.add(other.anchor);
        }
        if (other.constrained && !component.constrained) {
            if (other.anchor.kind.components() == component.anchor.kind.components()) {
                markConstrained(component);
            } else {
                invalid = true;
            }
        }
        other.terms.forEach(term -> addToGauge(component, term));
        markConstrained(other);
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
        component.constraining.clear();
        component.symmetries = List.of();
        component.gauge = null;
    }

    private static void hold(VariableNode node, int components, List<VariableNode> touched) {
        if (node.anchored != components) {
            node.anchored = components;
            touched.add(node);
        }
    }

    /** Propagates the proof of observability from the variables of some factors. */
    private static void proveObservable(Collection<FactorTerm> terms) {
        ArrayDeque<FactorTerm> pending = new ArrayDeque<>(terms);
        while (!pending.isEmpty()) {
            FactorTerm term = pending.poll();
            int measured = StructuralObservability.measuredComponents(term.factor, term.factor.loss());
            VariableNode first = term.arguments[0], last = term.arguments[term.arguments.length - 1];
            if (measured != 0
                    && Masks.covers(measured, first.kind.free() | last.kind.free())
                    && (term.arguments.length == 1 || isKnown(first) || isKnown(last))) {
                for (VariableNode node : term.nodes) {
                    if (!node.observable) {
                        node.observable = true;
                        pending.addAll(node.terms);
                    }
                }
            }
        }
    }

    private static boolean isKnown(VariableNode node) {
        return node.observable || node.anchored == node.kind.free();
    }
}
