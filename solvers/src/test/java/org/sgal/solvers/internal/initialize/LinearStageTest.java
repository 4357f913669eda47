package org.sgal.solvers.internal.initialize;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.solvers.internal.initialize.Scene.X;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.sgal.graph.Components;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.linearize.Objective;

class LinearStageTest {
    @ParameterizedTest
    @FieldSource("org.sgal.solvers.internal.initialize.Scene#SUBGROUPS")
    void recoversTimesVelocitiesAndPositionsFromTheTrueRotations(Components subgroup) {
        Scene scene = new Scene(subgroup, 30).connect(1).connect(7).fixFirst();
        for (int k = 1; k < 30; k++) {
            scene.given.update(X.at(k), SGal3.ofPose(scene.truth.get(X.at(k)).rotation(), Vector3.ZERO));
        }
        scene.assertPoses(SGal3.IDENTITY, solve(scene), 1e-8);
    }

    @Test
    void spreadsALoopErrorInProportionToTheVariances() {
        Scene scene = new Scene(Components.PLANAR, 3).fixFirst();
        scene.add(0, 1, SGal3.ofPlanarPose(1, 0, 0), Noise.ofSigma(3, 1));
        scene.add(1, 2, SGal3.ofPlanarPose(1, 0, 0), Noise.ofSigma(3, 2));
        scene.add(0, 2, SGal3.ofPlanarPose(2.6, 0, 0), Noise.ofSigma(3, 1));
        // The loop misses by 0.6, and the variances are as 1 : 4 : 1.
        double[] state = solve(scene);
        assertEquals(1.1, scene.get(state, X.at(1)).position().x(), 1e-12);
        assertEquals(2.5, scene.get(state, X.at(2)).position().x(), 1e-12);
    }

    private static double[] solve(Scene scene) {
        Objective objective = scene.objective();
        double[] state = scene.state();
        for (LinearStage stage : LinearStage.values()) {
            stage.solve(new Edges(objective.problem()), objective, state);
        }
        return state;
    }
}
