package org.sgal.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

class SimulatedLogTest {
    private static final SimulatedRig RIG = SimulatedRig.of(Motion.tumbling(3), 4, 3);
    private static final SimulatedRig ROVER = SimulatedRig.of(Motion.planar(3), 4, 3);
    private static final long START = RIG.mocap(SimulatedRig.MOCAP_ERRORS).stampNanos(0);

    /** Distances and angles between two samples do not depend on the log's world, so the motion itself checks them. */
    @ParameterizedTest
    @EnumSource(SensorKind.class)
    void samplesAreTheMotionAtTheirTrueTimes(SensorKind kind) {
        SimulatedRig rig = kind == SensorKind.PLANAR ? ROVER : RIG;
        SimulatedLog sensor = rig.sensor(kind, 1, 0).withClockDrift(0.004).withClockStep(2, 0.3);
        SensorLog log = sensor.log();
        int last = log.size() - 1;
        SGal3 moved = pose(rig, sensor, 0, 0).between(pose(rig, sensor, last, 0));
        if (log instanceof Trajectory poses) {
            assertEquals(kind == SensorKind.PLANAR, poses.isPlanar());
            SGal3 error = poses.pose(0).between(poses.pose(last)).between(moved);
            assertEquals(0, error.position().norm() + error.rotation().log().norm(), 1e-7);
        } else if (log instanceof PositionLog places) {
            assertEquals(kind == SensorKind.GPS, places.origin().isPresent());
            assertEquals(
                    moved.position().norm(),
                    places.position(last).minus(places.position(0)).norm(),
                    1e-7);
        } else if (log instanceof OrientationLog turns) {
            SO3 turned = turns.orientation(0).inverse().compose(turns.orientation(last));
            assertEquals(0, turned.log().minus(moved.rotation().log()).norm(), 1e-7);
        } else {
            IntFunction<Vector3> read =
                    log instanceof ImuLog imu ? imu::angularRate : ((GyroscopeLog) log)::angularRate;
            IntFunction<Vector3> bias = k -> read.apply(k)
                    .minus(pose(rig, sensor, k, -1e-4)
                            .between(pose(rig, sensor, k, 1e-4))
                            .rotation()
                            .log()
                            .times(1 / 2e-4));
            assertEquals(0, bias.apply(last).minus(bias.apply(0)).norm(), 1e-5);
        }
    }

    @Test
    void theOffsetDriftsAboutTheMiddleAndSteps() {
        SimulatedLog even = RIG.sensor(SensorKind.IMU, 1);
        long first = even.log().stampNanos(0);
        double offset = even.timeOffsetAt(first);
        SimulatedLog drifting = even.withClockDrift(1e-3), stepping = even.withClockStep(3, -0.1);
        assertEquals(offset, drifting.timeOffsetAt(first + 2_000_000_000L), 1e-5);
        assertEquals(offset + 1e-3, drifting.timeOffsetAt(first + 3_000_000_000L), 1e-5);
        assertEquals(offset, stepping.timeOffsetAt(first + 2_990_000_000L), 1e-9);
        assertEquals(offset - 0.1, stepping.timeOffsetAt(first + 3_110_000_000L), 1e-9);
        assertEquals(even.log().size(), stepping.log().size());
        assertThrows(IllegalArgumentException.class, () -> even.withClockStep(5, 0.1));
    }

    @Test
    void scalesChangeOnlyTheirOwnReadings() {
        SimulatedLog imu = RIG.sensor(SensorKind.IMU, 1), poses = RIG.sensor(SensorKind.POSES, 2);
        ImuLog plain = (ImuLog) imu.log(),
                scaled = (ImuLog) imu.withScale(3).withImuScale(0.5, -1).log();
        assertEquals(plain.angularRate(9).times(0.5), scaled.angularRate(9));
        assertEquals(plain.acceleration(9).times(-1), scaled.acceleration(9));
        assertEquals(
                ((Trajectory) poses.log()).pose(9).position().times(0.5),
                ((Trajectory) poses.withScale(2).withImuScale(3, 3).log())
                        .pose(9)
                        .position());
        assertTrue(imu.mounting().between(poses.mounting()).position().norm() > 0.01);
    }

    private static SGal3 pose(SimulatedRig rig, SimulatedLog sensor, int index, double later) {
        long stamp = sensor.log().stampNanos(index);
        return rig.motion()
                .pose((stamp - START) / 1e9 + sensor.timeOffsetAt(stamp) + later)
                .compose(sensor.mounting());
    }
}
