package org.sgal.calibration.internal.pairwise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.Evidence.Point;
import org.sgal.calibration.internal.pairwise.Correlation.Peak;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.calibration.internal.statistics.MinimumEffect;
import org.sgal.calibration.internal.statistics.Significance;

/**
 * A pair's clock as a robust line with steps through the offsets of its segments.
 *
 * @param sigma of the offset, from the scatter of the segments; half a motion if they are too few, and 0 if it is given
 * @param offsets the offset of each segment with enough motion, against the sensor's time
 * @param deviations the errors of the clock in the segments that contradict it, if those are more than a glitch
 */
public record ClockFit(Clock clock, double sigma, List<Point> offsets, List<Point> deviations) {
    private static final int MAX_STEPS = 8;

    /** The segments on each side of a step: one alone may be an outlier. */
    static final int MIN_SIDE = 2;

    /** The median size of a standard normal number. */
    private static final double MEDIAN_SIZE = NormalDistribution.of(0, 1).inverseCumulativeProbability(0.75);

    /** A fit: the offset, the rate and the steps' sizes, with their sigmas and the scatter of one segment. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared, and nothing changes the arrays.
    private record Line(Clock clock, double[] sigmas, double scatter, double misfit) {}

    /** A constant offset. */
    public static ClockFit of(double offset) {
        return new ClockFit(Clock.of(offset), 0, List.of(), List.of());
    }

    ClockFit with(Clock other) {
        return new ClockFit(other, sigma, offsets, deviations);
    }

    /** The rate is zero unless it is clear. The pivot is where the offset is known best. */
    public static ClockFit of(Pair pair, Match match, List<Peak> peaks) {
        LocalOffsets local = new LocalOffsets(pair, match);
        List<LocalOffsets.Segment> all = local.find(peaks);
        if (all.isEmpty()) {
            return of(match.estimate().offset());
        }
        // Stretches at rest give offsets at random.
        double least =
                Robust.quantile(all.stream().mapToDouble(s -> s.information()).toArray(), 0.9) / 30;
        List<LocalOffsets.Segment> segments =
                all.stream().filter(s -> s.information() >= least).toList();
        double pivot =
                segments.stream().mapToDouble(s -> s.information() * s.time()).sum()
                        / segments.stream().mapToDouble(s -> s.information()).sum();
        Line line = fit(segments, new Clock(0, 0, pivot, List.of()), true);
        for (int count = 0; count < MAX_STEPS; count++) {
            Optional<Line> stepped = withStep(segments, line);
            if (stepped.isEmpty()) break;
            line = stepped.get();
        }
        Clock clock = line.clock;
        List<Clock.Step> steps = new ArrayList<>();
        for (Clock.Step step : clock.steps()) {
            steps.add(new Clock.Step(locate(pair, local, segments, clock, step), step.size()));
        }
        steps.sort(Comparator.comparingDouble(Clock.Step::at));
        Clock located = new Clock(0, 0, pivot, steps);
        pivot = steps.isEmpty()
                ? pivot
                : located.middle(
                        segments.get(0).time(),
                        segments.get(segments.size() - 1).time());
        boolean drifts = segments.size() > 2 * MIN_SIDE
                && new Significance(clock.rate(), line.sigmas[1], segments.size() - line.sigmas.length)
                        .exceeds(MinimumEffect.CLOCK_DRIFT, 1);
        Line last = fit(segments, new Clock(0, 0, pivot, List.copyOf(steps)), drifts);
        double sigma = segments.size() > 2 * MIN_SIDE
                ? Math.max(last.sigmas[0], last.scatter / Math.sqrt(segments.size()))
                : pair.seconds() / 2;
        return new ClockFit(
                last.clock,
                sigma,
                segments.stream().map(s -> new Point(s.time(), s.offset())).toList(),
                deviations(local, segments, last));
    }

    /** A segment in which tracking is lost has any offset, so it counts only if it fits better at its own. */
    private static List<Point> deviations(LocalOffsets local, List<LocalOffsets.Segment> segments, Line line) {
        List<Point> deviations = new ArrayList<>();
        for (LocalOffsets.Segment segment : segments) {
            double expected = line.clock.offsetAt(segment.time());
            if (new Significance(segment.offset() - expected, line.scatter, segments.size() - line.sigmas.length)
                            .exceeds(MinimumEffect.CLOCK_STEP, segments.size())
                    && local.fitsBetter(segment, expected)) {
                deviations.add(new Point(segment.time(), segment.offset() - expected));
            }
        }
        // Each step of the clock spoils the segment that holds it.
        int unexplained = deviations.size() - line.clock.steps().size();
        return unexplained >= Math.max(MIN_SIDE, PairNoise.MIN_FRACTION * segments.size()) ? deviations : List.of();
    }

