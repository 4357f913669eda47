package org.sgal.solvers.internal.initialize;

import static org.sgal.solvers.internal.initialize.Scene.L;
import static org.sgal.solvers.internal.initialize.Scene.X;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.Landmark;
import org.sgal.factors.Position;
import org.sgal.graph.Components;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.testing.Samples;

class JointRelaxationTest {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void absolutePositionsDetermineTheHeading(boolean planar) {
        Scene scene = new Scene(planar ? Components.PLANAR : Components.POSE, 40).connect(1);
        SGal3 world = SGal3.ofPlanarPose(5e5, 5e6, 3);
        for (int k = 0; k < 40; k += 5) {
            Vector3 position = world.compose(scene.truth.get(X.at(k))).position();
            scene.graph.add(Position.of(position), Noise.ofSigma(3, 0.01), X.at(k));
        }
        scene.assertPoses(world, relax(scene), 0.01);
    }

    @Test
    void landmarksDetermineARotationThatNoEdgeMeasures() {
        Scene scene = new Scene(Components.POSE, 2).fixFirst();
        for (int l = 0; l < 5; l++) {
            SGal3 point = SGal3.exp(Samples.tangent(scene.random, 5, Components.POINT));
            scene.given.insert(L.at(l), SGal3.IDENTITY, Components.POINT);
            for (int k = 0; k < 2; k++) {
                Vector3 observed = scene.truth.get(X.at(k)).between(point).position();
                scene.graph.add(Landmark.of(observed), Noise.ofSigma(3, 0.01), X.at(k), L.at(l));
            }
        }
        scene.assertPoses(SGal3.IDENTITY, relax(scene), 1e-3);
    }

    private static double[] relax(Scene scene) {
        Objective objective = scene.objective();
        Edges edges = new Edges(objective.problem());
        double[] state = scene.state();
        JointRelaxation.solve(edges, edges.positions, objective, state);
        return state;
    }
}
