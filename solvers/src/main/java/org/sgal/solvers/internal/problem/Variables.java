package org.sgal.solvers.internal.problem;

import java.util.Arrays;
import java.util.List;
import org.sgal.graph.Key;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.variable.VariableKind;
import org.sgal.solvers.internal.variable.VariableKinds;

/** The variables by index: the kind of each, and its offset in a flat state vector. */
public final class Variables {
    private final Values given;
    private final List<Key<?>> keys;
    private final int[] at;
    private final VariableKind[] kinds;
    private final double[] givenState;

    public Variables(Values given) {
        this.given = given;
        keys = given.keys();
        at = new int[keys.size() + 1];
        kinds = new VariableKind[keys.size()];
        VariableKinds known = new VariableKinds();
        for (int v = 0; v < kinds.length; v++) {
            kinds[v] = known.of(given, keys.get(v));
            at[v + 1] = at[v] + kinds[v].length();
        }
        givenState = new double[at[kinds.length]];
        for (int v = 0; v < kinds.length; v++) {
            kinds[v].pack(given.get(keys.get(v)), givenState, at[v]);
        }
    }

    private Variables(Variables original, VariableKind[] kinds) {
        given = original.given;
        keys = original.keys;
        at = original.at;
        givenState = original.givenState;
        this.kinds = kinds;
    }

    /** These variables, with the components in each one's mask no longer free. */
    public Variables holding(int[] masks) {
        VariableKind[] rest = kinds.clone();
        for (int v = 0; v < rest.length; v++) {
            rest[v] = masks[v] == 0 ? rest[v] : rest[v].holding(masks[v]);
        }
        return new Variables(this, rest);
    }

    public int count() {
        return kinds.length;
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

    public VariableKind kind(int v) {
        return kinds[v];
    }

    public Role role(int v) {
        return kinds[v].role();
    }

    public boolean isFrame(int v) {
        return kinds[v].isFrame();
    }

    /** The mask of the components that a frame has, whether or not it is fixed. */
    public int components(int v) {
        return kinds[v].components();
    }

    /** The mask of a frame's components that may change. */
    public int free(int v) {
        return kinds[v].free();
    }

    /** The number of unknowns. */
    public int size(int v) {
        return kinds[v].size();
    }

    public int[] sizes() {
        int[] sizes = new int[count()];
        Arrays.setAll(sizes, this::size);
        return sizes;
    }

    /** The tangent component that is the variable's k-th unknown. */
    public int component(int v, int k) {
        return kinds[v].component(k);
    }

    /** Puts back the held components of all frames, after their parts were changed one by one. */
    public void restoreHeld(double[] state) {
        for (int v = 0; v < count(); v++) {
            kinds[v].restoreHeld(givenState, state, at[v]);
        }
    }

    /** The given values as a state, which the caller must not change. */
    public double[] givenState() {
        return givenState;
    }

    /** The object that the user gave. */
    Object givenValue(int v) {
        return given.get(keys.get(v));
    }

    /** The variable's value in a state. */
    public Object value(int v, double[] state) {
        return kinds[v].value(state, at[v]);
    }

    public SGal3 frame(int v, double[] state) {
        return SGal3.fromArray(state, at[v]);
    }

    /** A copy of the given values in which those that may change come from a state. */
    public Values toValues(double[] state) {
        Values values = given.copy();
        for (int v = 0; v < count(); v++) {
            if (free(v) != 0) {
                update(values, keys.get(v), value(v, state));
            }
        }
        return values;
    }

    private static <T> void update(Values values, Key<T> key, Object value) {
        values.update(key, key.type().type().cast(value));
    }
}
