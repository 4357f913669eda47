package org.sgal.solvers.internal.variable;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Key;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.lie.Manifold;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;

/** Tells each variable's kind, and shares one instance among the variables that are alike. */
public final class VariableKinds {
    private record Use(Shape shape, boolean fixed) {}

    private final Map<Use, VariableKind> known = new HashMap<>();
    private @Nullable VariableKind lastFrame;

    public VariableKind of(Values values, Key<?> key) {
        boolean fixed = values.isFixed(key);
        Role role = values.role(key);
        if (!key.type().equals(SGal3.GROUP)) {
            return kind(shape(key, values, role), fixed);
        }
        int components = values.components(key).mask();
        VariableKind kind = lastFrame;
        if (kind == null
                || kind.components() != components
                || kind.free() != (fixed ? 0 : components)
                || kind.role() != role) {
            kind = kind(new Shape(SGal3.GROUP, Frames.SIZE, SGal3.DIMENSION, components, List.of(), role), fixed);
            lastFrame = kind;
        }
        return kind;
    }

    private VariableKind kind(Shape shape, boolean fixed) {
        boolean constant = fixed || shape.heldEntries().size() == shape.dimension();
        return known.computeIfAbsent(
                new Use(shape, constant), _ -> VariableKind.of(shape, constant ? 0 : shape.components()));
    }

    private static <T> Shape shape(Key<T> key, Values values, Role role) {
        Manifold<T> type = key.type();
        T value = values.get(key);
        List<Integer> held = IntStream.of(values.heldEntries(key)).boxed().toList();
        return new Shape(type, type.toArray(value).length, type.dimension(value), VariableKind.WHOLE, held, role);
    }
}
