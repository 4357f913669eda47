package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.calibration.Logs.CALIBRATOR;
import static org.sgal.calibration.Logs.assertFinds;
import static org.sgal.calibration.Logs.camera;
import static org.sgal.calibration.Logs.finding;
import static org.sgal.calibration.Logs.imu;
import static org.sgal.calibration.Logs.mocap;
import static org.sgal.calibration.Logs.number;
import static org.sgal.calibration.Logs.part;
import static org.sgal.calibration.Logs.rig;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.calibration.Calibration.Status;
import org.sgal.graph.Setting;
import org.sgal.io.PoseReading;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor.PoseErrors;
import org.sgal.solvers.Unobservable.Part;

/** Logs that cannot give the whole answer must say so. */
class CalibratorStatusTest {
    private static final Motion TUMBLING = Motion.tumbling(3);
    private static final SimulatedRig RIG = rig(TUMBLING);

    @Test
    void yawAloneHidesTheLeverArmAlongItsAxis() {
        SimulatedRig rig = rig(Motion.planar(1));
        Vector3 lever = rig.mounting().position();
        for (SensorLog reference : List.of(mocap(rig), imu(rig))) {
            Calibration result = CALIBRATOR.calibrate(reference, rig.camera(PoseErrors.of(0.001, 0.001)));
            assertFinds(
                    rig.timeOffset(),
                    SGal3.ofPose(rig.mounting().rotation(), Vector3.of(lever.x(), lever.y(), 0)),
                    result);
            assertEquals(1, result.unobservable().size(), result.toString());
            WeakDirection weak = result.unobservable().get(0);
            assertTrue(weak.hidden() && weak.part() == Part.POSITION);
            assertEquals(1, weak.direction().get(2), 1e-3);
            assertTrue(result.translationSigma().z() >= 0.99);
        }
    }

    @Test
    void slidingHidesTheWholeLeverArm() {
        SimulatedRig rig = rig(t -> SGal3.ofPosition(TUMBLING.pose(t).position()));
        Calibration result = CALIBRATOR.calibrate(mocap(rig), camera(rig));
        assertFinds(rig.timeOffset(), SGal3.ofRotation(rig.mounting().rotation()), result);
        assertEquals(List.of(Part.POSITION, Part.POSITION, Part.POSITION), parts(result));
    }

    @Test
    void aTurntableHidesTheRotationAboutItsAxis() {
        SimulatedRig rig = rig(t -> SGal3.ofRotation(
                SO3.exp(Vector3.of(0, 0, 2 * TUMBLING.pose(t).position().x()))));
        Calibration result = CALIBRATOR.calibrate(mocap(rig), camera(rig));
        assertEquals(rig.timeOffset(), result.timeOffset(), 1e-3);
        assertEquals(List.of(Part.POSITION, Part.POSITION, Part.POSITION, Part.ROTATION), parts(result));
        finding(CalibrationCode.UNOBSERVABLE, result);
        assertTrue(result.unobservable().getLast().hidden());
        assertEquals(1, result.unobservable().getLast().direction().get(2), 2e-5);
    }

    @Test
    void restAndSteadyMotionGiveNoEstimate() {
        Motion circling = t -> SGal3.ofPlanarPose(Math.sin(t), -Math.cos(t), t);
        for (SimulatedRig rig : List.of(rig(Motion.still()), rig(circling))) {
            for (SensorLog reference : List.of(mocap(rig), imu(rig))) {
                Calibration result = CALIBRATOR.calibrate(reference, camera(rig));
                assertEquals(Status.NO_MOTION, result.status(), result.toString());
                assertFalse(result.hasEstimate());
            }
        }
    }

    @Test
    void tinyLogsGiveNoEstimate() {
        finding(CalibrationCode.TOO_SHORT, CALIBRATOR.calibrate(mocap(RIG), part(camera(RIG), t -> t < 0.2, 0)));
        finding(CalibrationCode.TOO_SHORT, CALIBRATOR.calibrate(mocap(RIG), part(camera(RIG), t -> t < 1.5, 0)));
    }

