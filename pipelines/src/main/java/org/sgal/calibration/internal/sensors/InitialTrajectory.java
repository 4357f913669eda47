package org.sgal.calibration.internal.sensors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** The body's first trajectory, from the logs themselves. */
final class InitialTrajectory {

    private final Rig rig;
    private final Body body;
    /** The log that gave each frame. */
    private final @Nullable WorldSensor[] sources;

    private InitialTrajectory(Rig rig, Body body) {
        this.rig = rig;
        this.body = body;
        sources = new WorldSensor[body.size()];
    }

    /** Sets the body's frames. Each log gives those that the logs before it do not reach. */
    static void lay(Rig rig, Body body, List<WorldSensor> logs) {
        InitialTrajectory path = new InitialTrajectory(rig, body);
        logs.stream().filter(log -> log.turns() || log.isPrimary()).forEach(path::extend);
        rig.bodyImu().ifPresent(path::addVelocities);
    }

    private void extend(WorldSensor log) {
        @Nullable SGal3[] poses = new SGal3[body.size()];
        Arrays.setAll(poses, k -> sources[k] == null || !log.isPrimary() ? log.poseAt(body.time(k)) : null);
        if (log.isPrimary()) {
            for (WorldSensor.Sample sample : log.samples(body)) {
                int knot = body.times().nearest(sample.time());
                poses[knot] = Math.abs(body.time(knot) - sample.time()) < Body.ON_KNOT ? sample.pose() : poses[knot];
            }
        }
        SGal3 back = log.placement().pose().inverse(), world = null;
        List<Integer> early = new ArrayList<>();
        for (int k = 0; k < poses.length; k++) {
            SGal3 pose = poses[k];
            if (pose == null) continue;
            SGal3 own = log.metric(pose).compose(back);
            if (sources[k] != null) {
                world = body.frame(k).pose().compose(own.inverse());
                move(early, world);
                early.clear();
            } else {
                sources[k] = log;
                body.set(k, world == null ? own : world.compose(own), Vector3.ZERO);
                if (world == null) early.add(k);
            }
        }
        if (!log.isPrimary() && !early.isEmpty() && rig.bodyImu().isPresent()) {
            InertialSensor imu = rig.bodyImu().get();
            // The log meets no other, so only gravity relates their worlds.
            DMatrixRMaj ups = new DMatrixRMaj(3, 3);
            Algebra.addOuter(
                    ups,
                    0,
                    1,
                    imu.up(body, k -> sources[k] != null && !log.equals(sources[k])),
                    imu.up(body, k -> log.equals(sources[k])));
            move(early, SGal3.ofRotation(Algebra.aligning(ups)));
        }
    }

    private void move(List<Integer> knots, SGal3 world) {
        knots.forEach(k -> body.set(k, world.compose(body.frame(k).pose()), Vector3.ZERO));
    }

    /** An accelerometer needs them. Where no log gives positions, each run falls freely from rest. */
    private void addVelocities(InertialSensor imu) {
        for (int k = 0; k < body.size(); k++) {
            if (!rig.isDeadReckoned()) {
                body.set(k, body.frame(k), imu.moves() ? body.velocity(k) : Vector3.ZERO);
            } else if (imu.measures(body, k)) {
                SGal3 next =
                        body.frame(k).compose(imu.integrate(body, k).motion().increment());
                SO3 attitude = (sources[k + 1] == null ? next : body.frame(k + 1)).rotation();
                body.set(k + 1, SGal3.ofPose(attitude, next.position()), next.velocity());
            }
        }
    }
}
