package org.sgal.solvers.internal.problem;

import java.util.Arrays;
import java.util.List;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;

/** The variables by index: where each lies in a flat state, and which of its components may change. */
public final class Variables {
    /** The mask of a vector, all of whose entries change together. */
    private static final int VECTOR = -1;

    private final Values given;
    private final List<Key<?>> keys;
    private final int[] at;
    private final int[] kind;
    private final int[] free;
    private final double[] givenState;

    public Variables(Values given) {
        this.given = given;
        keys = given.keys();
        int count = keys.size();
        at = new int[count + 1];
        kind = new int[count];
        free = new int[count];
        for (int v = 0; v < count; v++) {
            Key<?> key = keys.get(v);
            boolean frame = key.type() == SGal3.GROUP;
            kind[v] = frame ? given.components(key).mask() : VECTOR;
            free[v] = given.isFixed(key) ? 0 : kind[v];
            at[v + 1] = at[v] + (frame ? Frames.SIZE : ((RealVector) given.get(key)).dimension());
        }
        givenState = new double[at[count]];
        for (int v = 0; v < count; v++) {
            Object value = given.get(keys.get(v));
            if (value instanceof SGal3 frame) {
                frame.toArray(givenState, at[v]);
            } else {
                System.arraycopy(((RealVector) value).toArray(), 0, givenState, at[v], at[v + 1] - at[v]);
            }
        }
    }

    private Variables(Variables original, int[] free) {
        given = original.given;
        keys = original.keys;
        at = original.at;
        kind = original.kind;
        givenState = original.givenState;
        this.free = free;
    }

    /** The same variables, with the components in each one's mask no longer free. */
    public Variables holding(int[] masks) {
        int[] rest = free.clone();
        for (int v = 0; v < rest.length; v++) {
            rest[v] &= ~masks[v];
        }
        return new Variables(this, rest);
    }

    public int count() {
        return kind.length;
    }

    public Key<?> key(int v) {
        return keys.get(v);
    }

    /** The index of a key, or −1. */
    public int indexOf(Key<?> key) {
        return given.indexOf(key);
    }

    /** Where the variable starts in a state. */
    public int at(int v) {
        return at[v];
    }

    public boolean isFrame(int v) {
        return kind[v] != VECTOR;
    }

    /** The mask of the components that a frame has, whether or not it is fixed. */
    public int kind(int v) {
        return kind[v];
    }

    /** The mask of a frame's components that may change. */
    public int free(int v) {
        return free[v];
    }

    /** Whether a frame's components span no subgroup, so that it moves in a chart; see {@link HeldComponents}. */
    public boolean isCharted(int v) {
        return isFrame(v) && free[v] != 0 && !HeldComponents.isSubgroup(kind[v]);
    }

    /** Puts back the held components of all frames, after their parts were changed one by one. */
    public void restoreHeld(double[] state) {
        for (int v = 0; v < count(); v++) {
            boolean level =
                    free[v] == Masks.PLANAR && Frames.isPlanar(state, at[v]) && Frames.isPlanar(givenState, at[v]);
            if (isFrame(v)
                    && free[v] != 0
                    && !Masks.covers(free[v], Masks.POSE)
                    && !level
                    && !Arrays.equals(state, at[v], at[v + 1], givenState, at[v], at[v + 1])) {
                HeldComponents.restore(frame(v, givenState), frame(v, state), free[v], isCharted(v))
                        .toArray(state, at[v]);
            }
        }
    }

    /** The number of unknowns. */
    public int size(int v) {
        return free[v] == VECTOR ? at[v + 1] - at[v] : Integer.bitCount(free[v]);
    }

    public int[] sizes() {
        int[] sizes = new int[count()];
        for (int v = 0; v < sizes.length; v++) {
            sizes[v] = size(v);
        }
        return sizes;
    }

    /** The tangent component, or the vector's entry, that is the variable's k-th unknown. */
    public int component(int v, int k) {
        if (!isFrame(v)) {
            return k;
        }
        int rest = free[v];
        for (int skipped = 0; skipped < k; skipped++) {
            rest &= rest - 1;
        }
        return Integer.numberOfTrailingZeros(rest);
    }

    /** The given values as a state, which the caller must not change. */
    public double[] givenState() {
        return givenState;
    }

    /** The {@code SGal3} or {@code RealVector} in a state. */
    public Object value(int v, double[] state) {
        return isFrame(v) ? frame(v, state) : RealVector.of(Arrays.copyOfRange(state, at[v], at[v + 1]));
    }

    public SGal3 frame(int v, double[] state) {
        return SGal3.fromArray(state, at[v]);
    }

    /** A copy of the given values in which those that may change come from a state. */
    public Values toValues(double[] state) {
        Values values = given.copy();
        for (int v = 0; v < count(); v++) {
            if (free[v] != 0) {
                update(values, keys.get(v), value(v, state));
            }
        }
        return values;
    }

    private static <T> void update(Values values, Key<T> key, Object value) {
        values.update(key, key.type().type().cast(value));
    }
}
