package org.sgal.solvers.internal.variable;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;

/** Tells each variable's kind, and shares one instance among the variables that are alike. */
public final class VariableKinds {
    private record Shape(Manifold<?> manifold, int length, int dimension, int components, boolean fixed) {}

    private final Map<Shape, VariableKind> known = new HashMap<>();
    private @Nullable VariableKind lastFrame;

    public VariableKind of(Values values, Key<?> key) {
        boolean fixed = values.isFixed(key);
        if (key.type() != SGal3.GROUP) {
            return known.computeIfAbsent(shape(key, values, fixed), VariableKinds::create);
        }
        int components = values.components(key).mask();
        VariableKind kind = lastFrame;
        if (kind == null || kind.components() != components || kind.free() != (fixed ? 0 : components)) {
            kind = known.computeIfAbsent(
                    new Shape(SGal3.GROUP, Frames.SIZE, SGal3.DIMENSION, components, fixed), VariableKinds::create);
            lastFrame = kind;
        }
        return kind;
    }

    private static <T> Shape shape(Key<T> key, Values values, boolean fixed) {
        T value = values.get(key);
        return new Shape(
                key.type(), key.type().toArray(value).length, key.type().dimension(value), VariableKind.WHOLE, fixed);
    }

    private static VariableKind create(Shape shape) {
        if (shape.manifold() == SGal3.GROUP) {
            return FrameKind.of(shape.components(), shape.fixed() ? 0 : shape.components());
        }
        return shape.manifold() == RealVector.SPACE
                ? new VectorKind(shape.dimension(), shape.fixed())
                : new CustomKind(shape.manifold(), shape.length(), shape.dimension(), shape.fixed());
    }
}
