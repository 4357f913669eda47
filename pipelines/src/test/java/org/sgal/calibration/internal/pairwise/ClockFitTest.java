package org.sgal.calibration.internal.pairwise;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.simulation.SimulatedLog;

class ClockFitTest {
    private static ClockFit fit(SimulatedLog camera) {
        Alignment alignment = Pairs.aligned(Pairs.MOCAP, camera.log());
        return ClockFit.of(alignment.pair(), alignment.match(), List.of());
    }

    @Test
    void findsADriftOrAStepOnlyWhereThereIsOne() {
        SimulatedLog camera = SimulatedLog.of(Pairs.CAMERA, Pairs.RIG.mounting(), 0);
        ClockFit steady = fit(camera),
                drifting = fit(camera.withClockDrift(1e-3)),
                stepping = fit(camera.withClockStep(12, -0.05));
        assertEquals(List.of(), steady.clock().steps());
        assertEquals(List.of(), steady.deviations());
        assertEquals(1e-3, drifting.clock().rate(), 2e-4);
        assertEquals(List.of(), drifting.clock().steps());
        assertEquals(1, stepping.clock().steps().size());
        assertEquals(-0.05, stepping.clock().steps().getFirst().size(), 0.005);
        assertEquals(List.of(), stepping.deviations());
    }
}
