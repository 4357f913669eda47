package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.sgal.solvers.Spiral.X;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.sgal.graph.Components;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.testing.Samples;

class InitialGuessTest {
    private static final String SUBGROUPS = "org.sgal.solvers.Spiral#SUBGROUPS";

    @ParameterizedTest
    @FieldSource(SUBGROUPS)
    void theGuessOfAnExactGraphIsTheTruth(Components subgroup) {
        Spiral spiral = new Spiral(subgroup, 60, 8, 1e-9, 1);
        Values blank = spiral.identities().insert(MixedGraph.BIAS.at(0), RealVector.of(1, 2));
        Values guess = InitialGuess.of(spiral.graph, blank);
        for (int k = 0; k < 60; k++) {
            Samples.assertClose(spiral.truth.get(X.at(k)), guess.get(X.at(k)), 1e-6);
            assertEquals(subgroup, guess.components(X.at(k)));
            assertEquals(SGal3.IDENTITY, blank.get(X.at(k)));
        }
        assertEquals(RealVector.of(1, 2), guess.get(MixedGraph.BIAS.at(0)));
    }

    @ParameterizedTest
    @FieldSource(SUBGROUPS)
    void aSolveBeginsAtTheGuess(Components subgroup) {
        Spiral spiral = new Spiral(subgroup, 60, 8, 0.02, 1);
        Values guess = InitialGuess.of(spiral.graph, spiral.identities());
        SolverOptions oneStep = SolverOptions.defaults().withMaxIterations(1);
        Solution direct = LevenbergMarquardt.with(oneStep).solve(spiral.graph, spiral.identities());
        Solution inTwoCalls = LevenbergMarquardt.with(oneStep.withInitialization(Initialization.GIVEN))
                .solve(spiral.graph, guess);
        for (int k = 0; k < 60; k++) {
            Samples.assertClose(
                    direct.values().get(X.at(k)), inTwoCalls.values().get(X.at(k)), 1e-11);
        }
    }

    @Test
    void keepsValuesThatAreBetterThanTheComputedGuess() {
        Spiral spiral = new Spiral(Components.POSE, 60, 8, 0.02, 1);
        Values solved = LevenbergMarquardt.withDefaults()
                .solve(spiral.graph, spiral.guess)
                .values();
        Samples.assertClose(
                solved.get(X.at(59)), InitialGuess.of(spiral.graph, solved).get(X.at(59)), 1e-12);
    }

    @Test
    void refusesAFactorWhoseVariableHasNoValue() {
        Spiral spiral = new Spiral(Components.POSE, 5, 8, 0.02, 1);
        assertThrows(IllegalArgumentException.class, () -> InitialGuess.of(spiral.graph, new Values()));
    }
}
