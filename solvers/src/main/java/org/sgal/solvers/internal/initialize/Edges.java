package org.sgal.solvers.internal.initialize;

import static org.sgal.lie.internal.Frames.QUATERNION;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sgal.graph.AbsoluteMeasurement;
import org.sgal.graph.BearingMeasurement;
import org.sgal.graph.Noise;
import org.sgal.graph.RangeMeasurement;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.graph.Residual;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.Quaternions;
import org.sgal.lie.internal.SymmetricMatrices;
import org.sgal.solvers.internal.problem.DisjointSets;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/** The factors that measure components of one frame relative to another frame or to the world, as flat arrays. */
final class Edges {
    /** A rotation error above this angle, in radians, suggests that a loop winds the wrong number of times. */
    static final double WINDING_ANGLE = 0.5;

    /** A rotation with less information than this, a sigma of one radian, counts as not measured. */
    private static final double MIN_INFORMATION = 1;

    /** In place of the first frame of an absolute measurement. */
    static final int WORLD = -1;

    final Variables variables;
    final int count;
    final int[] from;
    final int[] to;

    /** The mask of the components that each edge measures. */
    final int[] measured;

    /** The measured transforms, packed like the frames of a state. */
    final double[] measurements;

    /** Measured positions of points on a body. They are not edges, because a lever arm couples rotation and position. */
    final List<PositionConstraint> positions = new ArrayList<>();

    private final Noise[] noises;

    /** The variance of a position that comes from a bearing and a range, or 0 for any other edge. */
    private final double[] polarVariances;

    private final boolean whole;
    private final boolean partial;
    private final boolean poseGraph;

    Edges(Problem problem) {
        variables = problem.variables();
        int factors = problem.factorCount(), capacity = 0, found = 0;
        for (int f = 0; f < factors; f++) {
            Residual residual = problem.factor(f).residual();
            capacity += residual instanceof RelativeMeasurement || residual instanceof AbsoluteMeasurement ? 1 : 0;
        }
        from = new int[capacity];
        to = new int[capacity];
        measured = new int[capacity];
        measurements = new double[capacity * Frames.SIZE];
        noises = new Noise[capacity];
        polarVariances = new double[capacity];
        boolean anyRobust = false, anyPartial = false;
        for (int f = 0; f < factors; f++) {
            anyRobust |= problem.loss(f).isRobust();
            if (read(problem, f, found)) {
                anyPartial |= isPartial(found++);
            } else {
                PositionConstraint.of(problem, f).ifPresent(positions::add);
            }
        }
        count = found;
        whole = !anyRobust && count == factors;
        partial = anyPartial || !positions.isEmpty();
        poseGraph = count == factors && !partial;
    }

    /** Whether some measurement constrains rotations through positions, which chordal relaxation cannot use. */
    boolean arePartial() {
        return partial;
    }

    /** Whether every factor is an edge that measures the whole pose of its frames. */
    boolean arePoseGraph() {
        return poseGraph;
    }

    /** Whether any edge predicts the pose of one frame from that of another. */
    boolean includeOdometry() {
        return IntStream.range(0, count).anyMatch(k -> from[k] != WORLD && Masks.covers(measured[k], Masks.PLANAR));
    }

    /** An edge's measurement, with a height of zero if it is planar. */
    SGal3 measurement(int k) {
        SGal3 z = SGal3.fromArray(measurements, k * Frames.SIZE);
        if (Masks.covers(measured[k], Masks.POSITION) || z.position().z() == 0) {
            return z;
        }
        return SGal3.of(
                z.rotation(),
                z.velocity(),
                Vector3.of(z.position().x(), z.position().y(), 0),
                z.time());
    }

    /** An edge's weight for adjacent components. It is 0 unless it measures them all. */
    double weight(int k, int components) {
        return polarVariances[k] > 0 && Masks.covers(measured[k], components)
                ? 1 / polarVariances[k]
                : weight(noises[k], measured[k], components);
    }

    /** Whether the edges are all the factors, and none has a robust loss. */
    boolean areWholeProblem() {
        return whole;
    }

    /**
     * One weight per edge for a part of the frame, such as the rotation. It is 0 unless the edge measures all free
     * components of that part, because a guess must not change what is not measured.
     */
    double[] weights(int part) {
        double[] weights = new double[count];
        for (int k = 0; k < count; k++) {
            int needed = part & (variables.free(to[k]) | (from[k] == WORLD ? 0 : variables.free(from[k])));
            if (needed != 0 && Masks.covers(measured[k], needed) && from[k] != to[k]) {
                weights[k] = weight(k, measured[k] & part);
            }
        }
        return weights;
    }

