package org.sgal.solvers.internal.gauge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.graph.internal.dense.Householder;
import org.sgal.graph.internal.dense.NullSpace;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.graph.internal.marginal.VariableChart;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKind;

/**
 * The gauge freedom of one connected component: the rigid motions of the whole world that change none of its factors
 * (Triggs et al. 2000, "Bundle adjustment: a modern synthesis", section 9). A motion is written as the step that it
 * gives the component's anchor. Holding one component of the anchor for each free motion fixes the gauge.
 *
 * <p>The batch solver ({@link Anchors}) and the smoother both use this class. They differ only in how they track
 * connected components. An instance serves one thread.
 */
public final class Gauge {
    /** The order in which components are held. A rotation about a far point moves the position most, but is a rotation. */
    private static final int[] PRECEDENCE = {Masks.ROTATION, Masks.VELOCITY, Masks.TIME, Masks.POSITION};

    private final VariableKind anchorKind;
    private final SGal3 anchor;
    private final int size;
    /** The lower triangle of the normal matrix over the motions. */
    private final double[] normal;

    /** A free motion, as a step of the anchor's unknowns, and the tangent component that is held to stop it. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Symmetry(int component, double[] motion) {}

    /** A variable of a factor, whose columns of the factor's column-major Jacobian begin at an offset. */
    public record Argument(VariableKind kind, Object value, int offset) {}

    /** The gauge of a component with no factors yet. */
    public Gauge(VariableKind anchorKind, SGal3 anchor) {
        this.anchorKind = anchorKind;
        this.anchor = anchor;
        size = anchorKind.size();
        normal = new double[size * size];
    }

    /** Whether a variable is a better anchor than another. Among equals the lower key wins. */
    public static boolean isBetterAnchor(VariableKind kind, Key<?> key, VariableKind otherKind, Key<?> otherKey) {
        int order = Integer.compare(merit(kind), merit(otherKind));
        return order > 0 || (order == 0 && Long.compareUnsigned(key.id(), otherKey.id()) < 0);
    }

    /** Prefers variables in the world, then those with a rotation, then more unknowns, then states. */
    private static int merit(VariableKind kind) {
        if (!kind.isFrame() || kind.size() == 0) {
            return 0;
        }
        int tier = !kind.role().isInWorld() ? 0 : (kind.free() & Masks.ROTATION) == 0 ? 1 : 2;
        return kind.role() == Role.EXTRINSICS
                ? 1
                : 2 * (tier * SGal3.DIMENSION + kind.size()) + (kind.role() == Role.STATE ? 1 : 0);
    }

    /** Whether a motion of the world moves a variable. In a component of only clocks, for example, it moves those. */
    public static boolean moves(VariableKind kind, VariableKind anchor) {
        return kind.isFrame()
                ? kind.role().isInWorld() || (kind.role() == anchor.role() && kind.components() == anchor.components())
                : VariableChart.isPointVector(kind.role(), kind.length(), kind.dimension());
    }

    /**
     * A fast sufficient test that no motion changes a factor: it is a relative measurement in the anchor's subgroup.
     *
     * @param rigid the factor's {@link Problem#rigidComponents}
     */
    public static boolean isInvariant(int rigid, VariableKind first, VariableKind second, VariableKind anchor) {
        return rigid == anchor.free()
                && first.free() == rigid
                && second.free() == rigid
                && moves(first, anchor)
                && moves(second, anchor);
    }

    /** Adds a linearized factor, and returns whether it constrains any motion. */
    public boolean add(Noise noise, double[] jacobian, List<Argument> arguments) {
        int rows = noise.dimension();
        double[] change = errorChange(rows, jacobian, arguments);
        if (change == null) {
            return false;
        }
        // A symmetry does not depend on weights, and one stiff factor would hide the others in its rounding error.
        double stiffest = Double.MIN_NORMAL;
        for (int row = 0; row < rows; row++) {
            stiffest = Math.max(stiffest, noise.information(row, row));
        }
        for (int row = 0; row < rows; row++) {
            for (int inner = 0; inner < rows; inner++) {
                double information = noise.information(row, inner) / stiffest;
                for (int a = 0; information != 0 && a < size; a++) {
                    for (int b = 0; b <= a; b++) {
                        normal[a * size + b] += change[row * size + a] * information * change[inner * size + b];
                    }
                }
            }
        }
        return true;
    }

