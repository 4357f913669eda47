package org.sgal.solvers.internal.variable;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.Manifold;

/**
 * What a solver needs to know of a variable: how it lies in a flat state, which unknowns it has, and how a step moves it.
 * Variables of one manifold, length and set of free components share an instance.
 */
public abstract class VariableKind {
    /** In place of a mask of components, for a variable that is no frame and so is free or fixed whole. */
    static final int WHOLE = -1;

    private final Manifold<?> manifold;
    private final int length;
    private final int dimension;
    private final int components;
    private final int free;
    private final int[] unknowns;

    VariableKind(Manifold<?> manifold, int length, int dimension, int components, int free) {
        this.manifold = manifold;
        this.length = length;
        this.dimension = dimension;
        this.components = components;
        this.free = free;
        unknowns = free == WHOLE
                ? IntStream.range(0, dimension).toArray()
                : Components.ofMask(free).indices();
    }

    /** The same with the components of a mask held. Any mask but 0 holds all of a variable that is no frame. */
    public abstract VariableKind holding(int mask);

    public final Manifold<?> manifold() {
        return manifold;
    }

    /** Its numbers in a state. */
    public final int length() {
        return length;
    }

    /** The length of a tangent vector, and so the columns of a residual's Jacobian. */
    public final int dimension() {
        return dimension;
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
        return components == WHOLE ? dimension : Integer.bitCount(components);
    }

    /** The row of its k-th unknown among those. */
    public final int row(int k) {
        return components == WHOLE ? k : Masks.rank(components, unknowns[k]);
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
        return manifold.fromArray(Arrays.copyOfRange(state, at, at + length));
    }

    /** Writes a value's numbers. */
    public void pack(Object value, double[] state, int at) {
        double[] numbers = numbers(manifold, value);
        if (numbers.length != length) {
            throw new IllegalStateException("the manifold " + manifold + " packs one variable into " + length + " and "
                    + numbers.length + " numbers; toArray must always give as many");
        }
        System.arraycopy(numbers, 0, state, at, length);
    }

    /** Writes the value after a step, which may not be finite. The given state, the state and the output share one layout. */
    public abstract void retract(
            double[] given, double[] state, int at, double[] step, int offset, double[] out, Workspace workspace);

    /**
     * Carries a vector in place from the tangent space at an old state to that at another, so that it means the same
     * motion of the world; or a gradient back, if transposed. A kind that is not in the world leaves it as it is.
     */
    public void transport(
            double[] old,
            double[] state,
            int at,
            double[] vector,
            int offset,
            boolean transposed,
            Workspace workspace) {}

    /** The square of the size of the numbers in which an unknown is stored, whose last bit is its resolution. */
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
