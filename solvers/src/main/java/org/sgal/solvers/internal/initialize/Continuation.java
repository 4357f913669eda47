package org.sgal.solvers.internal.initialize;

import java.util.List;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.minimize.Minimizer;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.problem.Stopwatch;

/**
 * Refines a linear guess whose rotations are noisy while its translations are precise. With the full weights, the
 * minimizer would twist such a graph into a local minimum. So the translations' sigmas are first inflated by a factor,
 * which is reduced to 1 in stages.
 */
final class Continuation {
    /** Rotations are noisy if the guess misses over a quarter of them by more than this angle, in radians. */
    private static final double NOISY_ANGLE = 0.1;

    /** Each stage divides the inflation by this. */
    private static final double STAGE_RATIO = 3;

    private static final double MAX_INFLATION = 1e4;
    private static final int ITERATIONS_PER_STAGE = 6;
    private static final double TOLERANCE = 1e-3;

    private Continuation() {}

    static boolean isNeeded(Edges edges, Objective objective, double[] guess, double cost) {
        return edges.areWholeProblem()
                && firstInflation(objective, cost) > STAGE_RATIO
                && edges.fractionMissedBy(NOISY_ANGLE, guess) > 0.25;
    }

    /** The last stage's result, with its cost under the full weights. */
    static MinimizerResult run(
            NormalEquations equations, double[] guess, double cost, MinimizerOptions settings, Stopwatch stopwatch) {
        Objective objective = equations.objective();
        MinimizerOptions rough = settings.rough(ITERATIONS_PER_STAGE, TOLERANCE);
        double[] state = guess;
        List<Iteration> steps = List.of();
        for (double inflation = firstInflation(objective, cost); ; inflation /= STAGE_RATIO) {
            objective.inflateTranslationSigmas(inflation);
            MinimizerResult outcome =
                    Minimizer.minimize(equations, state, rough, stopwatch).after(steps);
            steps = outcome.history();
            objective.inflateTranslationSigmas(1);
            if (inflation < STAGE_RATIO || outcome.status() == Status.CANCELLED) {
                return new MinimizerResult(outcome.state(), objective.cost(outcome.state()), outcome.status(), steps);
            }
            state = outcome.state();
        }
    }

    /** The inflation at which the guess would fit about as well as an optimum. */
    private static double firstInflation(Objective objective, double cost) {
        return Math.min(MAX_INFLATION, Math.sqrt(cost / LinearGuess.expectedChi2(objective)));
    }
}
