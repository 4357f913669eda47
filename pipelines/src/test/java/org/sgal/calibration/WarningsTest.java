package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.calibration.Logs.CALIBRATOR;
import static org.sgal.calibration.Logs.finding;
import static org.sgal.calibration.Logs.number;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sgal.calibration.Calibration.Status;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedLog;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor;

/** Faults of a log that a robust fit would pass over in silence. */
class WarningsTest {
    private static final SimulatedRig RIG = SimulatedRig.of(Motion.tumbling(3), 12, 3);
    private static final Trajectory MOCAP = Logs.mocap(RIG), CAMERA = Logs.camera(RIG);
    private static final ImuLog IMU = Logs.imu(RIG);

    @Test
    void aHeldOffsetIsQuestionedOnlyIfItIsWrong() {
        assertEquals(
                List.of(),
                CALIBRATOR.withOffset(RIG.timeOffset()).calibrate(MOCAP, CAMERA).warnings());
        assertEquals(
                -0.02,
                number(
                        CalibrationCode.HELD_OFFSET_DIFFERS,
                        "change",
                        CALIBRATOR.withOffset(RIG.timeOffset() + 0.02).calibrate(MOCAP, CAMERA)),
                0.005);
    }

    @Test
    void aResetWorldIsNamed() {
        int half = CAMERA.size() / 2;
        Trajectory reset = Logs.withPoses(
                CAMERA,
                k -> k < half
                        ? CAMERA.pose(k)
                        : CAMERA.pose(half).pose().between(CAMERA.pose(k).pose()));
        finding(CalibrationCode.LOGS_DISAGREE, CALIBRATOR.calibrate(MOCAP, reset));
    }

    @Test
    void repeatedPosesAreNamed() {
        assertEquals(
                "reference",
                finding(
                                CalibrationCode.REPEATED_POSES,
                                CALIBRATOR.calibrate(Logs.withPoses(MOCAP, k -> MOCAP.pose(k / 3 * 3)), CAMERA))
                        .subject());
    }

    @Test
    void missingGravityIsNamedAgainstAnotherImu() {
        ImuLog linear = withForces(k -> IMU.acceleration(k)
                .plus(RIG.motion().pose(k / 200.0).rotation().inverse().act(SimulatedSensor.GRAVITY)));
        assertEquals(
                List.of(Cause.MISSING_GRAVITY),
                CALIBRATOR.calibrate(linear, IMU).causes());
    }

    @Test
    void swappedAxesAreNotTakenForMissingGravityOrAGain() {
        ImuLog swapped = withForces(k -> Vector3.of(
                IMU.acceleration(k).z(),
                IMU.acceleration(k).x(),
                IMU.acceleration(k).y()));
        Calibration result = CALIBRATOR.calibrate(swapped, CAMERA);
        assertEquals(Status.POOR_FIT, result.status());
        assertEquals(List.of(), result.causes());
    }

    @Test
    void alignedLogsShareAWorldThoughTheReferenceHasNone() {
        List<Calibration> results = CALIBRATOR.calibrate(IMU, List.of(MOCAP, CAMERA));
        Trajectory fused = results.get(0).trajectory().orElseThrow();
        for (Calibration result : results) {
            Trajectory aligned = (Trajectory) result.aligned().orElseThrow();
            int middle = aligned.size() / 2;
            int nearest = IntStream.range(0, fused.size())
                    .boxed()
                    .min(Comparator.comparingLong(k -> Math.abs(fused.stampNanos(k) - aligned.stampNanos(middle))))
                    .orElseThrow();
            assertEquals(
                    0,
                    fused.pose(nearest)
                            .position()
                            .minus(aligned.pose(middle).position())
                            .norm(),
                    0.05);
        }
    }

    private static ImuLog withForces(IntFunction<Vector3> force) {
        return ImuLog.of(
                IntStream.range(0, IMU.size()).mapToLong(IMU::stampNanos).toArray(),
                IntStream.range(0, IMU.size()).mapToObj(IMU::angularRate).toList(),
                IntStream.range(0, IMU.size()).mapToObj(force).toList());
    }

    @Test
    void aSaturatedAccelerometerIsNamed() {
        ImuLog clipped = withForces(k -> Vector3.fromArray(
                Arrays.stream(IMU.acceleration(k).toArray())
                        .map(a -> Math.max(-9, Math.min(9, a)))
                        .toArray(),
                0));
        assertEquals(9, number(CalibrationCode.SATURATION, "range", CALIBRATOR.calibrate(clipped, CAMERA)));
    }

    @Test
    void aLeapOfTheClockIsNotTakenForARepeatingMotion() {
        SimulatedRig rig = SimulatedRig.of(RIG.motion(), 24, 3);
        SensorLog leaping = SimulatedLog.of(Logs.camera(rig), rig.mounting(), 0)
                .withClockStep(12, -1000)
                .log();
        finding(CalibrationCode.AMBIGUOUS_CLOCK_STEP, CALIBRATOR.calibrate(Logs.mocap(rig), leaping));
    }

    @Test
    void aSharedGyroBiasPassesNeitherForAHeightNorForAYaw() {
        SimulatedRig rig = SimulatedRig.of(Motion.planar(3), 20, 3);
        Vector3 bias = SimulatedRig.GYRO_BIAS;
        ImuLog second = new SimulatedSensor(SGal3.ofPosition(Vector3.of(0.3, 0.2, 0.4)), 100, 0, 20, 0)
                .imu(rig.motion(), SimulatedRig.IMU_NOISE, bias, Vector3.ZERO, 9);
        Calibration result = CALIBRATOR.calibrate(Logs.imu(rig), second);
        assertEquals(1, result.translationSigma().z(), 0.01, result.toString());
        assertEquals(0.3, result.mounting().position().x(), 0.02);
        assertEquals(0, result.mounting().rotation().log().z(), Math.toRadians(0.1));
    }

    @Test
    void theFusedTrajectoryDoesNotFollowAFrozenLog() {
        Trajectory frozen = Logs.withPoses(MOCAP, k -> MOCAP.pose(k > 500 && k < 750 ? 500 : k));
        Calibration result = CALIBRATOR.calibrate(frozen, CAMERA);
        Logs.assertFinds(RIG.timeOffset(), RIG.mounting(), result);
        Trajectory fused = result.trajectory().orElseThrow();
        for (int k = 0; k < fused.size(); k++) {
            int nearest = (int) Math.round((fused.stampNanos(k) - MOCAP.stampNanos(0)) / 1e7);
            assertEquals(
                    0,
                    fused.pose(k)
                            .position()
                            .minus(MOCAP.pose(nearest).position())
                            .norm(),
                    0.02);
        }
    }
}
