package org.sgal.graph;

import gnu.trove.map.hash.TLongIntHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/**
 * The variables of a graph, in the order of insertion: each with its value, its free components, its role and
 * whether it is fixed. Solvers never change the instance that they are given. Not safe for concurrent changes.
 */
public final class Values {
    private static final int ABSENT = -1;

    private TLongIntHashMap indexOfId;
    private List<Key<?>> keys;
    private List<Description> descriptions;
    private final List<Object> values;
    private final BitSet fixed;

    /** Whether a copy may be reading the three fields that a new value does not change. */
    private volatile boolean shared;

    /** What a variable is, apart from its value. Neighbours that agree share one instance. */
    private record Description(Components free, Role role, Set<Integer> heldEntries) {}

    /** No variables. */
    public Values() {
        indexOfId = new TLongIntHashMap(16, 0.5f, 0, ABSENT);
        keys = new ArrayList<>();
        descriptions = new ArrayList<>();
        values = new ArrayList<>();
        fixed = new BitSet();
    }

    private Values(Values original) {
        indexOfId = original.indexOfId;
        keys = original.keys;
        descriptions = original.descriptions;
        values = new ArrayList<>(original.values);
        fixed = new BitSet();
        fixed.or(original.fixed);
        shared = true;
    }

    /** An independent copy. */
    public Values copy() {
        shared = true;
        return new Values(this);
    }

    /** Adds a variable that is free in all its components. */
    public <T> Values insert(Key<T> key, T value) {
        return add(key, key.type().type().cast(value), Components.ALL);
    }

    /** Adds a frame of which only some components are free, such as {@link Components#POSE}. */
    public Values insert(Key<SGal3> key, SGal3 value, Components free) {
        return add(key, value, free);
    }

    /**
     * Adds all variables of another instance, each with its free components, role and held entries, and fixed if it
     * is fixed there. If one of their keys has a value already, none is added.
     */
    public Values insertAll(Values other) {
        other.keys.forEach(this::requireAbsent);
        for (int index = 0; index < other.size(); index++) {
            fixed.set(size(), other.fixed.get(index));
            add(other.keys.get(index), other.values.get(index), other.descriptions.get(index));
        }
        return this;
    }

    /**
     * Takes the values that another instance has for variables of this one, such as a solution of a part of the graph.
     * If one of its keys has no value here, none is replaced.
     */
    public Values updateAll(Values other) {
        int[] indices = other.keys.stream().mapToInt(this::require).toArray();
        for (int k = 0; k < indices.length; k++) {
            requireHeldEntries(indices[k], other.values.get(k));
        }
        for (int k = 0; k < indices.length; k++) {
            values.set(indices[k], other.values.get(k));
        }
        return this;
    }

    /** States what a variable stands for, in place of the role that {@link Role#infer} gives it. */
    public Values declare(Key<?> key, Role role) {
        int index = require(key);
        Description old = descriptions.get(index);
        return describe(index, new Description(old.free(), Objects.requireNonNull(role), old.heldEntries()));
    }

    /** The variable's declared role, or else the inferred one. */
    public Role role(Key<?> key) {
        return descriptions.get(require(key)).role();
    }

    /**
     * Keeps these entries of a vector at their values in every solve, such as a camera's principal point, and frees
     * the others. Entries count from 0.
     */
    public Values hold(Key<RealVector> key, int... entries) {
        int index = require(key), dimension = get(key).dimension();
        for (int entry : entries) {
            if (entry < 0 || entry >= dimension) {
                throw new IllegalArgumentException(
                        key + " has the entries 0 to " + (dimension - 1) + ", so " + entry + " cannot be held");
            }
        }
        Description old = descriptions.get(index);
        Set<Integer> held = Set.copyOf(IntStream.of(entries).boxed().toList());
        return describe(index, new Description(old.free(), old.role(), held));
    }

    /** The entries of a vector that {@link #hold} keeps, ascending. Any other variable has none. */
    public int[] heldEntries(Key<?> key) {
        Set<Integer> held = descriptions.get(require(key)).heldEntries();
        return held.isEmpty()
                ? new int[0]
                : held.stream().mapToInt(Integer::intValue).sorted().toArray();
    }

    /** Replaces a variable's value. */
    public <T> Values update(Key<T> key, T value) {
        int index = require(key);
        requireHeldEntries(index, value);
        values.set(index, key.type().type().cast(value));
        return this;
    }

    /** Removes a variable. It takes time for all variables, so remove many with {@link #removeAll}. */
    public Values remove(Key<?> key) {
        return removeAll(List.of(key));
    }

    /** Removes variables, or none if one of them is absent. The others keep their order. */
    public Values removeAll(Collection<? extends Key<?>> removed) {
        BitSet gone = new BitSet();
        removed.forEach(key -> gone.set(require(key)));
        Values rest = select(IntStream.range(0, size())
                .filter(index -> !gone.get(index))
                .<Key<?>>mapToObj(keys::get)
                .toList());
        indexOfId = rest.indexOfId;
        keys = rest.keys;
        descriptions = rest.descriptions;
        shared = false;
        values.clear();
        values.addAll(rest.values);
        fixed.clear();
        fixed.or(rest.fixed);
        return this;
    }

