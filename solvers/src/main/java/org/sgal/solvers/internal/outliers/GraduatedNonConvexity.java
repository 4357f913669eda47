package org.sgal.solvers.internal.outliers;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sgal.graph.Loss;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.Problem;

/**
 * Finds many gross outliers at once. It solves under a Geman–McClure loss that starts nearly convex and narrows to each
 * factor's gate. See Yang, Antonante, Tzoumas and Carlone, "Graduated non-convexity for robust spatial perception", 2020.
 */
final class GraduatedNonConvexity {
    /** Each stage divides the width of the loss, in units of chi2, by this. */
    static final double STAGE_RATIO = 3;

    private static final int ITERATIONS_PER_STAGE = 6;

    private GraduatedNonConvexity() {}

    /**
     * Moves the map to the robust solution, and returns the untrusted inliers that exceed their gates there. It does
     * nothing if one stage would span all errors.
     */
    static List<Integer> findOutliers(InlierSet inliers, HypothesisTest test) {
        Objective plain = inliers.objective();
        Problem problem = plain.problem();
        int[] untrusted = IntStream.range(0, problem.factorCount())
                .filter(k -> inliers.containsUntrusted(problem.givenIndex(k)))
                .toArray();
        double[] gates = new double[problem.factorCount()];
        plain.cost(inliers.state());
        double width = 0;
        for (int k : untrusted) {
            gates[k] = test.gate(problem.givenIndex(k), 0);
            width = Math.max(width, plain.factorChi2()[k] / gates[k]);
        }
        if (!(width > STAGE_RATIO)) {
            return List.of();
        }
        Loss[] losses = new Loss[gates.length];
        Arrays.setAll(losses, problem::loss);
        // The equations keep a reference to the array, so each stage only replaces its entries.
        setWidths(losses, untrusted, gates, width);
        NormalEquations robust = inliers.withLosses(losses);
        for (; width * STAGE_RATIO > 1 && inliers.canContinue(); width /= STAGE_RATIO) {
            setWidths(losses, untrusted, gates, Math.max(1, width));
            inliers.iterate(robust, ITERATIONS_PER_STAGE);
        }
        // Under a wide loss, one false observation can move a landmark so far that it never returns.
        if (inliers.canContinue() && Arrays.stream(untrusted).anyMatch(k -> !LoopClosure.isClosure(problem, k))) {
            inliers.tryGivenValues(robust);
        }
        robust.objective().cost(inliers.state());
        return Arrays.stream(untrusted)
                .filter(k -> inliers.canContinue() && robust.objective().factorChi2()[k] > gates[k])
                .mapToObj(problem::givenIndex)
                .toList();
    }

    private static void setWidths(Loss[] losses, int[] untrusted, double[] gates, double width) {
        for (int k : untrusted) {
            losses[k] = Loss.gemanMcClure(Math.min(Math.sqrt(width * gates[k]), Float.MAX_VALUE));
        }
    }
}
