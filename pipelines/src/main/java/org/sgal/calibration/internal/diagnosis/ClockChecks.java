package org.sgal.calibration.internal.diagnosis;

import java.util.ArrayList;
import java.util.List;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Signal;

/** What a user should know about a sensor's clock. */
public final class ClockChecks {
    /** A drift is worth a warning if one offset would be wrong by this much at the ends of the log. */
    private static final double NOTABLE_SECONDS = 1e-3;

    private ClockChecks() {}

    /** For the clock from this log's times to the reference's. */
    public static List<String> of(Clock clock, Signal log) {
        List<String> warnings = new ArrayList<>();
        double start = log.times().at(log.times().mainStart()),
                growth = clock.rate() * log.times().mainSeconds();
        for (Clock.Step step : clock.steps()) {
            warnings.add("a clock leaps: " + Phrases.fixed(step.at() - start, 1)
                    + " s into the sensor's log the offset changes by " + Phrases.fixed(step.size(), 3)
                    + " s; the offset given is that of the longest part");
        }
        if (Math.abs(growth) > 2 * NOTABLE_SECONDS) {
            warnings.add("the clocks drift: the offset changes by " + Phrases.fixed(1e6 * clock.rate(), 1)
                    + " parts per million, " + Phrases.fixed(1e3 * growth, 1)
                    + " ms over the log; the offset given is that of the middle");
        }
        return warnings;
    }
}
