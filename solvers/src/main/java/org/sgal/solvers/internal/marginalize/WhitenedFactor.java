package org.sgal.solvers.internal.marginalize;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.internal.dense.Whitening;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * A factor at the given values as rows {@code [J e]} with unit noise, weighted by its loss.
 *
 * @param variables those that have unknowns, each once
 * @param rows as many as the noise has rank
 * @param cost the factor's term of the chi2, which under a robust loss is more than {@code ‖e‖²}
 * @param uncertainty how far a column of J may be off because it came from differences
 */
@SuppressWarnings("ArrayRecordComponent")
public record WhitenedFactor(int[] variables, double[][] rows, double cost, double uncertainty) {
    /** Linearizes a factor, which must be finite. */
    public static WhitenedFactor of(Problem problem, int f) {
        Variables all = problem.variables();
        FactorJacobian caller = new FactorJacobian(problem);
        double[] columns = caller.columns(f, v -> all.value(v, all.givenState()));
        Noise noise = problem.factor(f).noise();
        double chi2 = noise.chi2(columns);
        if (!Double.isFinite(chi2) || !Arrays.stream(columns).allMatch(Double::isFinite)) {
            String reason = FactorJacobian.undefinedBecause(problem, f, all.givenState());
            throw new IllegalArgumentException(problem.describe(f)
                    + " has no finite error and Jacobian at these values" + (reason.isEmpty() ? "" : ": " + reason)
                    + "; linearize at others, or remove it");
        }
        int[] variables = IntStream.range(0, problem.arity(f))
                .map(slot -> problem.variable(f, slot))
                .filter(v -> all.size(v) > 0)
                .sorted()
                .distinct()
                .toArray();
        int[] start = starts(variables, all);
        int width = start[variables.length];
        int[] target = new int[1 + FactorJacobian.unknowns(problem, f)];
        target[0] = width;
        for (int slot = 0, at = 1; slot < problem.arity(f); slot++) {
            int v = problem.variable(f, slot);
            for (int k = 0; k < all.size(v); k++) {
                target[at++] = start[Arrays.binarySearch(variables, v)] + k;
            }
        }
        Loss loss = problem.loss(f);
        double[][] whitened = Whitening.apply(noise, loss.weight(chi2), columns, 0);
        double[][] rows = new double[whitened.length][width + 1];
        for (int row = 0; row < rows.length; row++) {
            for (int k = 0; k < target.length; k++) {
                rows[row][target[k]] += whitened[row][k];
            }
        }
        double trace = IntStream.range(0, noise.dimension())
                .mapToDouble(k -> noise.information(k, k))
                .sum();
        return new WhitenedFactor(
                variables, rows, loss.cost(chi2), caller.uncertainty() * Math.sqrt(loss.weight(chi2) * trace));
    }

    /** The first column of each of some variables when they stand side by side, and then their width. */
    public static int[] starts(int[] variables, Variables all) {
        int[] start = new int[variables.length + 1];
        for (int k = 0; k < variables.length; k++) {
            start[k + 1] = start[k] + all.size(variables[k]);
        }
        return start;
    }
}
