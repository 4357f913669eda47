package org.sgal.calibration.internal.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.internal.coarse.Alignment;
import org.sgal.calibration.internal.coarse.ClockFit;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.graph.Finding;

/** What a user should know about a sensor's clock. */
public final class ClockChecks {
    /** A drift is worth a warning if one offset would be wrong by this much at the ends of the log. */
    private static final double NOTABLE_SECONDS = 1e-3;

    /** Fewer show no scatter. */
    private static final int LEAST_STRETCHES = 4;

    private ClockChecks() {}

    /** For the clock from this log's times to the reference's. */
    public static List<Finding> of(Clock clock, Signal log) {
        List<Finding> findings = new ArrayList<>();
        double start = log.times().at(log.times().mainStart()),
                growth = clock.rate() * log.times().mainSeconds();
        for (Clock.Step step : clock.steps()) {
            findings.add(Finding.of(
                            CalibrationCode.CLOCK_STEP,
                            "a clock jumps: " + Phrases.fixed(step.at() - start, 1)
                                    + " s into the sensor's log the offset changes by " + Phrases.fixed(step.size(), 3)
                                    + " s; the offset given is that of the longest part")
                    .with("time", step.at() - start)
                    .with("size", step.size()));
        }
        if (Math.abs(growth) > 2 * NOTABLE_SECONDS) {
            findings.add(Finding.of(
                            CalibrationCode.CLOCK_DRIFT,
                            "the clocks drift: the offset changes by " + Phrases.fixed(1e6 * clock.rate(), 1)
                                    + " parts per million, " + Phrases.fixed(1e3 * growth, 1)
                                    + " ms over the log; the offset given is that of the middle")
                    .with("drift", clock.rate()));
        }
        return findings;
    }

    /** The warning on a held offset, if nearly all stretches of the logs put it on one side of that. */
    public static Optional<Finding> ofHeld(Alignment link, Signal log) {
        Pair pair = link.pair();
        double[] shifts = pair.stills()
                ? new double[0]
                : ClockFit.of(pair, link.match(), List.of()).offsets().stream()
                        .mapToDouble(
                                stretch -> stretch.value() - link.estimate().offset())
                        .toArray();
        if (shifts.length < LEAST_STRETCHES) {
            return Optional.empty();
        }
        double usual = Robust.quantile(shifts, 0.5),
                scatter = Robust.quantile(shifts, 0.75) - Robust.quantile(shifts, 0.25);
        double change = pair.isBody(log) ? -usual : usual;
        return Math.abs(usual) > 2 * Math.max(NOTABLE_SECONDS, scatter)
                ? Optional.of(Finding.of(
                                CalibrationCode.HELD_OFFSET_DIFFERS,
                                "the offset is held, but the logs fit better at one "
                                        + Phrases.fixed(1e3 * Math.abs(change), 1) + " ms "
                                        + (change < 0 ? "smaller" : "larger")
                                        + ", which biases the extrinsics; leave out ",
                                Phrases.OFFSET,
                                " to estimate it")
                        .with("change", change))
                : Optional.empty();
    }
}
