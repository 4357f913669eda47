package org.sgal.graph;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The error of one measurement as a function of any number of variables, with no noise or loss in it. For up to
 * three variables, implement the typed {@link UnaryResidual}, {@link BinaryResidual} or {@link TernaryResidual}.
 *
 * <p>Solvers call it from several threads at once, so it must keep no changing state.
 */
public interface Residual {
    /** The residual of a function that returns so many errors. Its Jacobians come from differences. */
    static Residual of(int dimension, Function<List<?>, double[]> error) {
        return new Lambdas.Variadic(dimension, error);
    }

    /** The number of errors. */
    int dimension();

    /**
     * Computes the error and, if asked, its derivatives.
     *
     * @param values the value of each key of the factor
     * @param error receives {@link #dimension()} numbers
     * @param jacobians null for the error alone; otherwise one zeroed block for each value. A block that is left
     *     unwritten is filled by differences. Solvers use the arguments again, so keep none of them.
     * @throws UndefinedResidualException if the error has no value here
     */
    void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians);

    /** The class of each variable, in order, so that a factor with other keys is refused. Empty accepts any keys. A unary, binary or
     * ternary residual has them from its {@code evaluate} method.
     */
    default List<Class<?>> variableTypes() {
        return Signatures.of(this);
    }

    /**
     * Why the error is misleading at these values, with the remedy; or nothing. Solvers ask at the solution, and warn.
     *
     * @param keys the factor's keys
     */
    default Optional<String> caveat(List<Key<?>> keys, Values values) {
        return Optional.empty();
    }
}
