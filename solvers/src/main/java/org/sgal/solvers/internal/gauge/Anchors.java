package org.sgal.solvers.internal.gauge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.solvers.ConnectedPart;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.observability.StructuralObservability;
import org.sgal.solvers.internal.problem.DisjointSets;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/** Splits a graph into connected parts, and holds one frame of each in the directions in which the part floats. */
public final class Anchors {
    private static final int NONE = -1;

    private final Problem problem;
    private final Variables variables;
    private final Part[] partOf;
    private final List<Part> parts = new ArrayList<>();
    private final int[] held;
    private final List<Unobservable> unobservable = new ArrayList<>();

    private static final class Part {
        int size;
        int factors;

        /** The variable to hold, if any must be. */
        int candidate = NONE;

        /** The best fixed frame, or frame with a prior. */
        int grounded = NONE;

        /** The candidate if it is held, or else the ground. */
        int anchor;

        boolean proven;

        /** Null while all factors are known to be blind to the world's motions, and again once the part is held. */
        @Nullable
        Symmetries symmetries;

        /** Whether its symmetries had to be tested. */
        boolean tested;

        /** Whether it has a point and no measurement of a whole relative pose, so that its scale may be free. */
        boolean mayGrow;

        @Nullable
        ScaleSymmetry scale;

        boolean holdsScale;
    }

    /** Made on first use, since a pose graph needs neither. */
    private final class Probes {
        private @Nullable Probe given;
        private @Nullable Probe shaken;

        Probe given() {
            if (given == null) {
                given = Probe.given(variables);
            }
            return given;
        }

        Probe shaken() {
            if (shaken == null) {
                boolean[] candidates = new boolean[variables.count()];
                for (Part part : parts) {
                    candidates[part.candidate] = true;
                }
                shaken = Probe.shaken(variables, candidates);
            }
            return shaken;
        }
    }

    public Anchors(Problem problem) {
        this.problem = problem;
        variables = problem.variables();
        partOf = new Part[variables.count()];
        held = new int[variables.count()];
        split();
        findGround();
        Probes probes = new Probes();
        testSymmetries(probes);
        for (Part part : parts) {
            hold(part);
            part.anchor = held[part.candidate] != 0 || part.grounded == NONE ? part.candidate : part.grounded;
        }
        holdScales(probes);
    }

    /** The problem with the anchors held. */
    public Problem anchored() {
        return problem.holding(held);
    }

    /** The problem with only the anchors held that stand in for a missing prior. What {@link #unobservable} lists stays free. */
    public Problem anchoredWhereFloating() {
        int[] masks = new int[held.length];
        Arrays.setAll(
                masks, v -> partOf[v].grounded == NONE || (!partOf[v].tested && !partOf[v].holdsScale) ? held[v] : 0);
        return problem.holding(masks);
    }

    public List<ConnectedPart> parts() {
        List<ConnectedPart> found = new ArrayList<>(parts.size());
        for (Part part : parts) {
            found.add(new ConnectedPart(
                    part.size, variables.key(part.anchor), Components.ofMask(held[part.anchor] & Masks.ALL)));
        }
        return found;
    }

    /** The directions that were held although the user gave the part a prior or a fixed frame. */
    public List<Unobservable> unobservable() {
        return unobservable;
    }

    private void split() {
        DisjointSets sets = new DisjointSets(variables.count());
        for (int f = 0; f < problem.factorCount(); f++) {
            for (int slot = 1; slot < problem.arity(f); slot++) {
                sets.join(problem.variable(f, 0), problem.variable(f, slot));
            }
        }
        for (int v = 0; v < variables.count(); v++) {
            int first = sets.find(v);
            partOf[v] = first == v ? new Part() : partOf[first];
            if (first == v) {
                parts.add(partOf[v]);
            }
            partOf[v].size++;
            partOf[v].candidate = better(partOf[v].candidate, v);
        }
    }