    /** A copy of some of the variables, in the order of these keys. */
    public Values select(Collection<? extends Key<?>> chosen) {
        Values selection = new Values();
        for (Key<?> key : chosen) {
            int index = require(key);
            selection.fixed.set(selection.size(), fixed.get(index));
            selection.add(key, values.get(index), descriptions.get(index));
        }
        return selection;
    }

    /** Keeps a variable at its value in every solve. It keeps its {@link #components}, which tell its kind. */
    public Values fix(Key<?> key) {
        fixed.set(require(key));
        return this;
    }

    /** Undoes {@link #fix}. */
    public Values release(Key<?> key) {
        fixed.clear(require(key));
        return this;
    }

    /** A variable's value. */
    public <T> T get(Key<T> key) {
        return key.type().type().cast(values.get(require(key)));
    }

    /** The components of a frame that are free unless it is fixed; {@link Components#ALL} for a vector. */
    public Components components(Key<?> key) {
        return descriptions.get(require(key)).free();
    }

    /** Whether {@link #fix} holds the variable. */
    public boolean isFixed(Key<?> key) {
        return fixed.get(require(key));
    }

    /** Whether there is a variable of this name and type. */
    public boolean contains(Key<?> key) {
        return indexOf(key) != ABSENT;
    }

    /** The key with these bits, whatever its type, or null. */
    public @Nullable Key<?> find(long id) {
        int index = lookUp(id);
        return index == ABSENT ? null : keys.get(index);
    }

    /** The key's place in {@link #keys()}, or −1. */
    public int indexOf(Key<?> key) {
        int index = lookUp(key.id());
        return index != ABSENT && keys.get(index).equals(key) ? index : ABSENT;
    }

    /** The keys in the order of insertion, as a read-only list that is valid until the next insertion or removal. */
    public List<Key<?>> keys() {
        return Collections.unmodifiableList(keys);
    }

    /** The number of variables. */
    public int size() {
        return keys.size();
    }

    private Values add(Key<?> key, Object value, Components free) {
        Description description = new Description(free, Role.infer(key.type(), free), Set.of());
        boolean repeated = !descriptions.isEmpty() && descriptions.getLast().equals(description);
        return add(key, value, repeated ? descriptions.getLast() : description);
    }

    private Values add(Key<?> key, Object value, Description description) {
        requireAbsent(key);
        unshare();
        if (size() == 0 || key.id() - keys.get(0).id() != size()) {
            indexOfId.put(key.id(), size());
        }
        keys.add(key);
        descriptions.add(description);
        values.add(value);
        return this;
    }

    private void requireAbsent(Key<?> key) {
        if (lookUp(key.id()) != ABSENT) {
            throw new IllegalArgumentException(key + " has a value already; use update to replace it");
        }
    }

    private void requireHeldEntries(int index, Object value) {
        if (value instanceof RealVector vector
                && descriptions.get(index).heldEntries().stream().anyMatch(entry -> entry >= vector.dimension())) {
            throw new IllegalArgumentException(keys.get(index) + " has held entries that a vector of "
                    + vector.dimension() + " lacks; call hold with other entries first");
        }
    }

    private Values describe(int index, Description description) {
        unshare();
        descriptions.set(index, description);
        return this;
    }

    private void unshare() {
        if (shared) {
            TLongIntHashMap own = new TLongIntHashMap(size(), 0.5f, 0, ABSENT);
            own.putAll(indexOfId);
            indexOfId = own;
            keys = new ArrayList<>(keys);
            descriptions = new ArrayList<>(descriptions);
            shared = false;
        }
    }

    /** Most graphs number their variables in order. Those keys are found by subtraction and stay out of the map. */
    private int lookUp(long id) {
        if (keys.isEmpty()) {
            return ABSENT;
        }
        long guess = id - keys.get(0).id();
        return guess >= 0 && guess < keys.size() && keys.get((int) guess).id() == id ? (int) guess : indexOfId.get(id);
    }

    private int require(Key<?> key) {
        int index = indexOf(key);
        if (index == ABSENT) {
            Key<?> other = find(key.id());
            throw new IllegalArgumentException(
                    other == null
                            ? key + " has no value; insert one first"
                            : key + " is a " + other.type() + " but is used as a " + key.type());
        }
        return index;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Values that
                && keys.equals(that.keys)
                && values.equals(that.values)
                && descriptions.equals(that.descriptions)
                && fixed.equals(that.fixed);
    }

    @Override
    public int hashCode() {
        return 31 * keys.hashCode() + values.hashCode();
    }

    @Override
    public String toString() {
        return "Values[" + size() + " variables]";
    }
}
