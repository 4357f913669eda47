package org.sgal.solvers.internal.initialize;

import static org.sgal.solvers.internal.initialize.Scene.X;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.sgal.graph.Components;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.testing.Samples;

class ChordalRelaxationTest {
    @ParameterizedTest
    @FieldSource("org.sgal.solvers.internal.initialize.Scene#SUBGROUPS")
    void recoversExactRotationsFromTheIdentity(Components subgroup) {
        Scene scene = new Scene(subgroup, 30).connect(1).connect(7).fixFirst();
        double[] state = relax(scene);
        for (int k = 0; k < 30; k++) {
            SGal3 found = scene.get(state, X.at(k));
            Samples.assertClose(SGal3.ofPose(scene.truth.get(X.at(k)).rotation(), Vector3.ZERO), found, 1e-9);
        }
    }

    @Test
    void givesTheWeightedCircularMeanOfTwoHeadings() {
        Scene scene = new Scene(Components.PLANAR, 2).fixFirst();
        scene.add(0, 1, SGal3.ofPlanarPose(0, 0, 3), Noise.ofSigmas(1, 1, 0.1));
        scene.add(0, 1, SGal3.ofPlanarPose(0, 0, -2.9), Noise.ofSigmas(1, 1, 0.2));
        double mean = Math.atan2(4 * Math.sin(3) + Math.sin(-2.9), 4 * Math.cos(3) + Math.cos(-2.9));
        Samples.assertClose(SGal3.ofPlanarPose(0, 0, mean), scene.get(relax(scene), X.at(1)), 1e-12);
    }

    private static double[] relax(Scene scene) {
        Objective objective = scene.objective();
        double[] state = scene.state();
        new ChordalRelaxation(new Edges(objective.problem()), objective.layout(), state).solve(objective);
        return state;
    }
}
