package org.sgal.solvers.internal.initialize;

import static org.sgal.solvers.internal.initialize.Edges.WORLD;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.NearestRotation;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * Extends chordal relaxation to rotations, velocities and positions together. {@code rj = ri + Ci z} is linear in the
 * entries of Ci, as {@code Cj = Ci Z} is. So a landmark that is observed again closes a loop, and absolute positions
 * determine the heading. The system separates into one for each {@link Slice}.
 */
final class JointRelaxation {
    /** The prior mean of a relaxed rotation, as a multiple of its present value. It decides only unmeasured directions. */
    private static final double PRIOR_SCALE = 1e-3;

    private final Edges edges;
    private final List<PositionConstraint> positions;
    private final Variables variables;
    private final Objective objective;
    private final double[] state;
    private final List<Slice> slices;

    /** For each variable, the mask of the parts that a measurement involves. */
    private final int[] reached;

    private JointRelaxation(Edges edges, List<PositionConstraint> positions, Objective objective, double[] state) {
        this.edges = edges;
        this.positions = positions;
        this.objective = objective;
        this.state = state;
        variables = edges.variables;
        reached = new int[variables.count()];
        for (int k = 0; k < edges.count; k++) {
            reached[edges.to[k]] |= edges.measured[k];
            if (edges.from[k] != WORLD && (edges.measured[k] & ~Masks.TIME) != 0) {
                reached[edges.from[k]] |= edges.measured[k] | Masks.ROTATION;
            }
        }
        for (PositionConstraint position : positions) {
            reached[position.first()] |= Masks.POSE;
            reached[position.second()] |= Masks.POSITION;
        }
        boolean planar = IntStream.range(0, reached.length)
                .allMatch(v -> reached[v] == 0 || (Masks.covers(Masks.PLANAR, variables.components(v)) && isLevel(v)));
        slices = planar ? List.of(Slice.PLANE) : List.of(Slice.X, Slice.Y, Slice.Z);
    }

    /** Replaces the rotations, velocities and positions in a state whose times are known. */
    static void solve(Edges edges, List<PositionConstraint> positions, Objective objective, double[] state) {
        JointRelaxation relaxation = new JointRelaxation(edges, positions, objective, state);
        // The first pass brings the frames near their measured positions, which may be thousands of kilometres away.
        relaxation.solveTranslations();
        relaxation.solveRotations();
        relaxation.solveTranslations();
    }

    /** Solves for velocities and positions, with the rotations known. */
    private void solveTranslations() {
        for (Slice slice : slices) {
            double[][] solved = solve(slice, Masks.VELOCITY | Masks.POSITION);
            for (int v = 0; v < solved.length; v++) {
                for (int slot = 0; slot < solved[v].length; slot++) {
                    if (slice.part(slot) != Masks.ROTATION) {
                        int start = slice.part(slot) == Masks.POSITION ? Frames.POSITION : Frames.VELOCITY;
                        state[variables.at(v) + start + slice.axis(slot)] = solved[v][slot];
                    }
                }
            }
        }
        restoreHeld();
    }

    /** Solves for all parts, and keeps the nearest rotations. */
    private void solveRotations() {
        List<double[][]> solved =
                slices.stream().map(slice -> solve(slice, Masks.ALL)).toList();
        NearestRotation nearest = new NearestRotation();
        double[] matrix = new double[9];
        for (int v = 0; v < reached.length; v++) {
            if (!isUnknown(v, Masks.ROTATION, slices.get(0))) {
                continue;
            }
            Arrays.fill(matrix, 0);
            for (int s = 0; s < slices.size(); s++) {
                slices.get(s).writeRotation(solved.get(s)[v], matrix);
            }
            double size = Arrays.stream(matrix).map(Math::abs).sum();
            int at = variables.at(v) + Frames.QUATERNION;
            if (!(size > 0 && Double.isFinite(size))) {
                continue;
            }
            if (isUnknown(v, Masks.ROTATION, Slice.Z)) {
                Arrays.setAll(matrix, k -> matrix[k] / size);
                nearest.project(matrix, 0, state, at);
            } else {
                double heading = Math.atan2(matrix[3] - matrix[1], matrix[0] + matrix[4]);
                state[at + 2] = Math.sin(heading / 2);
                state[at + 3] = Math.cos(heading / 2);
            }
        }
        restoreHeld();
    }

