package org.sgal.calibration.internal.pairwise;

import java.util.List;
import org.sgal.calibration.internal.pairwise.Correlation.Peak;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;

/** Simulated logs as the stages of the pairwise package take them. The reference is the pair's body. */
final class Pairs {
    static final SimulatedRig RIG = SimulatedRig.of(Motion.tumbling(1), 20, 1);
    static final Trajectory MOCAP = RIG.mocap(SimulatedRig.MOCAP_ERRORS),
            CAMERA = RIG.camera(SimulatedRig.CAMERA_ERRORS);
    static final ImuLog IMU = RIG.imu(SimulatedRig.IMU_NOISE);

    private Pairs() {}

    static Pair of(SensorLog reference, SensorLog sensor) {
        long origin = Signal.originOf(reference);
        return Pair.of(Signal.of(0, reference, origin), Signal.of(1, sensor, origin), false);
    }

    /** At a given offset. */
    static Alignment aligned(Pair pair, double offset) {
        return Alignment.of(
                pair,
                Match.bestOf(pair, List.of(new Peak(offset, 1, RIG.seconds()))).orElseThrow(),
                List.of(),
                true);
    }

    static Alignment aligned(SensorLog reference, SensorLog sensor) {
        return aligned(of(reference, sensor), RIG.timeOffset());
    }
}
