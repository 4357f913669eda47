package org.sgal.solvers.internal.initialize;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.sgal.graph.Components;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;
import org.sgal.solvers.Initialization;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.testing.Samples;

class ContinuationTest {
    @Test
    void isNotNeededForPreciseRotations() {
        Objective objective = withRotationNoise(0.01).objective();
        double[] guess = linearGuess(objective);
        assertFalse(Continuation.isNeeded(new Edges(objective.problem()), objective, guess, objective.cost(guess)));
    }

    @Test
    void bringsNoisyRotationsToTheCostOfASolveFromTheTruth() {
        Scene scene = withRotationNoise(0.2);
        Objective objective = scene.objective();
        double[] guess = linearGuess(objective);
        double cost = objective.cost(guess);
        assertTrue(Continuation.isNeeded(new Edges(objective.problem()), objective, guess, cost));

        Stopwatch stopwatch = new Stopwatch();
        MinimizerResult refined = Continuation.run(
                new NormalEquations(objective, stopwatch),
                guess,
                cost,
                new MinimizerOptions(true, 200, 1e-6, null),
                stopwatch);
        double best = LevenbergMarquardt.with(SolverOptions.defaults().withInitialization(Initialization.GIVEN))
                .solve(scene.graph, scene.truth)
                .summary()
                .finalChi2();
        assertTrue(cost > 100 * best && refined.cost() < 1.1 * best, cost + ", " + refined.cost() + ", " + best);
        assertEquals(scene.objective().cost(refined.state()), refined.cost(), 1e-9 * best);
    }

    private static Scene withRotationNoise(double sigma) {
        Scene scene = new Scene(Components.POSE, 60).fixFirst();
        Noise noise = Noise.ofSigmas(0.002, 0.002, 0.002, sigma, sigma, sigma);
        for (int steps : new int[] {1, 5}) {
            for (int k = steps; k < 60; k++) {
                SGal3 measured =
                        scene.relative(k - steps, k).plus(Samples.tangent(scene.random, sigma, Components.ROTATION));
                scene.add(k - steps, k, measured, noise);
            }
        }
        return scene;
    }

    private static double[] linearGuess(Objective objective) {
        Problem problem = objective.problem();
        Edges edges = new Edges(problem);
        return LinearGuess.of(
                edges,
                new PointObservations(problem, edges),
                objective,
                problem.variables().givenState());
    }
}
