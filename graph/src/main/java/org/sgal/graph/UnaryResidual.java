package org.sgal.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A residual of one variable.
 *
 * @param <A> the class of the variable
 */
public interface UnaryResidual<A> extends Residual {
    /** Computes the error and its derivatives. The block is null for the error alone; otherwise it arrives zeroed. */
    void evaluate(A a, double[] error, @Nullable JacobianBlock da);

    @Override
    @SuppressWarnings("unchecked") // FactorGraph.add ties the keys' types to the type parameters.
    default void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        evaluate((A) values.get(0), error, jacobians == null ? null : jacobians.get(0));
    }

    @Override
    default List<Class<?>> variableTypes() {
        return Signatures.UNARY.get(getClass());
    }
}
