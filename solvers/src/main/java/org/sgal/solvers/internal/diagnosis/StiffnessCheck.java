package org.sgal.solvers.internal.diagnosis;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.sgal.graph.Finding;
import org.sgal.graph.Noise;
import org.sgal.solvers.SolverCode;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.problem.Problem;

/** Notices when a factor between variables is so stiff that the normal equations round the others away. */
public final class StiffnessCheck {
    /** A term below this share of a sum keeps only three of its digits. */
    private static final double LOST = 1e-13;

    private StiffnessCheck() {}

    /** The warning, if the last factorization lost a pivot, or took a direction for free, and such a factor explains it. */
    public static Optional<Finding> warning(NormalEquations equations) {
        double[] diagonal = equations.diagonal();
        boolean lost = false;
        for (int k = 0; k < diagonal.length; k++) {
            lost |= equations.cholesky().pivot(k) < LOST * diagonal[k];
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
        // Lever arms add to the contrast of the weights, so half its digits are enough to blame a factor.
        double contrast = 1 / (lost ? Math.sqrt(LOST) : LOST);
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
            if (moving > 1 && own > contrast) {
                contrast = own;
                stiffest = f;
            }
        }
        return stiffest < 0
                ? Optional.empty()
                : Optional.of(StopCause.aboutFactor(
                                SolverCode.ILL_CONDITIONED,
                                problem,
                                stiffest,
                                String.format(
                                        Locale.ROOT,
                                        "has %.0e times the weight of a neighbouring factor, which is lost to rounding, so this may not be the optimum; give it a larger sigma, or merge its variables",
                                        contrast))
                        .with("weight_ratio", contrast));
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
