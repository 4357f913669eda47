package org.sgal.factors;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;

/** The pose {@code P(W)⁻¹ P(G) P(X)} that the variables of a {@link StampedPose} predict, and the chain rule from it. */
final class StampedSensor {
    private static final int EXTRINSICS = 2;
    private static final int WORLD = 3;

    private final SGal3 extrinsics;
    private final @Nullable SGal3 world;
    private final Geodesic body;
    private final SGal3 pose;

    StampedSensor(List<?> values, double stamp, boolean ownWorld) {
        extrinsics = (SGal3) values.get(EXTRINSICS);
        world = ownWorld ? (SGal3) values.get(WORLD) : null;
        body = Geodesic.at((SGal3) values.get(0), (SGal3) values.get(1), stamp + extrinsics.time());
        pose = (world == null ? SGal3.IDENTITY : world.pose())
                .between(body.frame().pose())
                .compose(extrinsics.pose());
    }

    SGal3 pose() {
        return pose;
    }

    /** The block into which a factor writes its derivative by the pose, before it calls {@link #differentiate}. */
    static JacobianBlock byPose(List<JacobianBlock> jacobians) {
        return jacobians.get(EXTRINSICS);
    }

    void differentiate(List<JacobianBlock> jacobians) {
        JacobianBlock byPose = byPose(jacobians);
        if (world != null) {
            jacobians
                    .get(WORLD)
                    .set(byPose)
                    .times(SGal3Jacobian.betweenByFirst(pose))
                    .times(SGal3Jacobian.pose(world));
        }
        body.differentiateSensor(extrinsics, jacobians.get(0), jacobians.get(1), byPose);
    }
}
