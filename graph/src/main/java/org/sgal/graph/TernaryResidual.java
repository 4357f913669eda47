package org.sgal.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A residual of three variables.
 *
 * @param <A> the class of the first variable
 * @param <B> the class of the second variable
 * @param <C> the class of the third variable
 */
public interface TernaryResidual<A, B, C> extends Residual {
    /**
     * The errors of three values.
     *
     * @param <A> the class of the first
     * @param <B> the class of the second
     * @param <C> the class of the third
     */
    @FunctionalInterface
    interface Formula<A, B, C> {
        /** The errors. */
        double[] error(A a, B b, C c);
    }

    /** The residual of a function that returns so many errors. Its Jacobians come from differences. */
    static <A, B, C> TernaryResidual<A, B, C> of(int dimension, Formula<A, B, C> error) {
        return new Lambdas.Ternary<>(dimension, error);
    }

    /** Computes the error and its derivatives. The blocks are all null for the error alone; otherwise they all arrive zeroed. */
    void evaluate(
            A a,
            B b,
            C c,
            double[] error,
            @Nullable JacobianBlock da,
            @Nullable JacobianBlock db,
            @Nullable JacobianBlock dc);

    @Override
    @SuppressWarnings("unchecked") // FactorGraph.add ties the keys' types to the type parameters.
    default void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        evaluate(
                (A) values.get(0),
                (B) values.get(1),
                (C) values.get(2),
                error,
                jacobians == null ? null : jacobians.get(0),
                jacobians == null ? null : jacobians.get(1),
                jacobians == null ? null : jacobians.get(2));
    }
}
