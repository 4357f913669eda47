package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.calibration.Logs.CALIBRATOR;
import static org.sgal.calibration.Logs.assertFinds;
import static org.sgal.calibration.Logs.finding;
import static org.sgal.calibration.Logs.part;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.factors.StampedMotion;
import org.sgal.factors.StampedPose;
import org.sgal.graph.Role;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor.PoseErrors;
import org.sgal.testing.Samples;

class TrajectoryPairTest {
    private static final SimulatedRig RIG = Logs.rig(Motion.tumbling(1));
    private static final Trajectory MOCAP = Logs.mocap(RIG), CAMERA = Logs.camera(RIG);
    private static final Calibration PLAIN = CALIBRATOR.calibrate(MOCAP, CAMERA);

    @Test
    void findsTheTruthWithinItsSigmas() {
        assertFinds(RIG.timeOffset(), RIG.mounting(), PLAIN);
        assertEquals(List.of(), PLAIN.warnings());
        assertEquals(RIG.timeOffset(), PLAIN.timeOffset(), 3 * PLAIN.timeOffsetSigma());
        assertTrue(PLAIN.timeOffsetSigma() < 3e-4);
        assertInstanceOf(
                StampedPose.class, PLAIN.graph().graph().factors().get(0).residual());
    }

    @Test
    void theGraphDeclaresItsRoles() {
        Values values = Calibrator.jointGraph(List.of(PLAIN)).values();
        assertEquals(Role.LANDMARK, values.role(Symbol.of('w', SGal3.GROUP).at(0)));
        assertEquals(Role.EXTRINSICS, values.role(Symbol.of('m', SGal3.GROUP).at(0)));
    }

    @Test
    void swappingTheLogsInvertsTheResult() {
        Calibration swapped = CALIBRATOR.calibrate(CAMERA, MOCAP);
        assertEquals(-PLAIN.timeOffset(), swapped.timeOffset(), 1e-6);
        Samples.assertClose(PLAIN.mounting().inverse(), swapped.mounting(), 1e-6);
    }

    @Test
    void clocksMayBeAnEpochApartWithPartialOverlap() {
        long epoch = 1_700_000_000_000_000_000L;
        Calibration result = CALIBRATOR.calibrate(part(MOCAP, t -> t < 15.4, -epoch), part(CAMERA, t -> t > 4.6, 0));
        assertFinds(RIG.timeOffset() - 1.7e9, RIG.mounting(), result);
    }

    @Test
    void nothingIsInterpolatedAcrossAGap() {
        Calibration result =
                CALIBRATOR.calibrate(part(MOCAP, t -> t < 4 || t > 7, 0), part(CAMERA, t -> t < 12 || t > 15, 0));
        assertFinds(RIG.timeOffset(), RIG.mounting(), result);
        assertEquals(
                List.of("reference 1", "sensor 1"),
                result.findings().stream()
                        .filter(finding -> finding.code() == CalibrationCode.GAPS)
                        .map(finding ->
                                finding.subject() + " " + finding.numbers().get("count"))
                        .toList());
        assertTrue(result.evidence().rotationResiduals().stream().noneMatch(p -> p.seconds() > 4 && p.seconds() < 7));
    }

    @Test
    void driftingOdometryIsFittedByItsMotions() {
        Calibration result = CALIBRATOR.calibrate(MOCAP, RIG.camera(new PoseErrors(0.001, 0.001, 0.004, 1)));
        assertFinds(RIG.timeOffset(), RIG.mounting(), result);
        assertTrue(result.graph().graph().factors().stream().anyMatch(f -> f.residual() instanceof StampedMotion));
    }

    @Test
    void findsTheScaleOfEitherLog() {
        Calibration sparse = CALIBRATOR.withScale().calibrate(MOCAP, RIG.camera(new PoseErrors(0.002, 0.003, 0, 40)));
        assertFinds(RIG.timeOffset(), RIG.mounting(), sparse);
        assertEquals(40, sparse.scale(), 0.1);
        Calibration dense = CALIBRATOR.withScale().calibrate(CAMERA, RIG.mocap(new PoseErrors(5e-4, 1e-3, 0, 0.02)));
        assertFinds(-RIG.timeOffset(), RIG.mounting().inverse(), dense);
        assertEquals(0.02, dense.scale(), 5e-5);
    }

    @Test
    void wildPosesAndMapCoordinatesDoNoHarm() {
        Random random = new Random(2);
        SGal3 map = SGal3.ofPosition(Vector3.of(458_000, 5_429_000, 160));
        Trajectory mocap = Logs.withPoses(
                MOCAP, k -> map.compose(MOCAP.pose(k)).plus(Samples.tangent(random, k % 97 == 50 ? 0.3 : 0)));
        Trajectory camera =
                Logs.withPoses(CAMERA, k -> CAMERA.pose(k).plus(Samples.tangent(random, k % 20 == 9 ? 0.5 : 0)));
        Calibration result = CALIBRATOR.calibrate(mocap, camera);
        assertFinds(RIG.timeOffset(), RIG.mounting(), result);
        assertEquals(
                "reference", finding(CalibrationCode.SPIKES_DROPPED, result).subject());
    }

    @Test
    void exactLogsGiveAnExactResult() {
        PoseErrors none = PoseErrors.of(0, 0);
        Calibration result = CALIBRATOR.calibrate(RIG.mocap(none), RIG.camera(none));
        assertEquals(Calibration.Status.CONVERGED, result.status());
        assertEquals(RIG.timeOffset(), result.timeOffset(), 1e-6);
        Samples.assertClose(RIG.mounting(), result.mounting(), 1e-5);
    }

    @Test
    void unitsAndOrderOfStampsDoNotMatter(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("camera.tum");
        CAMERA.write(file);
        List<String> rows = new ArrayList<>();
        for (String row : Files.readAllLines(file)) {
            if (!row.startsWith("#")) {
                String[] fields = row.split(" ", 2);
                rows.add(new BigDecimal(fields[0]).movePointRight(3).toPlainString() + "e3 " + fields[1]);
            }
        }
        rows.add(rows.get(40));
        Collections.swap(rows, 10, 200);
        SensorLog untidy = SensorLog.read(Files.write(file, rows));
        assertTrue(!untidy.warnings().isEmpty());
        assertEquals(PLAIN.timeOffset(), CALIBRATOR.calibrate(MOCAP, untidy).timeOffset(), 1e-9);
    }

    @Test
    void theEvidenceLinesUp() {
        Evidence evidence = PLAIN.evidence();
        Evidence.Point peak = evidence.correlation().stream()
                .filter(point -> point.value() > 0 && Math.abs(point.seconds()) < 10)
                .reduce((a, b) -> a.value() > b.value() ? a : b)
                .orElseThrow();
        assertEquals(RIG.timeOffset(), peak.seconds(), 0.02);
        Evidence.Point seen = evidence.sensorSpeed().get(300);
        Evidence.Point same = evidence.referenceSpeed().stream()
                .filter(point -> point.seconds() >= seen.seconds() + evidence.alignment())
                .findFirst()
                .orElseThrow();
        assertEquals(same.value(), seen.value(), 0.08);
    }
}
