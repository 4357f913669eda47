package org.sgal.solvers.internal.initialize;

import static org.sgal.lie.internal.Frames.QUATERNION;
import static org.sgal.solvers.internal.initialize.Edges.WORLD;
import static org.sgal.solvers.internal.linearize.Layout.ABSENT;

import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.NearestRotation;
import org.sgal.lie.internal.Quaternions;
import org.sgal.solvers.internal.cholesky.numeric.SupernodalCholesky;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * Estimates the rotations with no initial guess. {@code Cj = Ci Z} is linear in the entries of the matrices, so linear
 * least squares finds them, and each is then projected to the nearest rotation. Each row of the matrices is one
 * right-hand side; in the plane, one row is enough. See Carlone, Tron, Daniilidis and Dellaert, "Initialization
 * techniques for 3D SLAM", 2015.
 */
final class ChordalRelaxation {
    private static final double[] IDENTITY = {1, 0, 0, 0, 1, 0, 0, 0, 1};

    /** With noise, the relaxed matrices shrink far from the anchor. Below this row length their direction is unreliable. */
    private static final double MIN_LENGTH = 0.5;

    private static final int MAX_REFINEMENTS = 20;

    private final Edges edges;
    private final Variables variables;
    private final double[] state;
    private final double[] weights;
    private final int size;
    private final int sides;
    private final Layout layout;
    private final NearestRotation nearest = new NearestRotation();
    private final double[] matrix = new double[9];
    private final double[] quaternion = new double[4];

    ChordalRelaxation(Edges edges, Layout whole, double[] state) {
        this.edges = edges;
        this.state = state;
        variables = edges.variables;
        weights = edges.weights(Masks.ROTATION);
        size = isPlanar() ? 2 : 3;
        sides = size == 2 ? 1 : 3;
        boolean[] movable = new boolean[variables.count()];
        for (int v = 0; v < movable.length; v++) {
            int free = variables.isFrame(v) ? variables.free(v) & Masks.ROTATION : 0;
            movable[v] = free == Masks.ROTATION || free == Masks.HEADING;
        }
        layout = whole.withSizes(edges.sizes(movable, weights, size));
    }

    /** Replaces the rotations in the state. */
    void solve(Objective objective) {
        if (layout.dimension() == 0) {
            return;
        }
        SupernodalCholesky cholesky = layout.allocate(objective.workers());
        double[] known = new double[layout.dimension() * sides];
        assemble(cholesky.values(), known);
        cholesky.factor(new double[layout.dimension()]);
        double[] rows = known.clone();
        cholesky.solve(rows, sides);
        if (project(rows) > MIN_LENGTH) {
            return;
        }
        // Inverse iteration with projection, towards the lowest eigenvectors of the normal matrix. Every rotation then
        // contributes to the right-hand side, and not only the anchor, so the solution no longer shrinks.
        for (int round = 0;
                round < MAX_REFINEMENTS && edges.fractionMissedBy(Edges.WINDING_ANGLE, state) > 0;
                round++) {
            weighByDegree(rows);
            cholesky.solve(rows, sides);
            project(rows);
        }
    }

    private void assemble(double[] normal, double[] known) {
        double[] measured = new double[9];
        for (int k = 0; k < edges.count; k++) {
            if (weights[k] > 0) {
                Quaternions.toMatrix(edges.measurements, k * Frames.SIZE + QUATERNION, 1, measured, 0);
                addEnd(edges.to[k], edges.from[k], weights[k], measured, 1, 3, normal, known);
                addEnd(edges.from[k], edges.to[k], weights[k], measured, 3, 1, normal, known);
            }
        }
    }

