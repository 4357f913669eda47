package org.sgal.calibration.internal.pairwise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.ImuNoise;
import org.sgal.io.SensorLog;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SensorKind;
import org.sgal.simulation.SimulatedLog;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor.PoseErrors;

class PairNoiseTest {
    private static final SimulatedRig RIG = SimulatedRig.of(Motion.tumbling(1), 60, 1);

    private static PairNoise of(SensorLog reference, PoseErrors camera) {
        Alignment alignment = Pairs.aligned(Pairs.of(reference, RIG.camera(camera)), RIG.timeOffset());
        return PairNoise.of(alignment.pair(), alignment.estimate());
    }

    @Test
    void whiteNoiseIsNoDrift() {
        PairNoise noise = of(RIG.mocap(PoseErrors.of(0, 0)), PoseErrors.of(0.002, 0.003));
        assertFalse(noise.drifts());
        assertEquals(0.003, noise.white().rotation(), 5e-4);
        assertEquals(0.002, noise.white().translation(), 5e-4);
    }

    @Test
    void aRandomWalkIsToldFromWhiteNoise() {
        PairNoise noise = of(RIG.mocap(PoseErrors.of(0, 0)), new PoseErrors(0.001, 0.001, 0.004, 1));
        assertTrue(noise.drifts());
        assertEquals(0.001, noise.white().rotation(), 3e-4);
        assertEquals(0.004, noise.walk().rotation(), 1.5e-3);
        assertEquals(0.004, noise.walk().translation(), 1.5e-3);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void theDriftOfWheelsIsFoundInAShortLog(int seed) {
        SimulatedRig rig = SimulatedRig.of(Motion.planar(seed), 20, seed);
        SimulatedLog wheels = rig.sensor(SensorKind.PLANAR, 1);
        Alignment alignment = Pairs.aligned(
                Pairs.of(rig.mocap(SimulatedRig.MOCAP_ERRORS), wheels.log()),
                wheels.timeOffsetAt(wheels.log().stampNanos(0)));
        assertTrue(PairNoise.of(alignment.pair(), alignment.estimate()).drifts());
    }

    @Test
    void anImusDensitiesAreFoundBesideGoodPoses() {
        PairNoise noise = of(RIG.imu(new ImuNoise(2e-3, 2e-2, 1e-6, 1e-6)), PoseErrors.of(2e-4, 2e-4));
        assertEquals(2e-3, noise.walk().rotation(), 6e-4);
        assertEquals(2e-2, noise.accelerometer(), 6e-3);
    }
}
