package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.sgal.calibration.Logs.CALIBRATOR;

import org.junit.jupiter.api.Test;
import org.sgal.lie.SGal3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor;
import org.sgal.simulation.SimulatedSensor.PoseErrors;

/** Logs in metres on which a free scale would go astray. */
class FalseScaleTest {
    private static final Motion TUMBLING = Motion.tumbling(2);
    private static final SimulatedRig GIMBAL =
            SimulatedRig.of(t -> SGal3.ofRotation(TUMBLING.pose(t).rotation()), 12, 2);

    @Test
    void onAGimbalTheLeverIsFoundInMetres() {
        Logs.assertFinds(
                GIMBAL.timeOffset(), GIMBAL.mounting(), CALIBRATOR.calibrate(Logs.mocap(GIMBAL), Logs.camera(GIMBAL)));
    }

    @Test
    void onAGimbalAnUnknownUnitHidesTheLever() {
        Calibration result = CALIBRATOR.withScale().calibrate(Logs.mocap(GIMBAL), Logs.camera(GIMBAL));
        assertEquals(1, result.translationSigma().x(), 0.01, result.toString());
    }

    @Test
    void resamplingASlowLogGivesNoScale() {
        PoseErrors errors = PoseErrors.of(1e-3, 1e-3);
        Calibration result = CALIBRATOR.calibrate(
                new SimulatedSensor(SGal3.IDENTITY, 4, 0, 60, 0).trajectory(TUMBLING, errors, 1),
                new SimulatedSensor(GIMBAL.mounting(), 4, 0.1, 60, 0).trajectory(TUMBLING, errors, 2));
        Logs.assertFinds(0, GIMBAL.mounting(), result);
        assertFalse(result.hasScale(), result.toString());
    }
}