    /** Adds the rows of one end, which the edge predicts as M times the other. The strides select M = Z or M = Zᵀ. */
    private void addEnd(
            int v, int other, double weight, double[] z, int rowStep, int columnStep, double[] normal, double[] known) {
        int offset = offset(v);
        if (offset == ABSENT) {
            return;
        }
        for (int k = 0; k < size; k++) {
            normal[layout.diagonal(v) + k * (layout.stride(v) + 1)] += weight;
        }
        if (offset(other) == ABSENT) {
            double[] rotation = other == WORLD ? IDENTITY : rotation(other);
            for (int row = 0; row < size; row++) {
                for (int side = 0; side < sides; side++) {
                    for (int k = 0; k < size; k++) {
                        known[(offset + row) * sides + side] +=
                                weight * z[row * rowStep + k * columnStep] * rotation[3 * side + k];
                    }
                }
            }
        } else if (offset > offset(other)) {
            int address = layout.address(v, other), stride = layout.stride(other);
            for (int row = 0; row < size; row++) {
                for (int k = 0; k < size; k++) {
                    normal[address + row * stride + k] -= weight * z[row * rowStep + k * columnStep];
                }
            }
        }
    }

    /** Stores the nearest rotations in the state, and returns the smallest RMS row length of a relaxed matrix. */
    private double project(double[] rows) {
        double shortest = 1;
        for (int v = 0; v < variables.count(); v++) {
            int at = offset(v) * sides;
            double squared = 0;
            for (int k = 0; at >= 0 && k < size * sides; k++) {
                matrix[3 * (k % sides) + k / sides] = rows[at + k];
                squared += rows[at + k] * rows[at + k];
            }
            if (at >= 0) {
                shortest = Math.min(shortest, Math.sqrt(squared / sides));
            }
            if (squared > 0 && Double.isFinite(squared)) {
                findQuaternion(1 / Math.sqrt(squared / sides));
                store(v);
            }
        }
        return shortest;
    }

    private void findQuaternion(double scale) {
        if (size == 2) {
            double cos = scale * matrix[0], sin = -scale * matrix[1];
            quaternion[0] = quaternion[1] = 0;
            quaternion[2] = cos > 0 ? sin : 1 - cos;
            quaternion[3] = cos > 0 ? 1 + cos : sin;
            double norm = Math.sqrt(quaternion[2] * quaternion[2] + quaternion[3] * quaternion[3]);
            quaternion[2] /= norm;
            quaternion[3] /= norm;
        } else {
            for (int k = 0; k < matrix.length; k++) {
                matrix[k] *= scale;
            }
            nearest.project(matrix, 0, quaternion, 0);
        }
    }

    private void store(int v) {
        int at = variables.at(v) + QUATERNION;
        if (size == 3 && !Masks.covers(variables.free(v), Masks.ROTATION)) {
            // Such a frame can only turn about its own z axis.
            Quaternions.multiply(state, at, -1, quaternion, 0, quaternion, 0);
            quaternion[0] = quaternion[1] = 0;
            quaternion[3] = quaternion[2] == 0 ? 1 : quaternion[3];
            Quaternions.normalize(quaternion, 0);
            Quaternions.multiply(state, at, 1, quaternion, 0, quaternion, 0);
        }
        System.arraycopy(quaternion, 0, state, at, quaternion.length);
    }

    /** Writes each frame's rotation, multiplied by the total weight of its edges. */
    private void weighByDegree(double[] rows) {
        double[] degree = new double[variables.count()];
        for (int k = 0; k < edges.count; k++) {
            degree[edges.to[k]] += weights[k];
            degree[edges.from[k] == WORLD ? edges.to[k] : edges.from[k]] += weights[k];
        }
        for (int v = 0; v < degree.length; v++) {
            if (offset(v) != ABSENT) {
                double[] rotation = rotation(v);
                for (int k = 0; k < size * sides; k++) {
                    rows[offset(v) * sides + k] = degree[v] * rotation[3 * (k % sides) + k / sides];
                }
            }
        }
    }

    private boolean isPlanar() {
        for (int k = 0; k < edges.count; k++) {
            if (weights[k] > 0
                    && !(Edges.isLevel(edges.measurements, k * Frames.SIZE)
                            && Edges.isLevel(state, variables.at(edges.to[k]))
                            && (edges.from[k] == WORLD || Edges.isLevel(state, variables.at(edges.from[k]))))) {
                return false;
            }
        }
        return true;
    }

    private double[] rotation(int v) {
        Quaternions.toMatrix(state, variables.at(v) + QUATERNION, 1, matrix, 0);
        return matrix;
    }

    private int offset(int v) {
        return v == WORLD ? ABSENT : layout.offset(v);
    }
}
