package org.sgal.solvers.internal.initialize;

import static org.sgal.lie.internal.Frames.QUATERNION;
import static org.sgal.solvers.internal.initialize.Edges.WORLD;
import static org.sgal.solvers.internal.linearize.Layout.ABSENT;

import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.Quaternions;
import org.sgal.solvers.internal.cholesky.numeric.SupernodalCholesky;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * A part of the frames in which the edges are linear, once the rotations and the earlier parts are known. Each is a
 * weighted graph Laplacian system with one right-hand side for each axis.
 */
enum LinearStage {
    /** {@code τj − τi = τz}. */
    TIME(Masks.TIME, Frames.TIME),
    /** {@code vj − vi = Ci vz}. */
    VELOCITY(Masks.VELOCITY, Frames.VELOCITY),
    /** {@code rj − ri = Ci rz}, plus {@code vi (τj − τi)} for a complete SGal(3) transform. */
    POSITION(Masks.POSITION, Frames.POSITION);

    private final int part;
    private final int start;
    private final int axes;

    LinearStage(int part, int start) {
        this.part = part;
        this.start = start;
        axes = Integer.bitCount(part);
    }

    /** Replaces this part in the state. It solves for corrections, so that large coordinates lose no precision. */
    void solve(Edges edges, Objective objective, double[] state) {
        Variables variables = edges.variables;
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
        double[] weights = edges.weights(part);
        Layout layout = objective.layout().withSizes(edges.sizes(movable, weights, 1));
        SupernodalCholesky cholesky = layout.allocate(objective.workers());
        double[] corrections = new double[layout.dimension() * axes], error = new double[3];
        for (int k = 0; k < edges.count; k++) {
            if (weights[k] > 0) {
                findError(edges, k, state, error);
                addEnd(layout, edges.to[k], edges.from[k], weights[k], 1, error, cholesky.values(), corrections);
                addEnd(layout, edges.from[k], edges.to[k], weights[k], -1, error, cholesky.values(), corrections);
            }
        }
        cholesky.factor(new double[layout.dimension()]);
        cholesky.solve(corrections, axes);
        for (int v = 0; v < movable.length; v++) {
            if (layout.offset(v) != ABSENT) {
                correct(variables, v, corrections, layout.offset(v) * axes, state, error);
            }
        }
    }

    /** The measured difference minus the difference in the state. */
    private void findError(Edges edges, int k, double[] state, double[] error) {
        double[] z = edges.measurements;
        int at = k * Frames.SIZE + start, j = edges.variables.at(edges.to[k]);
        if (edges.from[k] == WORLD) {
            for (int axis = 0; axis < axes; axis++) {
                error[axis] = z[at + axis] - state[j + start + axis];
            }
            return;
        }
        int i = edges.variables.at(edges.from[k]);
        if (this == TIME) {
            error[0] = z[at];
        } else {
            Quaternions.rotate(state, i + QUATERNION, 1, z[at], z[at + 1], z[at + 2], error, 0);
        }
        boolean usesVelocity = this == POSITION && (edges.measured[k] & (Masks.VELOCITY | Masks.TIME)) != 0;
        double elapsed = usesVelocity ? state[j + Frames.TIME] - state[i + Frames.TIME] : 0;
        for (int axis = 0; axis < axes; axis++) {
            error[axis] +=
                    elapsed * state[i + Frames.VELOCITY + axis] - (state[j + start + axis] - state[i + start + axis]);
        }
    }

    private void addEnd(
            Layout layout,
            int v,
            int other,
            double weight,
            int sign,
            double[] error,
            double[] normal,
            double[] rightSide) {
        if (v == WORLD || layout.offset(v) == ABSENT) {
            return;
        }
        normal[layout.diagonal(v)] += weight;
        for (int axis = 0; axis < axes; axis++) {
            rightSide[layout.offset(v) * axes + axis] += sign * weight * error[axis];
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
