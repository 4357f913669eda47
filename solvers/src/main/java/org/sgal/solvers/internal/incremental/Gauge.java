package org.sgal.solvers.internal.incremental;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.gauge.WorldMotions;
import org.sgal.solvers.internal.observability.StructuralObservability;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.Masks;

/**
 * Holds each connected part at one anchor, in just the motions of the world that none of its factors resists, and lets
 * go as factors arrive that do. It also proves variables observable as the batch solver does.
 */
final class Gauge {
    /** Factors are counted anew once this share of those that resist has been linearized again. */
    private static final int STALE_ONE_IN = 8;

    private final Set<Part> changed = new LinkedHashSet<>();
    private final List<Node> released = new ArrayList<>();
    private boolean invalid;

    /** Connected variables, as a union-find tree. */
    static final class Part {
        final Node anchor;

        @Nullable
        Part mergedInto;
        /** Whether its factors resist all motions. It then lists them no more. */
        boolean grounded;

        final List<Term> terms = new ArrayList<>(0);
        final Set<Term> resisting = new LinkedHashSet<>(0);

        @Nullable
        WorldMotions motions;

        List<WorldMotions.Symmetry> symmetries = List.of();
        int stale;

        Part(Node anchor) {
            this.anchor = anchor;
        }
    }

    /** The part of a variable that has unknowns. */
    static Part partOf(Node node) {
        Part part = Objects.requireNonNull(node.part);
        while (part.mergedInto != null) {
            part = part.mergedInto;
        }
        node.part = part;
        return part;
    }

    void add(Node node) {
        node.tied = node.size() == 0;
        if (node.size() > 0) {
            node.part = new Part(node);
            changed.add(node.part);
        }
    }

    /** After it has been linearized. */
    void add(Term term) {
        if (term.nodes.length == 0) {
            return;
        }
        Part part = partOf(term.nodes[0]);
        for (Node node : term.nodes) {
            part = merge(part, partOf(node));
        }
        count(part, term);
    }

    /** After a factor was linearized again. */
    void change(Term term) {
        Part part = term.nodes.length == 0 ? null : partOf(term.nodes[0]);
        if (part != null
                && !part.resisting.isEmpty()
                && part.resisting.contains(term)
                && ++part.stale * STALE_ONE_IN > part.resisting.size()) {
            part.stale = 0;
            part.motions = null;
            part.resisting.forEach(each -> resists(part, each));
            changed.add(part);
        }
    }

    /** After factors or variables were removed, which may split a part or set it afloat. */
    void invalidate() {
        invalid = true;
    }

    /** Brings the anchors up to date, and returns the variables whose held components have changed. */
    List<Node> settle(Collection<Node> nodes, Collection<Term> terms, List<Term> added) {
        boolean rebuilds = invalid;
        if (rebuilds) {
            changed.clear();
            released.clear();
            for (Node node : nodes) {
                if (node.anchored != 0) {
                    released.add(node);
                }
                add(node);
            }
            terms.forEach(this::add);
            invalid = false;
        }
        List<Node> touched = new ArrayList<>();
        for (Node node : released) {
            if (!partOf(node).anchor.equals(node)) {
                hold(node, 0, touched);
            }
        }
        for (Part part : changed) {
            if (part.mergedInto == null) {
                hold(part.anchor, heldComponents(part), touched);
            }
        }
        released.clear();
        changed.clear();
        tie(rebuilds ? terms : added);
        return touched;
    }

    /** The change of a factor's errors under each motion in which a part floats. */
    static List<double[]> freeMotions(Part part, Term term, Function<Node, Object> values) {
        List<double[]> changes = new ArrayList<>();
        double[] change =
                part.symmetries.isEmpty() ? null : load(part, term, values).change();
        for (int s = 0; change != null && s < part.symmetries.size(); s++) {
            double[] motion = part.symmetries.get(s).motion, along = new double[term.rows];
            for (int k = 0; k < change.length; k++) {
                along[k / motion.length] += change[k] * motion[k % motion.length];
            }
            changes.add(along);
        }
        return changes;
    }

