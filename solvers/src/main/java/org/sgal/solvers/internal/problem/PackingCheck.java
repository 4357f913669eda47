package org.sgal.solvers.internal.problem;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.lie.RealVector;

/**
 * Solvers keep only a variable's numbers. If a user's manifold leaves a field out of them, they would solve another
 * problem. Values need not have an {@code equals}, so the factors' errors are compared.
 */
final class PackingCheck {
    /** A change in the errors of this fraction of the chi2, or of 1, is not due to rounding. */
    private static final double TOLERANCE = 1e-4;

    private PackingCheck() {}

    static void require(Problem problem) {
        Variables variables = problem.variables();
        IntPredicate isCustom =
                v -> !variables.isFrame(v) && !variables.key(v).type().equals(RealVector.SPACE);
        if (IntStream.range(0, variables.count()).noneMatch(isCustom)) {
            return;
        }
        FactorJacobian evaluator = new FactorJacobian(problem);
        for (int f = 0; f < problem.factorCount(); f++) {
            for (int slot = 0; slot < problem.arity(f); slot++) {
                if (isCustom.test(problem.variable(f, slot))) {
                    require(problem, evaluator, f, problem.variable(f, slot));
                }
            }
        }
    }

    private static void require(Problem problem, FactorJacobian evaluator, int f, int packed) {
        Variables variables = problem.variables();
        double[] given = evaluator.error(f, variables::givenValue).clone();
        double[] change = evaluator.error(
                f, v -> v == packed ? variables.value(v, variables.givenState()) : variables.givenValue(v));
        Arrays.setAll(change, row -> change[row] - given[row]);
        Noise noise = problem.factor(f).noise();
        if (noise.chi2(change) > TOLERANCE * (1 + noise.chi2(given))) {
            Key<?> key = variables.key(packed);
            throw new IllegalArgumentException(problem.describe(f) + " has another error once " + key
                    + " is packed into numbers and back; make toArray and fromArray of the manifold " + key.type()
                    + " keep all of a value");
        }
    }
}
