package org.sgal.solvers.internal.initialize;

import static org.sgal.lie.internal.Frames.QUATERNION;
import static org.sgal.solvers.internal.initialize.Links.WORLD;
import static org.sgal.solvers.internal.linearize.Layout.ABSENT;

import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.Quaternions;
import org.sgal.solvers.internal.cholesky.numeric.SupernodalCholesky;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/** A part of the frames in which links are linear once the rotations, and the parts before it here, are known. */
enum LinearField {
    /** {@code τj − τi = τz}. */
    TIME(Masks.TIME, Frames.TIME),
    /** {@code vj − vi = Ci vz}. */
    VELOCITY(Masks.VELOCITY, Frames.VELOCITY),
    /** {@code rj − ri = Ci rz}, plus {@code vi (τj − τi)} for a whole transform. */
    POSITION(Masks.POSITION, Frames.POSITION);

    private final int part;
    private final int start;
    private final int axes;

    LinearField(int part, int start) {
        this.part = part;
        this.start = start;
        axes = Integer.bitCount(part);
    }

    /** Replaces this part in the state. It solves for corrections, so that far places cost no digits. */
    void solve(Links links, Objective objective, double[] state) {
        Variables variables = links.variables;
        boolean[] movable = new boolean[variables.count()];
        boolean any = false;
        for (int v = 0; v < movable.length; v++) {
            int free = variables.isFrame(v) ? variables.free(v) & part : 0;
            movable[v] = free == part || free == Masks.PLANAR_POSITION;
            any |= movable[v];
        }
        if (!any) {
            return;
        }
        double[] weights = links.weights(part);
        Layout layout = objective.layout().withSizes(links.sizes(movable, weights, 1));
        SupernodalCholesky cholesky = layout.allocate(objective.workers());
        double[] corrections = new double[layout.dimension() * axes], gap = new double[3];
        for (int k = 0; k < links.count; k++) {
            if (weights[k] > 0) {
                findGap(links, k, state, gap);
                addEnd(layout, links.to[k], links.from[k], weights[k], 1, gap, cholesky.values(), corrections);
                addEnd(layout, links.from[k], links.to[k], weights[k], -1, gap, cholesky.values(), corrections);
            }
        }
        cholesky.factor(new double[layout.dimension()]);
        cholesky.solve(corrections, axes);
        for (int v = 0; v < movable.length; v++) {
            if (layout.offset(v) != ABSENT) {
                correct(variables, v, corrections, layout.offset(v) * axes, state, gap);
            }
        }
    }

    /** What the link measures, less what the state has. */
    private void findGap(Links links, int k, double[] state, double[] gap) {
        double[] z = links.measurements;
        int at = k * Frames.SIZE + start, j = links.variables.at(links.to[k]);
        if (links.from[k] == WORLD) {
            for (int axis = 0; axis < axes; axis++) {
                gap[axis] = z[at + axis] - state[j + start + axis];
            }
            return;
        }
        int i = links.variables.at(links.from[k]);
        if (this == TIME) {
            gap[0] = z[at];
        } else {
            Quaternions.rotate(state, i + QUATERNION, 1, z[at], z[at + 1], z[at + 2], gap, 0);
        }
        boolean coasts = this == POSITION && (links.measured[k] & (Masks.VELOCITY | Masks.TIME)) != 0;
        double elapsed = coasts ? state[j + Frames.TIME] - state[i + Frames.TIME] : 0;
        for (int axis = 0; axis < axes; axis++) {
            gap[axis] +=
                    elapsed * state[i + Frames.VELOCITY + axis] - (state[j + start + axis] - state[i + start + axis]);
        }
    }

    private void addEnd(
            Layout layout, int v, int other, double weight, int sign, double[] gap, double[] normal, double[] pull) {
        if (v == WORLD || layout.offset(v) == ABSENT) {
            return;
        }
        normal[layout.diagonal(v)] += weight;
        for (int axis = 0; axis < axes; axis++) {
            pull[layout.offset(v) * axes + axis] += sign * weight * gap[axis];
        }
        if (other != WORLD && layout.offset(other) > layout.offset(v)) {
            normal[layout.address(other, v)] -= weight;
        }
    }

    private void correct(Variables variables, int v, double[] corrections, int i, double[] state, double[] up) {
        int at = variables.at(v);
        double height = 0;
        if (!Masks.covers(variables.free(v), part)) {
            // A planar frame stays in its own plane.
            Quaternions.rotate(state, at + QUATERNION, 1, 0, 0, 1, up, 0);
            height = up[0] * corrections[i] + up[1] * corrections[i + 1] + up[2] * corrections[i + 2];
        }
        for (int axis = 0; axis < axes; axis++) {
            state[at + start + axis] += corrections[i + axis] - height * up[axis];
        }
    }
}