    private Part merge(Part a, Part b) {
        if (a.equals(b)) {
            return a;
        }
        int order = Integer.compare(WorldMotions.merit(a.anchor.kind), WorldMotions.merit(b.anchor.kind));
        boolean keepsFirst =
                order > 0 || (order == 0 && Long.compareUnsigned(a.anchor.key.id(), b.anchor.key.id()) < 0);
        Part part = keepsFirst ? a : b, other = keepsFirst ? b : a;
        other.mergedInto = part;
        if (other.anchor.anchored != 0) {
            released.add(other.anchor);
        }
        if (other.grounded && !part.grounded) {
            if (other.anchor.kind.components() == part.anchor.kind.components()) {
                ground(part);
            } else {
                invalid = true;
            }
        }
        other.terms.forEach(term -> count(part, term));
        ground(other);
        return part;
    }

    private void count(Part part, Term term) {
        if (part.grounded) {
            return;
        }
        part.terms.add(term);
        boolean blind = part.anchor.kind.isFrame()
                && term.nodes.length == 2
                && Problem.rigidComponents(term.factor) == part.anchor.kind.free()
                && term.nodes[0].kind.free() == part.anchor.kind.free()
                && term.nodes[1].kind.free() == part.anchor.kind.free();
        if (part.anchor.kind.isFrame() && !blind && resists(part, term)) {
            part.resisting.add(term);
            changed.add(part);
        }
    }

    private static boolean resists(Part part, Term term) {
        return load(part, term, node -> node.pointValue).resist(term.factor.noise());
    }

    private static WorldMotions load(Part part, Term term, Function<Node, Object> values) {
        if (part.motions == null) {
            part.motions = new WorldMotions(part.anchor.kind, (SGal3) part.anchor.pointValue);
        }
        part.motions.begin(term.rows);
        for (Node node : term.nodes) {
            if (partOf(node).equals(part)) {
                part.motions.add(node.kind, values.apply(node), term.columns, term.rows * term.firstUnknown(node));
            }
        }
        return part.motions;
    }

    private int heldComponents(Part part) {
        if (part.grounded || !part.anchor.kind.isFrame()) {
            return 0;
        }
        WorldMotions motions = part.motions != null
                ? part.motions
                : new WorldMotions(part.anchor.kind, (SGal3) part.anchor.pointValue);
        part.symmetries = motions.symmetries();
        int held = 0;
        for (WorldMotions.Symmetry symmetry : part.symmetries) {
            held |= 1 << symmetry.component;
        }
        if (held == 0) {
            ground(part);
        }
        return held;
    }

    private void ground(Part part) {
        if (part.mergedInto == null && part.anchor.anchored != 0 && !changed.contains(part)) {
            changed.add(part);
        }
        part.grounded = true;
        part.terms.clear();
        part.resisting.clear();
        part.symmetries = List.of();
        part.motions = null;
    }

    private static void hold(Node node, int components, List<Node> touched) {
        if (node.anchored != components) {
            node.anchored = components;
            touched.add(node);
        }
    }

    /** Spreads the proof of observability from the variables of some factors. */
    private static void tie(Collection<Term> terms) {
        ArrayDeque<Term> pending = new ArrayDeque<>(terms);
        while (!pending.isEmpty()) {
            Term term = pending.poll();
            int measured = StructuralObservability.measuredComponents(term.factor, term.factor.loss());
            Node first = term.arguments[0], last = term.arguments[term.arguments.length - 1];
            if (measured != 0
                    && Masks.covers(measured, first.kind.free() | last.kind.free())
                    && (term.arguments.length == 1 || isGround(first) || isGround(last))) {
                for (Node node : term.nodes) {
                    if (!node.tied) {
                        node.tied = true;
                        pending.addAll(node.terms);
                    }
                }
            }
        }
    }

    private static boolean isGround(Node node) {
        return node.tied || node.anchored == node.kind.free();
    }
}
