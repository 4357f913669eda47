package org.sgal.calibration.internal.pairwise;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.io.SensorLog;
import org.sgal.lie.SGal3;
import org.sgal.simulation.SimulatedLog;
import org.sgal.simulation.SimulatedSensor.PoseErrors;

class SensorErrorsTest {
    private static Pair corrected(SensorLog reference, SensorLog sensor) {
        return SensorErrors.correct(Pairs.aligned(reference, sensor), _ -> false)
                .pair();
    }

    @Test
    void idealSensorsAreLeftAsTheyAre() {
        for (SensorLog reference : List.of(Pairs.IMU, Pairs.MOCAP)) {
            Alignment alignment = Pairs.aligned(reference, Pairs.CAMERA);
            assertTrue(alignment.equals(SensorErrors.correct(alignment, _ -> false)));
        }
    }

    @Test
    void anImusScaleFactorsAreNotTakenForTheCamerasScale() {
        Pair pair = corrected(
                SimulatedLog.of(Pairs.IMU, SGal3.IDENTITY, 0)
                        .withImuScale(1.02, 0.96)
                        .log(),
                Pairs.CAMERA);
        assertArrayEquals(
                Inertial.UNIT_SCALE.times(1 / 1.02).toArray(),
                pair.imu().imu().gyroScale().toArray(),
                0.004);
        assertArrayEquals(
                Inertial.UNIT_SCALE.times(1 / 0.96).toArray(),
                pair.imu().imu().accelScale().toArray(),
                0.006);
        assertFalse(pair.scaled());
    }

    @Test
    void aScaleErrorIsFoundButNotInALogThatOnlyDrifts() {
        assertTrue(corrected(Pairs.MOCAP, Pairs.RIG.camera(new PoseErrors(0.002, 0.003, 0, 1.02)))
                .scaled());
        assertFalse(corrected(Pairs.IMU, Pairs.RIG.camera(new PoseErrors(0.002, 0.003, 0.03, 1)))
                .scaled());
    }
}