    /** The line with the one further step that fits best, if that step is clear. */
    private static Optional<Line> withStep(List<LocalOffsets.Segment> segments, Line line) {
        Line best = null;
        int bestIndex = 0;
        for (int k = MIN_SIDE; k + MIN_SIDE <= segments.size(); k++) {
            double from = segments.get(k - MIN_SIDE).time(),
                    to = segments.get(k + MIN_SIDE - 1).time();
            if (line.clock.steps().stream().anyMatch(step -> step.at() > from && step.at() < to)) continue;
            List<Clock.Step> steps = new ArrayList<>(line.clock.steps());
            steps.add(
                    new Clock.Step((segments.get(k - 1).time() + segments.get(k).time()) / 2, 0));
            Line other = fit(segments, new Clock(0, 0, line.clock.pivot(), steps), true);
            if (best == null || other.misfit < best.misfit) {
                best = other;
                bestIndex = steps.size() - 1;
            }
        }
        if (best == null || segments.size() < 2 * best.sigmas.length) {
            return Optional.empty();
        }
        // Neighbouring segments err alike, so a step is compared with the scatter of single segments too.
        Significance step = new Significance(
                best.clock.steps().get(bestIndex).size(),
                Math.max(best.scatter, best.sigmas[2 + bestIndex]),
                segments.size() - best.sigmas.length);
        return step.exceeds(MinimumEffect.CLOCK_STEP, segments.size()) ? Optional.of(best) : Optional.empty();
    }

    /** Fits the offset, the sizes of this clock's steps and perhaps its rate. */
    private static Line fit(List<LocalOffsets.Segment> segments, Clock shape, boolean drifts) {
        int n = segments.size(), unknowns = 2 + shape.steps().size();
        Clock flat = new Clock(
                0,
                0,
                shape.pivot(),
                shape.steps().stream().map(s -> new Clock.Step(s.at(), 0)).toList());
        double[] trust = new double[n], errors = new double[n];
        // A line with no steps starts from the median, so that a deviating part cannot attract it.
        double median = Robust.quantile(
                segments.stream().mapToDouble(LocalOffsets.Segment::offset).toArray(), 0.5);
        Arrays.setAll(
                errors, k -> shape.steps().isEmpty() ? Math.abs(segments.get(k).offset() - median) : 0);
        double spread = Robust.quantile(errors, 0.5);
        Arrays.setAll(trust, k -> Robust.weight(errors[k], spread + MinimumEffect.CLOCK_DRIFT));
        DMatrixRMaj normal = new DMatrixRMaj(unknowns, unknowns);
        Clock clock = flat;
        double scale = 0;
        for (int round = 0; round < Robust.ROUNDS; round++) {
            DMatrixRMaj rows = new DMatrixRMaj(n, unknowns), right = new DMatrixRMaj(n, 1);
            for (int k = 0; k < n; k++) {
                double root = Math.sqrt(trust[k] * segments.get(k).information());
                double[] basis = flat.basis(segments.get(k).time());
                for (int j = 0; j < unknowns; j++) {
                    rows.set(k, j, root * (j == 0 ? 1 : j == 1 && !drifts ? 0 : basis[j - 1]));
                }
                right.set(k, root * segments.get(k).offset());
            }
            CommonOps_DDRM.multInner(rows, normal);
            for (int j = 1; j < unknowns; j++) {
                normal.add(j, j, 1e-12 * normal.get(0, 0));
            }
            CommonOps_DDRM.invert(normal);
            double[] solved = CommonOps_DDRM.mult(normal, CommonOps_DDRM.multTransA(rows, right, null), null).data;
            clock = flat.changed(solved[0], Arrays.copyOfRange(solved, 1, unknowns));
            for (int k = 0; k < n; k++) {
                LocalOffsets.Segment s = segments.get(k);
                errors[k] = Math.abs(s.offset() - clock.offsetAt(s.time())) * Math.sqrt(s.information());
            }
            scale = Robust.quantile(errors, 0.5) / MEDIAN_SIZE;
            for (int k = 0; k < n; k++) {
                trust[k] = Robust.weight(errors[k], scale);
            }
        }
        double[] sigmas = new double[unknowns];
        for (int j = 0; j < unknowns; j++) {
            sigmas[j] = scale * Math.sqrt(normal.get(j, j));
        }
        double usual = Robust.quantile(
                segments.stream().mapToDouble(s -> s.information()).toArray(), 0.5);
        return new Line(
                clock, sigmas, scale / Math.sqrt(usual), Arrays.stream(errors).sum());
    }

    /** The time from which the motions fit the later offset better than the earlier one. */
    private static double locate(
            Pair pair, LocalOffsets local, List<LocalOffsets.Segment> segments, Clock clock, Clock.Step step) {
        int next = (int) segments.stream().filter(s -> s.time() < step.at()).count();
        double from = segments.get(next - MIN_SIDE).time(),
                to = segments.get(next + MIN_SIDE - 1).time();
        double early = clock.offsetAt(step.at()), late = early + step.size();
        SampleTimes times = pair.sensor().times();
        double sum = 0, least = 0, at = from;
        for (int k = times.interval(from); k < times.interval(to); k++) {
            double gain = local.cost(k, early) - local.cost(k, late);
            sum += Double.isNaN(gain) ? 0 : gain;
            if (sum < least) {
                least = sum;
                at = times.at(k) + pair.seconds() / 2;
            }
        }
        // A clock that jumps ahead leaves a hole of that size among its stamps.
        SampleTimes own = pair.sensorLog().times(), body = pair.bodyLog().times();
        return step.size() < 0
                ? hole(own, at, -step.size())
                : hole(body, at + early + step.size() / 2, step.size()) - early - step.size() / 2;
    }

    private static double hole(SampleTimes times, double near, double size) {
        for (int k = times.interval(near - Pair.MOTION_SECONDS); k <= times.interval(near + Pair.MOTION_SECONDS); k++) {
            if (Math.abs(times.at(k + 1) - times.at(k) - times.spacing() - size) < size / 4) {
                return (times.at(k) + times.at(k + 1)) / 2;
            }
        }
        return near;
    }
}
