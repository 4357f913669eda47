package org.sgal.solvers.internal.diagnosis;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.sgal.graph.Finding;
import org.sgal.graph.Noise;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.solvers.SolverCode;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.problem.Problem;

/** Detects a factor between variables whose weight is so large that its neighbours are lost to rounding. */
public final class StiffnessCheck {
    private StiffnessCheck() {}

    /** The finding, if such a factor explains a vanishing pivot or a null space of the last factorization. */
    public static Optional<Finding> finding(NormalEquations equations) {
        double[] diagonal = equations.diagonal();
        boolean lost = false;
        for (int k = 0; k < diagonal.length; k++) {
            lost |= equations.cholesky().pivot(k) < Tolerances.ROUNDING * diagonal[k];
        }
        if (!lost && !equations.isSingular()) {
            return Optional.empty();
        }
        Problem problem = equations.objective().problem();
        double[] softest = new double[problem.variables().count()];
        Arrays.fill(softest, Double.POSITIVE_INFINITY);
        for (int f = 0; f < problem.factorCount(); f++) {
            for (int slot = 0; stiffness(problem, f) > 0 && slot < problem.arity(f); slot++) {
                softest[problem.variable(f, slot)] =
                        Math.min(softest[problem.variable(f, slot)], stiffness(problem, f));
            }
        }
        int stiffest = -1;
        // Lever arms multiply the ratio of the weights, so its square root is enough to explain a vanishing pivot.
        double ratio = 1 / (lost ? Math.sqrt(Tolerances.ROUNDING) : Tolerances.ROUNDING);
        for (int f = 0; f < problem.factorCount(); f++) {
            int moving = 0;
            double own = 0;
            for (int slot = 0; slot < problem.arity(f); slot++) {
                int v = problem.variable(f, slot);
                if (problem.variables().size(v) > 0) {
                    moving++;
                    own = Math.max(own, stiffness(problem, f) / softest[v]);
                }
            }
            if (moving > 1 && own > ratio) {
                ratio = own;
                stiffest = f;
            }
        }
        return stiffest < 0
                ? Optional.empty()
                : Optional.of(Findings.aboutFactor(
                                SolverCode.ILL_CONDITIONED,
                                problem,
                                stiffest,
                                String.format(
                                        Locale.ROOT,
                                        "has %.0e times the weight of a neighbouring factor, which is lost to rounding, so this may not be the optimum; give it a larger sigma, or merge its variables",
                                        ratio))
                        .with("weight_ratio", ratio));
    }

    private static double stiffness(Problem problem, int f) {
        Noise noise = problem.factor(f).noise();
        double largest = 0;
        for (int row = 0; row < noise.dimension(); row++) {
            largest = Math.max(largest, noise.information(row, row));
        }
        return largest;
    }
}