    @Test
    void anAbsurdNumberIsNamed() {
        Trajectory camera = camera(RIG);
        SGal3 far = SGal3.ofPosition(Vector3.of(1e200, 0, 0));
        Calibration result =
                CALIBRATOR.calibrate(mocap(RIG), Logs.withPoses(camera, k -> k == 7 ? far : camera.pose(k)));
        assertEquals("sensor", finding(CalibrationCode.IMPOSSIBLE_VALUE, result).subject());
        assertEquals(8, number(CalibrationCode.IMPOSSIBLE_VALUE, "sample", result));
    }

    @Test
    void unrelatedRecordingsDoNotMatch() {
        Trajectory other = camera(rig(Motion.tumbling(4)));
        assertEquals(Status.NO_MATCH, CALIBRATOR.calibrate(mocap(RIG), other).status());
        assertEquals(Status.NO_MATCH, CALIBRATOR.calibrate(imu(RIG), other).status());
    }

    @Test
    void repeatingMotionNamesItsRivalsUntilTheOffsetIsBounded() {
        SimulatedRig rig = rig(Motion.periodic(1, 2));
        Calibration result = CALIBRATOR.calibrate(mocap(rig), camera(rig));
        assertEquals(Status.AMBIGUOUS_OFFSET, result.status());
        assertTrue(result.rivalOffsets().size() >= 2);
        result.rivalOffsets().forEach(rival -> assertEquals(0, Math.IEEEremainder(rival - rig.timeOffset(), 2), 0.01));
        assertFinds(
                rig.timeOffset(), rig.mounting(), CALIBRATOR.withMaxOffset(0.9).calibrate(mocap(rig), camera(rig)));
    }

    @Test
    void aPoorFitNamesTheReadingThatFits() {
        Trajectory camera = camera(RIG);
        Trajectory wFirst = Logs.withPoses(camera, k -> {
            double[] q = camera.pose(k).rotation().quaternion();
            return SGal3.ofPose(
                    SO3.ofQuaternion(q[3], q[0], q[1], q[2]), camera.pose(k).position());
        });
        assertPoor(reading(PoseReading.WXYZ, "sensor"), CALIBRATOR.calibrate(mocap(RIG), wFirst));
        assertPoor(reading(PoseReading.WXYZ, "reference"), CALIBRATOR.calibrate(wFirst, imu(RIG)));
        assertPoor(
                reading(PoseReading.XYZW_INVERSE, "sensor"),
                CALIBRATOR.calibrate(
                        mocap(RIG), Logs.withPoses(camera, k -> camera.pose(k).inverse())));
        assertPoor(
                reading(PoseReading.XYZW_CONJUGATED, "sensor"),
                CALIBRATOR.calibrate(
                        mocap(RIG), Logs.withPoses(camera, camera.readAs(PoseReading.XYZW_CONJUGATED)::pose)));
    }

    @Test
    void aPoorFitNamesAMissingScale() {
        assertPoor(
                Setting.of("Calibrator.withScale"),
                CALIBRATOR.calibrate(mocap(RIG), RIG.camera(new PoseErrors(0.002, 0.003, 0, 0.001))));
    }

    private static Setting reading(PoseReading reading, String log) {
        return Setting.of("LogOptions.withReading").to(reading).on(log);
    }

    private static void assertPoor(Setting remedy, Calibration result) {
        assertEquals(Status.POOR_FIT, result.status(), result.toString());
        assertTrue(
                result.findings().stream()
                        .anyMatch(finding -> finding.settings().contains(remedy)),
                result.toString());
    }

    private static List<Part> parts(Calibration result) {
        return result.unobservable().stream().map(WeakDirection::part).toList();
    }
}