    /** Each variable's slice, after a solve for the parts in a mask. */
    private double[][] solve(Slice slice, int parts) {
        double[][] values = new double[reached.length][];
        int[][] unknowns = new int[reached.length][];
        int[] slots = new int[slice.length()];
        for (int v = 0; v < reached.length; v++) {
            values[v] = reached[v] == 0 ? new double[0] : slice.of(variables.frame(v, state));
            int count = 0;
            for (int slot = 0; slot < slots.length; slot++) {
                if (isUnknown(v, slice.part(slot) & parts, slice)) {
                    slots[count++] = slot;
                }
            }
            unknowns[v] = Arrays.copyOf(slots, count);
        }
        SliceSystem system = new SliceSystem(objective, values, unknowns);
        for (int k = 0; k < edges.count; k++) {
            addEdge(system, slice, parts, k);
        }
        for (PositionConstraint position : positions) {
            addPosition(system, slice, position);
        }
        // A rotation's entries are at most 1. As a prior with a total weight of 1, this keeps the system regular on
        // a flat or straight trajectory.
        for (int v = 0; v < reached.length; v++) {
            for (int k = 0; k < unknowns[v].length && slice.part(unknowns[v][k]) == Masks.ROTATION; k++) {
                system.addPrior(v, k, PRIOR_SCALE * values[v][unknowns[v][k]], 1.0 / reached.length);
            }
        }
        system.solve();
        return values;
    }

    private void addEdge(SliceSystem system, Slice slice, int parts, int k) {
        int i = edges.from[k], j = edges.to[k], length = slice.length();
        SGal3 z = edges.measurement(k);
        boolean usesVelocity = i != WORLD && (edges.measured[k] & (Masks.VELOCITY | Masks.TIME)) != 0;
        double elapsed = usesVelocity ? state[variables.at(j) + Frames.TIME] - state[variables.at(i) + Frames.TIME] : 0;
        double[] known = i == WORLD ? slice.of(z) : slice.composing(z, elapsed);
        for (int slot = 0; slot < length && i != j; slot++) {
            double weight = (slice.part(slot) & parts) == 0 ? 0 : weight(k, slice, slice.part(slot));
            if (weight > 0) {
                double[] own = new double[length];
                own[slot] = -1;
                if (i == WORLD) {
                    system.add(j, own, WORLD, own, -known[slot], weight);
                } else {
                    system.add(j, own, i, Arrays.copyOfRange(known, slot * length, (slot + 1) * length), 0, weight);
                }
            }
        }
    }

    private static void addPosition(SliceSystem system, Slice slice, PositionConstraint position) {
        int length = slice.length();
        double weight = Edges.weight(position.noise(), position.measured(), axes(slice));
        double[] lever = slice.composing(SGal3.ofPosition(position.leverArm()), 0);
        for (int slot = 0; slot < length && weight > 0; slot++) {
            if (slice.part(slot) == Masks.POSITION) {
                double[] first = Arrays.copyOfRange(lever, slot * length, (slot + 1) * length),
                        second = new double[length];
                first[slot] = 1 - position.fraction();
                second[slot] = position.fraction();
                int other = position.second() == position.first() ? WORLD : position.second();
                system.add(
                        position.first(),
                        first,
                        other,
                        second,
                        position.position().get(slice.axis(slot)),
                        weight);
            }
        }
    }

    /** An edge that measures only in the plane is taken to be level, and has no weight in the vertical slice. */
    private double weight(int k, Slice slice, int part) {
        if (part != Masks.ROTATION) {
            return edges.weight(k, part == Masks.POSITION ? axes(slice) : part);
        }
        double whole = slice == Slice.PLANE ? 0 : edges.weight(k, Masks.ROTATION);
        double weight = whole > 0 || slice == Slice.Z ? whole : edges.weight(k, Masks.HEADING);
        // For a small rotation, the squared Frobenius distance is twice the squared angle.
        return slice == Slice.PLANE ? weight : weight / 2;
    }

    private static int axes(Slice slice) {
        return slice == Slice.Z ? Masks.POSITION & ~Masks.PLANAR_POSITION : Masks.PLANAR_POSITION;
    }

    /** The vertical slice is known for a level planar frame, and for an anchor whose height is held. */
    private boolean isUnknown(int v, int part, Slice slice) {
        int free = (reached[v] & part) == 0 ? 0 : variables.free(v) & part;
        boolean planar = free == (part & Masks.PLANAR);
        return free != 0 && (free == part || (planar && (slice != Slice.Z || !(isLevel(v) || isSpatial(v)))));
    }

    private boolean isLevel(int v) {
        return Edges.isLevel(state, variables.at(v));
    }

    private boolean isSpatial(int v) {
        return Masks.covers(variables.components(v), Masks.POSE);
    }

    /** Spatial frames need no restoring: their held components were not among the unknowns. */
    private void restoreHeld() {
        for (int v = 0; v < reached.length; v++) {
            if (reached[v] != 0 && !isSpatial(v)) {
                variables.kind(v).restoreHeld(variables.givenState(), state, variables.at(v));
            }
        }
    }
}
