package org.sgal.calibration.internal.pairwise;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.pairwise.Correlation.Peak;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.statistics.MinimumEffect;

/**
 * Two logs that belong together, with all that they show of each other before any graph is built.
 *
 * @param pair with the sensor's times freed of the clock's drift and steps
 * @param isHeld whether the offset is given
 * @param clock from the times of the pair's sensor to those of its body
 */
public record Alignment(Pair pair, Match match, ClockFit clock, boolean isHeld) {

    /** Stations fit alike over a range of offsets, whose middle is looked for in so many steps to each side. */
    private static final int PLATEAU_STEPS = 50;

    /**
     * Follows the offset through the logs. A lever arm distorts a linear speed, and a gyroscope's bias an angular one,
     * so the peak of the correlation may lie outside the graph's range of convergence.
     */
    public static Alignment of(Pair raw, Match first, List<Peak> peaks, boolean held) {
        Pair pair = raw.withoutBias(new Inertial.Biases(
                first.estimate().gyroBias(), first.estimate().accelBias()));
        Match match = pair.inertial() ? first.again(pair, first.estimate().offset()) : first;
        if (held || pair.stations()) {
            DoubleSummaryStatistics plateau =
                    held ? DoubleStream.of(match.estimate().offset()).summaryStatistics() : plateau(pair, match);
            match = held ? match : match.again(pair, plateau.getAverage());
            double width = held ? 0 : plateau.getMax() - plateau.getMin() + pair.seconds() / (4 * PLATEAU_STEPS);
            return new Alignment(
                    pair,
                    match,
                    new ClockFit(Clock.of(match.estimate().offset()), width / Math.sqrt(12), List.of(), List.of()),
                    held);
        }
        for (int round = 1; ; round++) {
            ClockFit fit = ClockFit.of(pair, match, peaks);
            Pair even = pair.withTracks(pair.body(), pair.sensor().retimed(fit.clock()), pair.removedBias());
            double shift = fit.clock().offset() - match.estimate().offset();
            match = match.again(even, fit.clock().offset());
            if (round == Robust.ROUNDS || Math.abs(shift) < MinimumEffect.DELAY * pair.timeScale()) {
                return new Alignment(even, match, fit, false);
            }
        }
    }

    /** For corrected logs, whose offset differs by so many seconds. */
    Alignment with(Pair corrected, double shift) {
        Clock shifted = clock.clock().then(Clock.of(shift));
        Pair even = corrected.withTracks(
                corrected.body(), corrected.sensorLog().thinned().retimed(shifted), corrected.removedBias());
        return new Alignment(even, match.again(even, estimate().offset() + shift), clock.with(shifted), isHeld);
    }

    /** A time of the pair's sensor, as seconds from the start of one of the two logs. */
    public double secondsInto(Signal log, double time) {
        return time
                + (pair.isBody(log) ? estimate().offset() : 0)
                - log.times().at(log.times().mainStart());
    }

    public PairEstimate estimate() {
        return match.estimate();
    }

    private static DoubleSummaryStatistics plateau(Pair pair, Match match) {
        LocalOffsets local = new LocalOffsets(pair, match);
        double centre = match.estimate().offset(), step = pair.seconds() / (4 * PLATEAU_STEPS);
        int[] starts = pair.starts(centre, pair.seconds());
        int stride = 1 + starts.length / 200;
        double[] costs = new double[2 * PLATEAU_STEPS + 1];
        Arrays.setAll(
                costs,
                n -> IntStream.iterate(0, k -> k < starts.length, k -> k + stride)
                        .mapToDouble(k -> local.cost(starts[k], centre + (n - PLATEAU_STEPS) * step))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.POSITIVE_INFINITY));
        double bar = Robust.quantile(costs, 0) * (1 + 1 / Math.sqrt((double) starts.length / stride));
        return IntStream.range(0, costs.length)
                .filter(n -> costs[n] <= bar)
                .mapToDouble(n -> centre + (n - PLATEAU_STEPS) * step)
                .summaryStatistics();
    }
}
