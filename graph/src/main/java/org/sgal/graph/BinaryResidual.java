package org.sgal.graph;

import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A residual of two variables.
 *
 * @param <A> the class of the first variable
 * @param <B> the class of the second variable
 */
public interface BinaryResidual<A, B> extends Residual {
    /** The residual of a function that returns so many errors. Its Jacobians come from differences. */
    static <A, B> BinaryResidual<A, B> of(int dimension, BiFunction<A, B, double[]> error) {
        return new Lambdas.Binary<>(dimension, error);
    }

    /** Computes the error and its derivatives. The blocks are all null for the error alone; otherwise they all arrive zeroed. */
    void evaluate(A a, B b, double[] error, @Nullable JacobianBlock da, @Nullable JacobianBlock db);

    @Override
    @SuppressWarnings("unchecked") // FactorGraph.add ties the keys' types to the type parameters.
    default void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        evaluate(
                (A) values.get(0),
                (B) values.get(1),
                error,
                jacobians == null ? null : jacobians.get(0),
                jacobians == null ? null : jacobians.get(1));
    }
}
