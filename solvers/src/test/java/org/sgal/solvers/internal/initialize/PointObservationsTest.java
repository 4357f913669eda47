package org.sgal.solvers.internal.initialize;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.solvers.internal.initialize.Scene.L;
import static org.sgal.solvers.internal.initialize.Scene.X;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.graph.Components;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.initialize.Intersection.Side;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.testing.Samples;

class PointObservationsTest {
    private static final Vector3 POINT = Vector3.of(4, -2, 3);

    @Test
    void locatesAPointFromTheRangesOfKnownPoses() {
        Scene scene = withTruePoses(SGal3.IDENTITY);
        double[] state = scene.state();
        observations(scene).locateAll(state, false, Side.BEST);
        Samples.assertClose(SGal3.ofPosition(POINT), scene.get(state, L.at(0)), 1e-8);
    }

    @Test
    void resectionGivesABeaconsPositionInTheFrameOfAPose() {
        // The state has the trajectory's shape, but lies in another world frame than the beacon.
        SGal3 world = SGal3.ofPlanarPose(3, 1, 2);
        Scene scene = withTruePoses(world);
        scene.given.update(L.at(0), SGal3.ofPosition(POINT)).fix(L.at(0));
        List<PositionConstraint> constraints = observations(scene).resect(scene.state());
        assertEquals(1, constraints.size());
        PositionConstraint constraint = constraints.getFirst();
        SGal3 pose = world.compose(scene.truth.get(X.at(constraint.first())));
        assertEquals(POINT, constraint.position());
        assertEquals(
                0,
                pose.between(SGal3.ofPosition(POINT))
                        .position()
                        .minus(constraint.leverArm())
                        .norm(),
                1e-8);
    }

    private static Scene withTruePoses(SGal3 world) {
        Scene scene = new Scene(Components.POSE, 30);
        scene.given.updateAll(scene.truth);
        scene.addRangedPoint(0, POINT, world);
        return scene;
    }

    private static PointObservations observations(Scene scene) {
        Problem problem = scene.objective().problem();
        return new PointObservations(problem, new Edges(problem));
    }
}
