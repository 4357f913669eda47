package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.calibration.Logs.CALIBRATOR;
import static org.sgal.calibration.Logs.number;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedLog;
import org.sgal.simulation.SimulatedRig;

/** Clocks and mountings that change in the middle of a log. */
class ChangingRigTest {
    private static final SimulatedRig RIG = SimulatedRig.of(Motion.tumbling(1), 24, 1);
    private static final Trajectory MOCAP = Logs.mocap(RIG), CAMERA = Logs.camera(RIG);

    @ParameterizedTest
    @ValueSource(doubles = {-1.5, -3})
    void aStepIsFoundThoughItsPartHasNoPeakInTheWholeLogs(double size) {
        SensorLog leaping = SimulatedLog.of(CAMERA, RIG.mounting(), 0)
                .withClockStep(15, size)
                .log();
        List<ClockEstimate.Step> steps =
                CALIBRATOR.calibrate(MOCAP, leaping).clock().steps();
        assertEquals(1, steps.size());
        assertEquals(size, steps.get(0).size(), 2e-3);
    }

    @Test
    void aSlipIsNamedWhetherItTurnsOrShifts() {
        for (SGal3 slip :
                List.of(SGal3.ofRotation(SO3.exp(Vector3.of(0, 0.03, 0))), SGal3.ofPosition(Vector3.of(0.03, 0, 0)))) {
            Trajectory slipped = Logs.withPoses(
                    CAMERA,
                    k -> k < CAMERA.size() / 2 ? CAMERA.pose(k) : CAMERA.pose(k).compose(slip));
            assertEquals(
                    12, number(CalibrationCode.EXTRINSICS_CHANGE, "time", CALIBRATOR.calibrate(MOCAP, slipped)), 2);
        }
    }
}