    /**
     * The block sizes of a linear system. They are 0 for the variables that may not move, and for the first variable of
     * each connected component that has no such variable and no absolute measurement.
     */
    int[] sizes(boolean[] movable, double[] weights, int size) {
        int world = variables.count();
        DisjointSets components = new DisjointSets(world + 1);
        for (int v = 0; v < world; v++) {
            if (!movable[v]) {
                components.join(v, world);
            }
        }
        for (int k = 0; k < count; k++) {
            if (weights[k] > 0) {
                components.join(from[k] == WORLD ? world : from[k], to[k]);
            }
        }
        int[] sizes = new int[world];
        int grounded = components.find(world);
        for (int v = 0; v < world; v++) {
            sizes[v] = movable[v] && (v == grounded || components.find(v) != v) ? size : 0;
        }
        return sizes;
    }

    /** The fraction of all edges whose relative rotation differs from a state's by more than an angle. */
    double fractionMissedBy(double angle, double[] state) {
        double[] predicted = new double[4];
        double cosine = Math.cos(angle / 2), missed = 0;
        for (int k = 0; k < count; k++) {
            if (from[k] != WORLD && (measured[k] & Masks.ROTATION) != 0) {
                int i = variables.at(from[k]) + QUATERNION, j = variables.at(to[k]) + QUATERNION;
                Quaternions.multiply(state, i, 1, measurements, k * Frames.SIZE + QUATERNION, predicted, 0);
                missed += halfAngleCosine(predicted, 0, state, j) < cosine ? 1 : 0;
            }
        }
        return missed / count;
    }

    /** The cosine of half the angle between two quaternions' rotations. */
    static double halfAngleCosine(double[] a, int i, double[] b, int j) {
        return Math.abs(a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2] + a[i + 3] * b[j + 3]);
    }

    /** Whether a packed frame's z axis is that of the world. */
    static boolean isLevel(double[] frames, int at) {
        return frames[at + QUATERNION] == 0 && frames[at + QUATERNION + 1] == 0;
    }

    /** Whether an edge measures a position or a velocity, but not the whole pose of its frames. */
    private boolean isPartial(int k) {
        if ((measured[k] & (Masks.POSITION | Masks.VELOCITY)) == 0) {
            return false;
        }
        int free = variables.free(to[k]) | (from[k] == WORLD ? 0 : variables.free(from[k]));
        if ((measured[k] & Masks.ROTATION) == 0 || !Masks.covers(measured[k], free & Masks.POSE)) {
            return true;
        }
        if (noises[k].dimension() != Integer.bitCount(measured[k])) {
            return false;
        }
        int first = Masks.rank(measured[k], SGal3.PHI), end = Masks.rank(measured[k], SGal3.IOTA);
        for (int row = first; row < end; row++) {
            if (noises[k].information(row, row) >= MIN_INFORMATION) {
                return from[k] == WORLD && noises[k].information(end - 1, end - 1) < MIN_INFORMATION;
            }
        }
        return true;
    }

    private boolean read(Problem problem, int f, int k) {
        Residual residual = problem.factor(f).residual();
        if (residual instanceof RelativeMeasurement relative && problem.arity(f) >= 2) {
            from[k] = problem.variable(f, 0);
            to[k] = problem.variable(f, 1);
            measured[k] = relative.measured().mask();
            relative.measurement().toArray(measurements, k * Frames.SIZE);
        } else if (residual instanceof AbsoluteMeasurement absolute) {
            from[k] = WORLD;
            to[k] = problem.variable(f, 0);
            measured[k] = absolute.measured().mask();
            absolute.measurement().toArray(measurements, k * Frames.SIZE);
        } else {
            return false;
        }
        noises[k] = problem.factor(f).noise();
        polarVariances[k] = residual instanceof BearingMeasurement && residual instanceof RangeMeasurement polar
                ? polarVariance(polar.range(), noises[k])
                : 0;

        return variables.isFrame(to[k]) && (from[k] == WORLD || variables.isFrame(from[k]));
    }

    private static double polarVariance(double range, Noise noise) {
        int last = noise.dimension() - 1;
        return (last * range * range / noise.information(0, 0) + 1 / noise.information(last, last)) / (last + 1);
    }

    /** The inverse of the mean variance of adjacent components, or 0 if any is not measured. */
    static double weight(Noise noise, int measured, int part) {
        if (!Masks.covers(measured, part)) {
            return 0;
        }

        if (noise.dimension() != Integer.bitCount(measured)) {
            return 1;
        }
        int first = Masks.rank(measured, Integer.numberOfTrailingZeros(part));
        int size = Integer.bitCount(measured & part);
        if (!noise.isDefinite()) {
            double[] block = new double[size * size];
            for (int k = 0; k < block.length; k++) {
                block[k] = noise.information(first + k / size, first + k % size);
            }
            if (!SymmetricMatrices.isDefinite(block, size)) {
                return 0;
            }
        }
        double variance = 0;
        for (int k = first; k < first + size; k++) {
            variance += 1 / noise.information(k, k);
        }
        return size / variance;
    }
}
