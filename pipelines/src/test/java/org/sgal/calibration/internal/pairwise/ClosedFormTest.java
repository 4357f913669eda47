package org.sgal.calibration.internal.pairwise;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.SensorLog;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;

class ClosedFormTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void findsTheRotationAboutTheOnlyAxisOfTurningFromTheMoves(int seed) {
        SimulatedRig rig = SimulatedRig.of(Motion.planar(seed), 20, seed);
        for (SensorLog reference : List.of(rig.mocap(SimulatedRig.MOCAP_ERRORS), rig.imu(SimulatedRig.IMU_NOISE))) {
            PairEstimate x = Pairs.aligned(
                            Pairs.of(reference, rig.camera(SimulatedRig.CAMERA_ERRORS)), rig.timeOffset())
                    .estimate();
            assertEquals(0, x.rotation().between(rig.mounting().rotation()).angle(), 0.02);
        }
    }

    @Test
    void findsTheLeverArmTheBiasesAndGravity() {
        PairEstimate x = Pairs.aligned(Pairs.IMU, Pairs.CAMERA).estimate();
        assertEquals(0, x.translation().minus(Pairs.RIG.mounting().position()).norm(), 0.01);
        assertEquals(0, x.gyroBias().minus(SimulatedRig.GYRO_BIAS).norm(), 2e-3);
        assertEquals(0, x.accelBias().minus(SimulatedRig.ACCEL_BIAS).norm(), 0.05);
        assertEquals(9.81, x.gravity().norm(), 0.05);
    }
}
