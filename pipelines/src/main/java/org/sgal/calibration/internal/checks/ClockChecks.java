package org.sgal.calibration.internal.checks;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.internal.pairwise.Alignment;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.Parameter;
import org.sgal.calibration.internal.pairwise.Regression;
import org.sgal.calibration.internal.pairwise.Regressors;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.statistics.MinimumEffect;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.graph.Finding;

/** What a user should know about a sensor's clock. */
public final class ClockChecks {

    private ClockChecks() {}

    /** For the clock from this log's times to the reference's. */
    public static List<Finding> of(Clock clock, double driftSigma, Signal log) {
        List<Finding> findings = new ArrayList<>();
        double start = log.times().at(log.times().mainStart()),
                growth = clock.rate() * log.times().mainSeconds();
        for (Clock.Step step : clock.steps()) {
            findings.add(Finding.of(
                            CalibrationCode.CLOCK_STEP,
                            "a clock jumps: " + FindingText.fixed(step.at() - start, 1)
                                    + " s into the sensor's log the offset changes by "
                                    + FindingText.fixed(step.size(), 3)
                                    + " s; the offset given is that of the longest part")
                    .with("time", step.at() - start)
                    .with("size", step.size()));
        }
        if (new Significance(growth, driftSigma * log.times().mainSeconds(), Integer.MAX_VALUE)
                .exceeds(MinimumEffect.DELAY / 2, 1)) {
            findings.add(Finding.of(
                            CalibrationCode.CLOCK_DRIFT,
                            "the clocks drift: the offset changes by " + FindingText.fixed(1e6 * clock.rate(), 1)
                                    + " parts per million, " + FindingText.fixed(1e3 * growth, 1)
                                    + " ms over the log; the offset given is that of the middle")
                    .with("drift", clock.rate()));
        }
        return findings;
    }

    /** The warning on a held offset that the logs contradict. */
    public static Optional<Finding> ofHeld(Alignment alignment, Signal log) {
        Pair pair = alignment.pair();
        if (pair.stations()) {
            return Optional.empty();
        }
        Set<Parameter> free = Parameter.rigid(pair);
        free.add(Parameter.OFFSET);
        Regression regression = Regression.of(pair, alignment.estimate(), free, Regressors.SENSOR);
        Significance change = regression
                .replicates(new BitSet())
                .test(step -> (pair.isBody(log) ? -1 : 1) * step[regression.column(Parameter.OFFSET)]);
        return change.exceeds(MinimumEffect.DELAY, 1)
                ? Optional.of(Finding.of(
                                CalibrationCode.HELD_OFFSET_DIFFERS,
                                "the offset is held, but the logs fit better at one "
                                        + FindingText.fixed(1e3 * Math.abs(change.value()), 1) + " ms "
                                        + (change.value() < 0 ? "smaller" : "larger")
                                        + ", which biases the extrinsics; leave out ",
                                FindingText.OFFSET,
                                " to estimate it")
                        .with("change", change.value()))
                : Optional.empty();
    }

    /** The error of an offset that is neither a line nor a step in some part of the logs. */
    static Optional<Finding> ofVariation(Alignment alignment, Signal log) {
        List<Evidence.Point> deviations = alignment.clock().deviations();
        if (deviations.isEmpty()) {
            return Optional.empty();
        }
        double from = alignment.secondsInto(log, deviations.getFirst().seconds()),
                to = alignment.secondsInto(log, deviations.getLast().seconds());
        double size = deviations.stream()
                .mapToDouble(point -> Math.abs(point.value()))
                .max()
                .orElseThrow();
        return Optional.of(Finding.of(
                        CalibrationCode.OFFSET_VARIES,
                        "the clock offset varies by up to " + FindingText.fixed(size, 3) + " s between about "
                                + FindingText.fixed(from, 0) + " and " + FindingText.fixed(to, 0)
                                + " s into the sensor's log, as when a queue fills; calibrate a part outside that time, or stamp the samples at their source")
                .with("size", size)
                .with("from", from)
                .with("to", to));
    }
}
