package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;

class CancellationTest {
    @AfterEach
    void clearTheInterrupt() {
        Thread.interrupted();
    }

    @ParameterizedTest
    @ValueSource(strings = {"correlating", "solving", "estimating sigmas"})
    void anInterruptCancelsThisSensorAndTheRest(String interruptedStep) {
        SimulatedRig rig = Logs.rig(Motion.tumbling(5));
        List<Calibration> results = Logs.CALIBRATOR
                .withProgress(step -> {
                    if (step.equals(interruptedStep)) Thread.currentThread().interrupt();
                })
                .calibrate(Logs.mocap(rig), List.of(Logs.camera(rig), Logs.imu(rig)));
        assertTrue(Thread.currentThread().isInterrupted());
        assertEquals(2, results.size());
        for (Calibration result : results) {
            assertEquals(Calibration.Status.NOT_CONVERGED, result.status());
            assertFalse(result.hasEstimate());
            assertEquals(1, result.warnings().size(), result.toString());
            Logs.finding(CalibrationCode.CANCELLED, result);
        }
    }
}
