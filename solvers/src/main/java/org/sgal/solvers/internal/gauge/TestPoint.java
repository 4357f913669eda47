package org.sgal.solvers.internal.gauge;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Workspace;

/** Values at which symmetries are tested. It caches the values last unpacked, since successive factors share them. */
final class TestPoint {
    private static final double PERTURBATION = 0.01;
    private static final int CACHE_SIZE = 1024;

    final double[] numbers;
    private final Variables variables;
    private final @Nullable Object[] values = new Object[CACHE_SIZE];
    private final int[] owners = new int[CACHE_SIZE];

    private TestPoint(Variables variables, double[] numbers) {
        this.variables = variables;
        this.numbers = numbers;
    }

    static TestPoint given(Variables variables) {
        return new TestPoint(variables, variables.givenState());
    }

    /**
     * The given values, with all but the marked variables perturbed. A symmetry holds at all values, whereas an
     * initial guess such as all zeros leaves directions free that the solution does not.
     */
    static TestPoint perturbed(Variables variables, boolean[] unperturbed) {
        double[] given = variables.givenState(), state = given.clone();
        SplittableRandom random = new SplittableRandom(1);
        Workspace workspace = new Workspace();
        for (int v = 0; v < variables.count(); v++) {
            if (!unperturbed[v] && variables.size(v) > 0) {
                double[] step = new double[variables.size(v)];
                Arrays.setAll(step, k -> PERTURBATION * (2 * random.nextDouble() - 1));
                variables.kind(v).retract(given, given, variables.at(v), step, 0, state, workspace);
            }
        }
        return new TestPoint(variables, state);
    }

    /** A factor's error and Jacobian here, until the caller's next call; or null if it is not defined here. */
    double @Nullable [] columns(FactorJacobian caller, int f) {
        try {
            double[] columns = caller.columns(f, this::value);
            return Double.isNaN(columns[0]) ? null : columns;
        } catch (IllegalArgumentException outsideItsDomain) {
            // The solve reports the failure if it is not due to the perturbation.
            return null;
        }
    }

    Object value(int v) {
        Object value = values[v % CACHE_SIZE];
        if (value == null || owners[v % CACHE_SIZE] != v) {
            value = variables.value(v, numbers);
            values[v % CACHE_SIZE] = value;
            owners[v % CACHE_SIZE] = v;
        }
        return value;
    }
}
