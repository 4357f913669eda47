package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.PlanarRobot.codes;
import static org.sgal.solvers.PlanarRobot.odometry;
import static org.sgal.solvers.PlanarRobot.resume;
import static org.sgal.solvers.PlanarRobot.start;
import static org.sgal.solvers.PlanarRobot.state;
import static org.sgal.solvers.PlanarRobot.step;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Late states, and clocks that jump. */
class SmootherTimeTest {
    private static final SmootherOptions OPTIONS = SmootherOptions.defaults();

    @Test
    void aLateStateJoinsThePathAndRemovesNothing() {
        Smoother smoother = start(OPTIONS, 0);
        smoother.update(odometry(0, 1, 1, 0), state(1, 1, 0, 0.95));
        smoother.update(odometry(1, 2, 0.05, 0), state(2, 1.05, 0, 1));
        smoother.update(odometry(2, 4, 1, 0), state(4, 2.05, 0, 2));
        assertEquals(List.of(), codes(smoother.update(odometry(2, 3, 0.05, 0.2), state(3, 1.1, 0.2, 1.05))));
        // A higher key does not matter if a factor connects the state to its neighbour in time.
        assertEquals(List.of(), codes(smoother.update(odometry(3, 5, 0.05, 0), state(5, 1.15, 0.2, 1.1))));
        smoother.update(odometry(4, 6, 0, 1), state(6, 2.05, 1, 3));
        assertArrayEquals(
                new double[] {2.05, 0, 0}, smoother.stateAt(2).position().toArray(), 1e-9);
        assertArrayEquals(
                new double[] {1.125, 0.2, 0}, smoother.stateAt(1.075).position().toArray(), 1e-9);
    }

    @ParameterizedTest
    @CsvSource({"3600, false", "1.05, false", "0.35, false", "1.05, true"})
    void afterTheClockStepsBackTheWindowStaysBoundedAndFollowsTheNewClock(double seconds, boolean resumes) {
        SmootherOptions options = OPTIONS.withLag(2.05);
        Smoother smoother = start(options, 0);
        for (int k = 1; k <= 100; k++) {
            double time = 0.1 * k - (k > 30 ? seconds : 0);
            assertEquals(
                    k == 31
                            ? List.of(SmootherCode.STATE_OUT_OF_ORDER)
                            : k == 32 ? List.of(SmootherCode.CLOCK_STEPPED_BACK) : List.of(),
                    codes(step(smoother, k, time)));
            smoother = resumes ? resume(options, smoother) : smoother;
            assertTrue(k < 20 || Math.abs(smoother.values().size() - 21) <= 1, "at " + k);
            if (k > 31) {
                assertEquals(k - 0.3, smoother.stateAt(time - 0.03).position().x(), 1e-6);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "20, 20", "20, 21", "20, 24"})
    void statesStampedFarAheadLeaveTheWindow(int first, int last) {
        Smoother smoother = start(OPTIONS.withLag(1.05), first == 0 ? 1e9 : 0);
        int findings = 0;
        for (int k = 1; k <= 50; k++) {
            findings += step(smoother, k, 0.1 * k + (k >= first && k <= last ? 1e9 : 0))
                    .findings()
                    .size();
            assertTrue(smoother.values().size() <= 13);
        }
        assertTrue(findings > 0 && findings <= 3);
        assertEquals(11, smoother.values().size());
        assertEquals(45.5, smoother.stateAt(4.55).position().x(), 1e-6);
    }

    @Test
    void aClockThatStopsIsReportedOnce() {
        Smoother smoother = start(OPTIONS.withLag(1), 0);
        for (int k = 1; k <= 30; k++) {
            assertEquals(
                    k == 22 ? List.of(SmootherCode.LAG_WITHOUT_TIMES) : List.of(),
                    codes(step(smoother, k, 0.1 * Math.min(k, 20))));
        }
    }
}
