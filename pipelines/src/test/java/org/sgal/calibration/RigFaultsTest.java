package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.calibration.Logs.CALIBRATOR;
import static org.sgal.calibration.Logs.assertFinds;
import static org.sgal.calibration.Logs.number;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sgal.calibration.Calibration.Status;
import org.sgal.graph.Finding;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor.PoseErrors;

/** Faults of real rigs that a rigid model lacks. Each must be named, and corrected or called doubtful. */
class RigFaultsTest {
    private static final SimulatedRig RIG = SimulatedRig.of(Motion.tumbling(11), 20, 11);
    private static final ImuLog IMU = Logs.imu(RIG);
    private static final Trajectory CAMERA = Logs.camera(RIG);

    private static ImuLog imu(IntFunction<Vector3> rate, IntFunction<Vector3> force) {
        return ImuLog.of(
                IntStream.range(0, IMU.size()).mapToLong(IMU::stampNanos).toArray(),
                IntStream.range(0, IMU.size()).mapToObj(rate).toList(),
                IntStream.range(0, IMU.size()).mapToObj(force).toList());
    }

    private static List<Finding.Code> codes(Calibration result) {
        return result.findings().stream().map(Finding::code).toList();
    }

    @Test
    void aDelayThatGrowsAndRecoversIsAnError() {
        long[] stamps = IntStream.range(0, CAMERA.size())
                .mapToLong(k -> CAMERA.stampNanos(k) + Math.round(3e8 * Math.max(0, 1 - Math.abs(k / 20.0 - 12) / 4)))
                .toArray();
        Calibration result = CALIBRATOR.calibrate(
                IMU,
                Trajectory.of(
                        stamps,
                        IntStream.range(0, CAMERA.size()).mapToObj(CAMERA::pose).toList()));
        assertEquals(Status.POOR_FIT, result.status(), result.toString());
        assertEquals(
                12,
                (number(CalibrationCode.OFFSET_VARIES, "from", result)
                                + number(CalibrationCode.OFFSET_VARIES, "to", result))
                        / 2,
                2);
    }

    @Test
    void aLateAccelerometerIsEstimated() {
        Calibration result =
                CALIBRATOR.calibrate(imu(IMU::angularRate, k -> IMU.acceleration(Math.max(0, k - 2))), CAMERA);
        assertFinds(RIG.timeOffset(), RIG.mounting(), result);
        assertEquals(0.01, number(CalibrationCode.INTERNAL_DELAY, "delay", result), 0.002);
    }

    @Test
    void latePositionsAreEstimated() {
        Trajectory late = Logs.withPoses(
                CAMERA,
                k -> SGal3.ofPose(
                        CAMERA.pose(k).rotation(),
                        CAMERA.pose(k)
                                .position()
                                .times(0.6)
                                .plus(CAMERA.pose(Math.max(0, k - 1)).position().times(0.4))));
        Calibration result = CALIBRATOR.calibrate(Logs.mocap(RIG), late);
        assertFinds(RIG.timeOffset(), RIG.mounting(), result);
        assertEquals(0.02, number(CalibrationCode.INTERNAL_DELAY, "delay", result), 0.002);
    }

    @Test
    void aSaturatedGyroscopeIsNotRescaled() {
        double[] sizes = IntStream.range(0, IMU.size())
                .boxed()
                .flatMapToDouble(k -> Arrays.stream(IMU.angularRate(k).toArray()))
                .map(Math::abs)
                .sorted()
                .toArray();
        double limit = sizes[sizes.length * 9 / 10];
        Calibration result = CALIBRATOR.calibrate(
                imu(
                        k -> Vector3.fromArray(
                                Arrays.stream(IMU.angularRate(k).toArray())
                                        .map(w -> Math.clamp(w, -limit, limit))
                                        .toArray(),
                                0),
                        IMU::acceleration),
                CAMERA);
        assertEquals(limit, number(CalibrationCode.SATURATION, "range", result));
        assertEquals(List.of(), result.causes());
        assertEquals(Vector3.of(1, 1, 1), result.imu().orElseThrow().gyroScale());
    }

    @Test
    void anAccelerometerOfZerosLeavesTheGyroscope() {
        Calibration result = CALIBRATOR.calibrate(imu(IMU::angularRate, _ -> Vector3.ZERO), CAMERA);
        assertFinds(RIG.timeOffset(), SGal3.ofRotation(RIG.mounting().rotation()), result);
        assertEquals(List.of(CalibrationCode.UNOBSERVABLE, CalibrationCode.CONSTANT_ACCELERATION), codes(result));
    }

    @Test
    void skewedAxesWidenTheSigmasAndAreNamed() {
        SimulatedRig rig = SimulatedRig.of(RIG.motion(), 60, 11);
        ImuLog imu = Logs.imu(rig);
        GyroscopeLog skewed = GyroscopeLog.of(
                IntStream.range(0, imu.size()).mapToLong(imu::stampNanos).toArray(),
                IntStream.range(0, imu.size())
                        .mapToObj(imu::angularRate)
                        .map(rate -> rate.plus(Vector3.of(0.03 * rate.y(), 0, 0)))
                        .toList());
        Calibration result = CALIBRATOR.calibrate(skewed, Logs.camera(rig));
        assertTrue(number(CalibrationCode.SYSTEMATIC_ERROR, "factor", result) > 1.5, result.toString());
        double error = result.mounting()
                .compose(RIG.mounting().inverse())
                .rotation()
                .log()
                .z();
        assertEquals(0, error, 3 * result.rotationSigma().z());
    }

    @Test
    void aHeldOffsetAndNoKnownDirectionAreNotASuccess() {
        SimulatedRig rig = SimulatedRig.of(
                t -> SGal3.ofRotation(
                        SO3.exp(RIG.motion().pose(t).rotation().log().times(0.05))),
                6,
                11);
        Calibration result = CALIBRATOR
                .withOffset(rig.timeOffset())
                .calibrate(Logs.mocap(rig), rig.camera(PoseErrors.of(0.1, 0.01)));
        assertNotEquals(Status.CONVERGED, result.status(), result.toString());
    }

    @Test
    void unrelatedStationsMatchNoMotion() {
        Random random = new Random(3);
        Supplier<Vector3> normal =
                () -> Vector3.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
        for (int trial = 0; trial < 4; trial++) {
            Trajectory stations = Trajectory.of(
                    LongStream.range(0, 20).map(k -> k * 1_000_000_000L).toArray(),
                    Stream.generate(() -> SGal3.ofPose(
                                    SO3.exp(normal.get().times(0.35)),
                                    normal.get().times(0.08)))
                            .limit(20)
                            .toList());
            Calibration result = CALIBRATOR.calibrate(CAMERA, stations);
            assertNotEquals(Status.CONVERGED, result.status(), result.toString());
        }
    }
}
