package org.sgal.graph;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Residuals made of a function alone. They write no Jacobians, so solvers find those by differences. */
final class Lambdas {
    private Lambdas() {}

    sealed interface Lambda {}

    record Unary<A>(int dimension, Function<A, double[]> function) implements UnaryResidual<A>, Lambda {
        @Override
        public void evaluate(A a, double[] error, @Nullable JacobianBlock da) {
            copy(function.apply(a), dimension, error);
        }
    }

    record Binary<A, B>(int dimension, BiFunction<A, B, double[]> function) implements BinaryResidual<A, B>, Lambda {
        @Override
        public void evaluate(A a, B b, double[] error, @Nullable JacobianBlock da, @Nullable JacobianBlock db) {
            copy(function.apply(a, b), dimension, error);
        }
    }

    record Ternary<A, B, C>(int dimension, TernaryResidual.Formula<A, B, C> function)
            implements TernaryResidual<A, B, C>, Lambda {
        @Override
        public void evaluate(
                A a,
                B b,
                C c,
                double[] error,
                @Nullable JacobianBlock da,
                @Nullable JacobianBlock db,
                @Nullable JacobianBlock dc) {
            copy(function.error(a, b, c), dimension, error);
        }
    }

    record Variadic(int dimension, Function<List<?>, double[]> function) implements Residual, Lambda {
        @Override
        public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
            copy(function.apply(values), dimension, error);
        }
    }

    private static void copy(double[] result, int dimension, double[] error) {
        if (result.length != dimension) {
            throw new IllegalStateException("its function returned " + result.length + " errors, but its dimension is "
                    + dimension + "; make them agree");
        }
        System.arraycopy(result, 0, error, 0, dimension);
    }
}
