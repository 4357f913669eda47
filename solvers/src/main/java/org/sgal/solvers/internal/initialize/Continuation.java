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
 * Improves a linear start whose rotations are noisy while its translations are exact. Pulled tight at once, such a
 * graph buckles into a local minimum, so the translations start slack and are tightened in stages.
 */
final class Continuation {
    private static final double NOISY_ANGLE = 0.1;
    private static final double NOISY_SHARE = 0.25;
    private static final double STAGE = 3;
    private static final double MAX_SLACK = 1e4;
    private static final int ITERATIONS_PER_STAGE = 6;
    private static final double TOLERANCE = 1e-3;

    private Continuation() {}

    static boolean isNeeded(Links links, Objective objective, double[] start, double cost) {
        return links.areWholeProblem()
                && firstSlack(objective, cost) > STAGE
                && links.shareMissedBy(NOISY_ANGLE, start) > NOISY_SHARE;
    }

    /** The last stage's outcome, whose cost is not the true one. */
    static MinimizerResult run(
            NormalEquations equations, double[] start, double cost, MinimizerOptions settings, Stopwatch stopwatch) {
        Objective objective = equations.objective();
        MinimizerOptions rough = settings.rough(ITERATIONS_PER_STAGE, TOLERANCE);
        double[] state = start;
        List<Iteration> steps = List.of();
        for (double slack = firstSlack(objective, cost); ; slack /= STAGE) {
            objective.slacken(slack);
            MinimizerResult outcome =
                    Minimizer.minimize(equations, state, rough, stopwatch).after(steps);
            steps = outcome.history();
            objective.slacken(1);
            if (slack < STAGE || outcome.status() == Status.CANCELLED) {
                return outcome;
            }
            state = outcome.state();
        }
    }

    /** The slack at which the start would fit about as well as an optimum. */
    private static double firstSlack(Objective objective, double cost) {
        return Math.min(
                MAX_SLACK,
                Math.sqrt(cost / (double) Math.max(1, objective.problem().degreesOfFreedom())));
    }
}
