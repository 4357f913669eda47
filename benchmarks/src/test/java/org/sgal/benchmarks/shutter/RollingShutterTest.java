package org.sgal.benchmarks.shutter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.benchmarks.shutter.RollingShutterTrial.Errors;
import org.sgal.solvers.Status;

class RollingShutterTest {
    /** The recording is short, so the offset is judged by its stated deviation. The benchmarks have the long study. */
    @Test
    void pixelsGiveTheClockOffsetAndTheLineDelayInAWindowAndInABatch() {
        RollingShutterTrial trial = RollingShutterTrial.run(5, 1);
        assertEquals(0, trial.unsettled());
        assertEquals(Status.CONVERGED, trial.summary().status());
        assertEquals(
                1, trial.summary().finalChi2() / trial.summary().diagnosis().degreesOfFreedom(), 0.1);
        for (Errors errors : List.of(trial.window(), trial.batch())) {
            assertTrue(errors.clockOffsetSigma() < 2e-4, errors.toString());
            assertEquals(0, errors.clockOffset(), 3 * errors.clockOffsetSigma());
            assertEquals(0, errors.lineDelay(), 0.05 * trial.lineDelay());
        }
        assertEquals(
                trial.batch().clockOffset(),
                trial.window().clockOffset(),
                trial.batch().clockOffsetSigma() / 2);
    }
}
