package org.sgal.solvers.internal.variable;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Role;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;

/**
 * What a solver needs to know of a variable: its role, how it is stored in a flat state vector, which unknowns it has,
 * and how a step moves it. Variables that agree in all of these share an instance.
 */
public abstract class VariableKind {
    /** In place of a mask of components, for a variable that is not of SGal(3). */
    static final int WHOLE = -1;

    private final Shape shape;
    private final int length;
    private final int components;
    private final int free;
    private final int[] unknowns;

    VariableKind(Shape shape, int free) {
        this.shape = shape;
        this.free = free;
        length = shape.length();
        components = shape.components();
        unknowns = free == WHOLE
                ? IntStream.range(0, shape.dimension())
                        .filter(entry -> !shape.heldEntries().contains(entry))
                        .toArray()
                : Components.ofMask(free).indices();
    }

    static VariableKind of(Shape shape, int free) {
        if (shape.components() != WHOLE) {
            return free == 0 || HeldComponents.isSubgroup(shape.components())
                    ? new FrameKind(shape, free)
                    : new ChartedFrameKind(shape, free);
        }
        return shape.manifold().equals(RealVector.SPACE) ? new VectorKind(shape, free) : new CustomKind(shape, free);
    }

    /** This kind with the components of a mask held. Any mask but 0 holds all of a variable that is not of SGal(3). */
    public final VariableKind holding(int mask) {
        return (free & mask) == 0 ? this : of(shape, isFrame() ? free & ~mask : 0);
    }

    /** The declared role, or else the inferred one. */
    public final Role role() {
        return shape.role();
    }

    /** The entries of a vector that the user holds, ascending. */
    public final int[] heldEntries() {
        return shape.heldEntries().stream().mapToInt(Integer::intValue).toArray();
    }

    public final Manifold<?> manifold() {
        return shape.manifold();
    }

    /** Its numbers in a state. */
    public final int length() {
        return length;
    }

    /** The length of a tangent vector, and so the columns of a residual's Jacobian. */
    public final int dimension() {
        return shape.dimension();
    }

    /** The mask of the components that it has, whether or not it is fixed; or {@link #WHOLE}. */
    public final int components() {
        return components;
    }

    /** The mask of the components that may change; or {@link #WHOLE}. */
    public final int free() {
        return free;
    }

    /** The number of unknowns. */
    public final int size() {
        return unknowns.length;
    }

    /** The tangent component that is its k-th unknown. */
    public final int component(int k) {
        return unknowns[k];
    }

    /** The rows of its covariance: one for each component that it has. */
    public final int rows() {
        return components == WHOLE ? dimension() : Integer.bitCount(components);
    }

    /** The row of its k-th unknown among those. */
    public final int row(int k) {
        return components == WHOLE ? unknowns[k] : Masks.rank(components, unknowns[k]);
    }

    /** Whether it is an element of SGal(3). */
    public final boolean isFrame() {
        return components != WHOLE;
    }

    /** Whether its unknowns are the coordinates of a chart, and not components of a step on the right. */
    public boolean isCharted() {
        return false;
    }

    /** The value that a residual takes. */
    public Object value(double[] state, int at) {
        return manifold().fromArray(Arrays.copyOfRange(state, at, at + length));
    }

    /** Writes a value's numbers. */
    public void pack(Object value, double[] state, int at) {
        double[] numbers = numbers(manifold(), value);
        if (numbers.length != length) {
            throw new IllegalStateException("the manifold " + manifold() + " packs one variable into " + length
                    + " and " + numbers.length + " numbers; toArray must always give as many");
        }
        System.arraycopy(numbers, 0, state, at, length);
    }

    /** Writes the value after a step, which may not be finite. The given state, the state and the output share one layout. */
    public abstract void retract(
            double[] given, double[] state, int at, double[] step, int offset, double[] out, Workspace workspace);

    /**
     * Transports a tangent vector in place from an old value to a new one, so that it stays the same perturbation on
     * the left. If transposed, it transports a gradient back. Only elements of SGal(3) change it.
     */
    public void transport(
            double[] old,
            double[] state,
            int at,
            double[] vector,
            int offset,
            boolean transposed,
            Workspace workspace) {}

    /** The squared magnitude of the numbers that store an unknown, which sets its rounding error. */
    public abstract double squaredMagnitude(double[] state, int at, int k);

    /** Writes a Jacobian's column for each unknown, one after the other. */
    public void copyColumns(JacobianBlock block, Object value, double[] given, int at, double[] out, int offset) {
        for (int k = 0; k < unknowns.length; k++) {
            block.copyColumn(unknowns[k], out, offset + k * block.rows());
        }
    }

    /** Puts back the held components, after the parts of a value were changed one by one. */
    public void restoreHeld(double[] given, double[] state, int at) {}

    static <T> double[] numbers(Manifold<T> manifold, Object value) {
        return manifold.toArray(manifold.type().cast(value));
    }
}