    /** The change of a factor's error along a free motion, or null if no motion changes it. */
    public double @Nullable [] errorChange(Symmetry symmetry, int rows, double[] jacobian, List<Argument> arguments) {
        double[] change = errorChange(rows, jacobian, arguments);
        return change == null
                ? null
                : CommonOps_DDRM.mult(DMatrixRMaj.wrap(rows, size, change), new DMatrixRMaj(symmetry.motion), null)
                        .data;
    }

    /** The row-major derivative of a factor's error by the motions, or null if it is zero. */
    private double @Nullable [] errorChange(int rows, double[] jacobian, List<Argument> arguments) {
        double[] change = new double[rows * SGal3.DIMENSION],
                block = new double[change.length],
                magnitude = new double[rows];
        SGal3 first = null;
        for (Argument argument : arguments) {
            VariableKind kind = argument.kind;
            if (kind.size() == 0 || !moves(kind, anchorKind)) {
                continue;
            }
            Arrays.fill(block, 0);
            for (int k = 0, at = argument.offset; k < kind.size(); k++) {
                for (int row = 0; row < rows; row++, at++) {
                    block[row * SGal3.DIMENSION + kind.component(k)] = jacobian[at];
                    magnitude[row] += Math.abs(jacobian[at]);
                }
            }
            SGal3 value = VariableChart.asElement(kind.manifold(), argument.value);
            if (first == null) {
                first = value;
            } else {
                SGal3Jacobian.composeByFirst(first.between(value)).multiplyRows(block);
            }
            for (int k = 0; k < change.length; k++) {
                change[k] += block[k];
            }
        }
        // Test in the axes of the factor's first variable before the anchor's: a long lever arm amplifies rounding.
        if (first == null || clearRounding(change, magnitude)) {
            return null;
        }
        SGal3Jacobian.composeByFirst(anchor.between(first)).multiplyRows(change);
        clearRounding(change, magnitude);
        double[] byMotion = new double[rows * size];
        Arrays.setAll(byMotion, k -> change[k / size * SGal3.DIMENSION + anchorKind.component(k % size)]);
        return Arrays.stream(byMotion).allMatch(entry -> entry == 0) ? null : byMotion;
    }

    /** Zeroes the entries whose terms cancel, and returns whether all do. */
    private static boolean clearRounding(double[] change, double[] magnitude) {
        boolean all = true;
        for (int k = 0; k < change.length; k++) {
            change[k] = Math.abs(change[k]) <= Tolerances.JACOBIAN * magnitude[k / SGal3.DIMENSION] ? 0 : change[k];
            all &= change[k] == 0;
        }
        return all;
    }

    /** A basis of the motions that no added factor constrains. It is empty if a factor was not finite. */
    public List<Symmetry> symmetries() {
        List<Symmetry> found = new ArrayList<>();
        List<double[]> rest =
                Arrays.stream(normal).allMatch(Double::isFinite) ? NullSpace.of(normal, 0, size, size) : List.of();
        for (int mask : PRECEDENCE) {
            for (Symmetry next = takePivot(rest, mask); next != null; next = takePivot(rest, mask)) {
                found.add(next);
            }
        }
        return found;
    }

    /** The mask of the anchor's components to hold. */
    public static int heldComponents(List<Symmetry> symmetries) {
        return symmetries.stream().mapToInt(symmetry -> 1 << symmetry.component).sum();
    }

    /** One step of Gaussian elimination, on the vector that moves one of the masked components most. */
    private @Nullable Symmetry takePivot(List<double[]> vectors, int mask) {
        int bestVector = -1, bestUnknown = -1;
        double best = Tolerances.SIGNIFICANT;
        for (int i = 0; i < vectors.size(); i++) {
            double largest = Arrays.stream(vectors.get(i)).map(Math::abs).max().orElseThrow();
            for (int k = 0; k < size; k++) {
                double fraction = Math.abs(vectors.get(i)[k]) / largest;
                if (fraction > best && Masks.covers(mask, 1 << anchorKind.component(k))) {
                    best = fraction;
                    bestVector = i;
                    bestUnknown = k;
                }
            }
        }
        if (bestVector < 0) {
            return null;
        }
        double[] pivot = vectors.remove(bestVector);
        for (double[] other : vectors) {
            Householder.add(-other[bestUnknown] / pivot[bestUnknown], pivot, other, 0);
        }
        return new Symmetry(anchorKind.component(bestUnknown), pivot);
    }
}
