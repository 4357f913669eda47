package org.sgal.graph;

import java.util.ArrayList;
import java.util.List;

/**
 * One term of the cost: {@code loss(eᵀΩe)}.
 *
 * @param residual gives e
 * @param noise gives Ω
 * @param loss {@link Loss#NONE} for plain least squares
 * @param keys the variables, in the order in which the residual takes them; one may appear twice
 */
public record Factor(Residual residual, Noise noise, Loss loss, List<Key<?>> keys) {
    /** Checks that the parts fit together. */
    public Factor {
        keys = List.copyOf(keys);
        if (noise.dimension() != residual.dimension()) {
            throw new IllegalArgumentException(describe(residual, keys) + " has " + residual.dimension()
                    + " rows, but its noise has " + noise.dimension() + "; give noise of the same dimension");
        }
        if (keys.isEmpty()) {
            throw new IllegalArgumentException(describe(residual, keys) + " needs at least one variable");
        }
        requireTypes(residual, keys);
    }

    private static void requireTypes(Residual residual, List<Key<?>> keys) {
        List<Class<?>> types = residual.variableTypes();
        boolean fit = types.isEmpty() || types.size() == keys.size();
        for (int k = 0; fit && k < types.size(); k++) {
            fit = types.get(k).isAssignableFrom(keys.get(k).type().type());
        }
        if (!fit) {
            throw new IllegalArgumentException(describe(residual, keys) + " takes "
                    + types.stream().map(Class::getSimpleName).toList() + " but has keys of "
                    + keys.stream()
                            .map(key -> key.type().type().getSimpleName())
                            .toList() + "; check the number and the order of its keys");
        }
    }

    /** This factor with another loss. */
    public Factor withLoss(Loss other) {
        return new Factor(residual, noise, other, keys);
    }

    /** The error e at these values. */
    public double[] error(Values values) {
        List<Object> arguments = new ArrayList<>(keys.size());
        for (Key<?> key : keys) {
            arguments.add(values.get(key));
        }
        double[] error = new double[residual.dimension()];
        residual.evaluate(arguments, error, null);
        return error;
    }

    /** {@code eᵀΩe} at these values, before the loss. */
    public double chi2(Values values) {
        return noise.chi2(error(values));
    }

    /** The residual's class and the keys, like {@code Between[x0, x1]}. */
    @Override
    public String toString() {
        return describe(residual, keys);
    }

    private static String describe(Residual residual, List<Key<?>> keys) {
        String name = residual instanceof Lambdas.Lambda
                ? "Lambda"
                : residual.getClass().getSimpleName();
        return (name.isEmpty() ? residual.getClass().getName() : name) + keys;
    }
}
