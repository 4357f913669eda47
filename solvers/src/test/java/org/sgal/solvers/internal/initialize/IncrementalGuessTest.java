package org.sgal.solvers.internal.initialize;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.internal.initialize.Scene.L;
import static org.sgal.solvers.internal.initialize.Scene.X;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.sgal.factors.Bearing;
import org.sgal.graph.Components;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.testing.Samples;

class IncrementalGuessTest {
    private static final Vector3 POINT = Vector3.of(4, -2, 3);

    @Test
    void followsTheOdometryAndDelaysAPointUntilItsBearingsLocateIt() {
        Scene scene = scene();
        double[] state = guess(scene, true).orElseThrow();
        scene.assertPoses(SGal3.IDENTITY, state, 1e-5);
        Samples.assertClose(SGal3.ofPosition(POINT), scene.get(state, L.at(0)), 1e-5);
    }

    @Test
    void givesNothingWhenCancelled() {
        assertTrue(guess(scene(), false).isEmpty());
    }

    private static Scene scene() {
        Scene scene = new Scene(Components.POSE, 30).connect(1).fixFirst();
        scene.given.insert(L.at(0), SGal3.IDENTITY, Components.POINT);
        for (int k = 0; k < 30; k++) {
            Vector3 direction =
                    scene.truth.get(X.at(k)).between(SGal3.ofPosition(POINT)).position();
            scene.graph.add(Bearing.of(direction), Noise.ofSigma(2, 0.01), X.at(k), L.at(0));
        }
        return scene;
    }

    private static Optional<double[]> guess(Scene scene, boolean proceeds) {
        Problem problem = scene.objective().problem();
        PointObservations observations = new PointObservations(problem, new Edges(problem));
        assertTrue(IncrementalGuess.applies(problem, observations));
        return IncrementalGuess.of(problem, observations, scene.state(), () -> proceeds);
    }
}
