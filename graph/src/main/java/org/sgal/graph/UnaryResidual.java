package org.sgal.graph;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A residual of one variable.
 *
 * @param <A> the class of the variable
 */
public interface UnaryResidual<A> extends Residual {
    /** The residual of a function that returns so many errors. Its Jacobians come from differences. */
    static <A> UnaryResidual<A> of(int dimension, Function<A, double[]> error) {
        return new Lambdas.Unary<>(dimension, error);
    }

    /** Computes the error and its derivatives. The block is null for the error alone; otherwise it arrives zeroed. */
    void evaluate(A a, double[] error, @Nullable JacobianBlock da);

    @Override
    @SuppressWarnings("unchecked") // FactorGraph.add ties the keys' types to the type parameters.
    default void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        evaluate((A) values.get(0), error, jacobians == null ? null : jacobians.get(0));
    }
}
