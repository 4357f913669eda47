package org.sgal.graph;

import java.util.Arrays;
import org.sgal.lie.Manifold;

/** Tests that a manifold's operations agree with each other. */
final class ManifoldLaws {
    private static final double STEP = 1e-2;
    private static final double TOLERANCE = 1e-8;

    private ManifoldLaws() {}

    static <T> void verify(Manifold<T> manifold, T value) {
        double[] zero = new double[manifold.dimension(value)],
                numbers = manifold.toArray(value).clone();
        require(manifold, "minus(x, x) = 0", zero, manifold.minus(value, value));
        require(manifold, "plus(x, 0) = x", zero, manifold.minus(manifold.plus(value, zero), value));
        for (int axis = 0; axis <= zero.length; axis++) {
            double[] step = new double[zero.length];
            // Each axis alone, and then all at once.
            Arrays.fill(step, axis % zero.length, Math.min(axis + 1, zero.length), STEP);
            T moved = manifold.plus(value, step.clone());
            require(manifold, "plus leaves its argument as it is", numbers, manifold.toArray(value));
            require(manifold, "minus(plus(x, step), x) = step", step, manifold.minus(moved, value));
            require(
                    manifold,
                    "fromArray(toArray(x)) = x",
                    zero,
                    manifold.minus(manifold.fromArray(manifold.toArray(moved)), moved));
        }
    }

    private static void require(Manifold<?> manifold, String law, double[] expected, double[] actual) {
        boolean holds = expected.length == actual.length;
        for (int k = 0; holds && k < expected.length; k++) {
            holds = Math.abs(expected[k] - actual[k]) <= TOLERANCE;
        }
        if (!holds) {
            throw new AssertionError("the manifold " + manifold + " breaks the law that " + law + ": expected "
                    + Arrays.toString(expected) + " but found " + Arrays.toString(actual));
        }
    }
}
