package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.calibration.Logs.CALIBRATOR;
import static org.sgal.calibration.Logs.assertFinds;
import static org.sgal.calibration.Logs.finding;
import static org.sgal.calibration.Logs.number;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sgal.io.ImuLog;
import org.sgal.io.PositionLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SensorKind;
import org.sgal.simulation.SimulatedLog;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor;
import org.sgal.simulation.SimulatedSensor.PoseErrors;

/** What is wrong with a sensor is found, and stays out of its mounting. */
class FaultySensorsTest {
    private static final SimulatedRig RIG = SimulatedRig.of(Motion.tumbling(6), 15, 6);
    private static final Trajectory MOCAP = Logs.mocap(RIG), CAMERA = Logs.camera(RIG);

    @Test
    void distancesThatAreTooLongAreReported() {
        Calibration result = CALIBRATOR.calibrate(
                MOCAP,
                Logs.withPoses(
                        CAMERA,
                        k -> SGal3.ofPose(
                                CAMERA.pose(k).rotation(),
                                CAMERA.pose(k).position().times(1.02))));
        assertFinds(RIG.timeOffset(), RIG.mounting(), result);
        assertEquals(1 / 1.02, result.scale(), 2e-3);
    }

    @Test
    void wrongRangesOfAnImuAreNamedAndAllowedFor() {
        Calibration result = CALIBRATOR.calibrate(
                SimulatedLog.of(Logs.imu(RIG), SGal3.IDENTITY, 0)
                        .withImuScale(2, 1.2)
                        .log(),
                CAMERA);
        assertFinds(RIG.timeOffset(), RIG.mounting(), result);
        assertEquals(List.of(Cause.GYROSCOPE_SCALE, Cause.ACCELEROMETER_SCALE), result.causes());
    }

    @Test
    void anOrientationThatIsNeverFilledInIsLeftOut() {
        Calibration result = CALIBRATOR.calibrate(
                MOCAP,
                Logs.withPoses(CAMERA, k -> SGal3.ofPosition(CAMERA.pose(k).position())));
        assertFinds(RIG.timeOffset(), SGal3.ofPosition(RIG.mounting().position()), result);
        finding(CalibrationCode.CONSTANT_ORIENTATION, result);
    }

    @Test
    void skiddingWheelsAreBlamedAndTheGyroscopeIsNot() {
        SimulatedRig rig = SimulatedRig.of(Motion.planar(2), 15, 2);
        ImuLog imu = Logs.imu(rig);
        long[] stamps = IntStream.range(0, 300)
                .mapToLong(k -> imu.stampNanos(0) + k * 50_000_000L)
                .toArray();
        List<SGal3> poses = new ArrayList<>(List.of(SGal3.IDENTITY));
        for (int k = 1; k < stamps.length; k++) {
            SGal3Tangent step = rig.motion()
                    .pose(k * 0.05)
                    .pose()
                    .minus(rig.motion().pose((k - 1) * 0.05).pose());
            poses.add(poses.get(k - 1)
                    .plus(SGal3Tangent.of(step.rho(), Vector3.ZERO, step.phi().times(1.25), 0)));
        }
        Calibration result = CALIBRATOR.calibrate(imu, Trajectory.of(stamps, poses));
        assertFinds(0, SGal3.IDENTITY, result);
        assertEquals(List.of(Cause.TURNING_SCALE), result.causes());
        assertEquals(1.25, 1 / number(CalibrationCode.TURNING_SCALE, "factor", result), 0.005);
    }

    @Test
    void fixesTooNoisyForShortMotionsMatchOverLongOnes() {
        Motion tumbling = Motion.tumbling(6);
        Motion slow = t -> SGal3.ofPose(
                tumbling.pose(t / 20).rotation(),
                tumbling.pose(t / 20).position().times(20));
        Trajectory poses =
                new SimulatedSensor(SGal3.IDENTITY, 2, 0, 300, 0).trajectory(slow, PoseErrors.of(1e-3, 1e-3), 1);
        Trajectory noisy = new SimulatedSensor(SGal3.IDENTITY, 1, 0, 300, -3_000_000_000L)
                .trajectory(slow, PoseErrors.of(0.5, 0), 2);
        Calibration result = CALIBRATOR.calibrate(
                poses,
                PositionLog.of(
                        IntStream.range(0, noisy.size())
                                .mapToLong(noisy::stampNanos)
                                .toArray(),
                        IntStream.range(0, noisy.size())
                                .mapToObj(k -> noisy.pose(k).position())
                                .toList()));
        assertEquals(Calibration.Status.CONVERGED, result.status(), result.toString());
        assertTrue(result.timeOffsetSigma() < 0.3, result.toString());
        assertEquals(3, result.timeOffset(), 3 * result.timeOffsetSigma());
    }

    @Test
    void twoImusAloneGiveTheLeverArm() {
        SimulatedLog second = RIG.sensor(SensorKind.IMU, 1);
        Calibration result = CALIBRATOR.calibrate(Logs.imu(RIG), second.log());
        assertFinds(second.timeOffsetAt(second.log().stampNanos(0)), second.mounting(), result);
        assertEquals(Vector3.of(1, 1, 1), result.imu().orElseThrow().accelScale());
    }
}