    private void findGround() {
        boolean[] tied = StructuralObservability.of(problem);
        boolean[] grounded = new boolean[variables.count()];
        for (int f = 0; f < problem.factorCount(); f++) {
            partOf[problem.variable(f, 0)].factors++;
            grounded[problem.variable(f, 0)] |= problem.arity(f) == 1;
        }
        for (int v = 0; v < variables.count(); v++) {
            Part part = partOf[v];
            if (WorldMotions.movesWithWorld(variables.kind(v), variables.kind(part.candidate))) {
                part.proven |= tied[v] && Masks.covers(variables.free(v), variables.free(part.candidate));
                if ((grounded[v] || variables.size(v) == 0) && (part.grounded == NONE || isLower(v, part.grounded))) {
                    part.grounded = v;
                }
            }
        }
    }

    private void testSymmetries(Probes probes) {
        for (int f = 0; f < problem.factorCount(); f++) {
            Part part = partOf[problem.variable(f, 0)];
            if (floats(part) && !isBlind(f, variables.free(part.candidate))) {

                if (part.symmetries == null) {
                    part.symmetries = new Symmetries(problem, part.candidate, probes.shaken(), probes.given());
                }
                part.symmetries.add(f);
            }
        }
    }

    private void holdScales(Probes probes) {
        for (int v = 0; v < variables.count(); v++) {
            partOf[v].mayGrow |=
                    variables.isFrame(v) && variables.size(v) > 0 && Masks.covers(Masks.POSITION, variables.free(v));
        }
        for (int f = 0; f < problem.factorCount(); f++) {
            partOf[problem.variable(f, 0)].mayGrow &= problem.rigid(f) == 0;
        }
        List<Part> growing =
                parts.stream().filter(part -> part.mayGrow && part.size > 1).toList();
        if (growing.isEmpty()) {
            return;
        }
        var shaken = new ScaleSymmetry.Sample(variables, probes.shaken());
        var given = new ScaleSymmetry.Sample(variables, probes.given());
        for (Part part : growing) {
            part.scale = new ScaleSymmetry(problem, part.anchor, shaken, given);
        }
        for (int f = 0; f < problem.factorCount(); f++) {
            ScaleSymmetry scale = partOf[problem.variable(f, 0)].scale;
            if (scale != null) {
                scale.add(f);
            }
        }
        for (int v = 0; v < variables.count(); v++) {
            ScaleSymmetry scale = partOf[v].scale;
            if (scale != null) {
                scale.offer(v);
            }
        }
        for (Part part : growing) {
            Unobservable finding = part.scale == null ? null : part.scale.hold(held);
            part.holdsScale = finding != null;
            part.scale = null;
            if (finding != null && part.grounded != NONE) {
                unobservable.add(finding);
            }
        }
    }

    private void hold(Part part) {
        int v = part.candidate;
        Symmetries symmetries = part.symmetries;
        part.tested = symmetries != null;
        part.symmetries = null;
        if (part.factors == 0 || (floats(part) && symmetries == null)) {
            held[v] = variables.free(v);
        } else if (symmetries != null && (part.grounded == NONE || !symmetries.sawFlatFactor())) {
            held[v] = symmetries.chooseComponents();
            if (part.grounded != NONE) {
                unobservable.addAll(symmetries.findings());
            }
        }
    }

    /**
     * Whether the part may move as a whole. With a frame that is fixed whole, or just one, it cannot: what is loose there is
     * found later, and named where it arises.
     */
    private boolean floats(Part part) {
        int v = part.candidate;
        boolean pinned = part.grounded != NONE
                && variables.size(part.grounded) == 0
                && Masks.covers(variables.components(part.grounded), variables.components(v));
        return !part.proven && !pinned && part.size > 1 && variables.isFrame(v) && variables.size(v) > 0;
    }

    private boolean isBlind(int f, int subgroup) {
        return problem.rigid(f) == subgroup
                && variables.free(problem.variable(f, 0)) == subgroup
                && variables.free(problem.variable(f, 1)) == subgroup;
    }

    /** The better anchor: the body with the most unknowns, then the one with the lowest key. */
    private int better(int old, int v) {
        if (old == NONE) {
            return v;
        }
        int order = Integer.compare(WorldMotions.merit(variables.kind(v)), WorldMotions.merit(variables.kind(old)));
        return order > 0 || (order == 0 && isLower(v, old)) ? v : old;
    }

    private boolean isLower(int v, int other) {
        return Long.compareUnsigned(variables.key(v).id(), variables.key(other).id()) < 0;
    }
}
