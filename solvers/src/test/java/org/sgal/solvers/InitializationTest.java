package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.Spiral.X;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.sgal.factors.Between;
import org.sgal.factors.Position;
import org.sgal.factors.Prior;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class InitializationTest {
    private static final String SUBGROUPS = "org.sgal.solvers.Spiral#SUBGROUPS";

    @ParameterizedTest
    @FieldSource(SUBGROUPS)
    void needsNoGuessEvenWithVeryNoisyRotations(Components subgroup) {
        Spiral spiral = new Spiral(subgroup, 300, 15, 0.2, 1);
        assertAsGoodAsFromTruth(spiral.graph, spiral.identities(), spiral.truth);
    }

    @ParameterizedTest
    @FieldSource(SUBGROUPS)
    void theLinearGuessOfAnExactGraphIsItsSolution(Components subgroup) {
        Spiral spiral = new Spiral(subgroup, 60, 8, 1e-9, 1);
        SGal3 world = spiral.randomFrame();
        Values start = spiral.identities()
                .update(X.at(33), world.compose(spiral.truth.get(X.at(33))))
                .fix(X.at(33));
        Solution solution = LevenbergMarquardt.with(SolverOptions.defaults().withMaxIterations(1))
                .solve(spiral.graph, start);
        assertEquals(start.get(X.at(33)), solution.values().get(X.at(33)));
        Samples.assertClose(world, solution.values().get(X.at(0)), 1e-6);
    }

    @Test
    void avoidsALocalMinimumWhenOnlyTheRotationsAreNoisy() {
        Spiral spiral = new Spiral(Components.ALL, 150, 12, 0.002, 1);
        FactorGraph noisy = new FactorGraph();
        Noise noise = Noise.ofSigmas(0.002, 0.002, 0.002, 0.002, 0.002, 0.002, 0.2, 0.2, 0.2, 0.002);
        for (Factor factor : spiral.graph.factors()) {
            SGal3 seen = ((Between) factor.residual())
                    .measurement()
                    .plus(Samples.tangent(spiral.random, 0.2, Components.ROTATION));
            noisy.add(new Factor(Between.of(seen), noise, Loss.NONE, factor.keys()));
        }
        assertAsGoodAsFromTruth(noisy, spiral.identities(), spiral.truth);
    }

    @Test
    void followsAPrior() {
        Spiral spiral = new Spiral(Components.ALL, 60, 8, 0.01, 1);
        SGal3 far = SGal3.of(SO3.ofRollPitchYaw(3, 0.2, -2), Vector3.of(5, 0, 1), Vector3.of(5e5, 5e6, 0), 100);
        spiral.graph.add(Prior.of(far), Noise.ofSigma(10, 0.1), X.at(20));
        Solution solution = LevenbergMarquardt.withDefaults().solve(spiral.graph, spiral.identities());
        assertTrue(solution.summary().converged());
        Samples.assertClose(far, solution.values().get(X.at(20)), 1e-5);
    }

    @Test
    void turnsAGraphToFitItsAbsolutePositions() {
        for (Components subgroup : List.of(Components.PLANAR, Components.POSE)) {
            Spiral track = new Spiral(subgroup, 200, 500, 0.01, 1);
            SGal3 world = SGal3.ofPlanarPose(5e5, 5e6, 3.1);
            Values truth = track.truth.copy();
            for (int k = 0; k < truth.size(); k++) {
                truth.update(X.at(k), world.compose(truth.get(X.at(k))));
                if (k % 10 == 0) {
                    track.graph.add(Position.of(truth.get(X.at(k)).position()), Noise.ofSigma(3, 0.1), X.at(k));
                }
            }
            assertAsGoodAsFromTruth(track.graph, track.identities(), truth);
        }
    }

    @Test
    void copesWithMixedFactors() {
        Spiral spiral = MixedGraph.ofEveryKind(40);
        Values blank = spiral.guess.copy();
        for (int k = 0; k < 40; k++) {
            blank.update(X.at(k), SGal3.IDENTITY);
        }
        assertAsGoodAsFromTruth(spiral.graph, blank, spiral.guess);
    }

    @Test
    void keepsGoodValuesWhenFalseClosuresSpoilTheLinearGuess() {
        Spiral spiral = new Spiral(Components.POSE, 100, 10, 0.01, 1);
        for (int k = 0; k < 40; k++) {
            spiral.add(k, 99 - k, spiral.randomFrame());
        }
        FactorGraph robust = new FactorGraph();
        for (Factor factor : spiral.graph.factors()) {
            robust.add(factor.withLoss(Loss.gemanMcClure(4)));
        }
        assertAsGoodAsFromTruth(robust, spiral.truth, spiral.truth);
    }

    private static void assertAsGoodAsFromTruth(FactorGraph graph, Values start, Values truth) {
        Summary best =
                LevenbergMarquardt.with(SolverTest.GIVEN).solve(graph, truth).summary();
        Summary found = LevenbergMarquardt.withDefaults().solve(graph, start).summary();
        assertTrue(found.converged() && found.finalChi2() <= 1.0001 * best.finalChi2(), found + " against " + best);
    }
}
