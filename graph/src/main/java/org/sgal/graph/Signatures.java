package org.sgal.graph;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The classes of the variables of a typed residual, read from its {@code evaluate} method. */
final class Signatures extends ClassValue<List<Class<?>>> {
    private static final Signatures UNARY = new Signatures(1);
    private static final Signatures BINARY = new Signatures(2);
    private static final Signatures TERNARY = new Signatures(3);

    private final int arity;

    private Signatures(int arity) {
        this.arity = arity;
    }

    static List<Class<?>> of(Residual residual) {
        Signatures typed = residual instanceof BinaryResidual
                ? BINARY
                : residual instanceof UnaryResidual ? UNARY : residual instanceof TernaryResidual ? TERNARY : null;
        return typed == null ? List.of() : typed.get(residual.getClass());
    }

    @Override
    protected List<Class<?>> computeValue(Class<?> residual) {
        List<List<Class<?>>> found = new ArrayList<>();
        for (Method method : residual.getMethods()) {
            List<Class<?>> parameters = List.of(method.getParameterTypes());
            if (method.getName().equals("evaluate")
                    && !method.isBridge()
                    && parameters.size() == 2 * arity + 1
                    && parameters.get(2 * arity) == JacobianBlock.class) {
                found.add(parameters.subList(0, arity));
            }
        }
        // Overloads leave it open which one the interface calls.
        return found.size() == 1 ? List.copyOf(found.get(0)) : Collections.nCopies(arity, Object.class);
    }
}
