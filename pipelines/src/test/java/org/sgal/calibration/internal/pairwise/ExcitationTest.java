package org.sgal.calibration.internal.pairwise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;

class ExcitationTest {
    private static Excitation of(Motion motion, int seed, boolean scaled) {
        SimulatedRig rig = SimulatedRig.of(motion, 12, seed);
        Pair pair = Pairs.of(rig.mocap(SimulatedRig.MOCAP_ERRORS), rig.camera(SimulatedRig.CAMERA_ERRORS));
        Alignment alignment = Pairs.aligned(scaled ? pair.withScale() : pair, rig.timeOffset());
        return Excitation.of(alignment.pair(), alignment.estimate());
    }

    @Test
    void yawAloneLeavesTheHeightUnobservable() {
        Excitation excitation = of(Motion.planar(1), 1, false);
        List<Vector3> axes = Excitation.unobservable(excitation.position());
        assertEquals(1, axes.size());
        assertEquals(1, Math.abs(axes.getFirst().z()), 1e-3);
        assertEquals(List.of(), Excitation.unobservable(excitation.rotation()));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void aGimbalShowsNoScale(int seed) {
        Motion tumbling = Motion.tumbling(seed);
        assertTrue(of(t -> SGal3.ofRotation(tumbling.pose(t).rotation()), seed, true)
                .scaleUnobservable());
        assertFalse(of(tumbling, seed, true).scaleUnobservable());
    }
}
