package org.sgal.calibration.internal.coarse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.coarse.Correlation.Peak;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.lie.Vector3;

/** The clock offset that each stretch of a pair gives by itself, with the mounting held. */
final class LocalOffsets {
    private static final int MOST_STRETCHES = 48, WINDOWS = 12, ITERATIONS = 6;
    private static final double LEAST_SECONDS = 2;

    /** Half the span of the differences by the offset. It is wide, so that noise does not pass for motion. */
    private static final double HALF_SPAN = 0.04;

    private static final double LONGEST_STEP = 0.15, SETTLED = 0.004;

    /** A stretch whose cost is so many times the usual one may belong to another peak. */
    private static final double MISFIT = 2.5;

    private final Pair pair;
    private final Estimate x;
    private final PoseError typical;

    /**
     * One stretch.
     *
     * @param time its middle, on the sensor's clock
     * @param information how sharply it gives the offset, up to a factor that all stretches share
     */
    record Stretch(double time, double offset, double information, double cost) {}

    LocalOffsets(Pair pair, Match match) {
        this.pair = pair;
        x = match.estimate();
        typical = match.misfit().error().max(PoseError.LEAST);
    }

    /** In order of time. A stretch that fits badly near the match is also tried at the other peaks, and at its own. */
    List<Stretch> find(List<Peak> peaks) {
        int[] starts = pair.starts(x.offset(), pair.seconds());
        double seconds = starts.length * pair.sensor().times().spacing();
        int count = (int) Math.max(
                1,
                Math.min(
                        Math.min(MOST_STRETCHES, starts.length / 4),
                        seconds / Math.max(LEAST_SECONDS, pair.seconds())));
        List<int[]> samples = new ArrayList<>();
        for (long n = 0; n < count; n++) {
            int from = (int) (n * starts.length / count), size = (int) ((n + 1) * starts.length / count) - from;
            int taken = Math.min(WINDOWS, size);
            samples.add(IntStream.range(0, taken)
                    .map(k -> starts[from + k * size / taken])
                    .toArray());
        }
        List<Stretch> found = new ArrayList<>(
                samples.stream().map(own -> fit(own, x.offset())).toList());
        double usual = Robust.quantile(found.stream().mapToDouble(Stretch::cost).toArray(), 0.5);
        for (int n = 0; n < count; n++) {
            found.set(
                    n,
                    retry(found.get(n), samples.get(n), peaks.stream().skip(1).toList(), usual));
        }
        // In the correlation of whole logs, the longer part may drown the peak of the part beyond a step.
        for (int first = 0, end = 0; first < count && !peaks.isEmpty(); first = ++end) {
            while (end < count && found.get(end).cost > MISFIT * usual) end++;
            if (end - first < ClockFit.LEAST_SIDE) continue;
            int[] last = samples.get(end - 1);
            List<Peak> own = OffsetSearch.peaksOfPart(
                    pair,
                    pair.sensor().times().at(samples.get(first)[0]),
                    pair.sensor().times().at(last[last.length - 1]) + pair.seconds());
            for (int n = first; n < end; n++) {
                Stretch other = retry(found.get(n), samples.get(n), own, usual);
                // So short a part resembles many others, so nothing less than a usual fit will do.
                if (other.cost <= MISFIT * usual) found.set(n, other);
            }
        }
        found.removeIf(stretch -> !(stretch.information > 0));
        return found;
    }

    /** The stretch at one of these peaks, if it fits badly where it is and far better there. */
    private Stretch retry(Stretch stretch, int[] samples, List<Peak> peaks, double usual) {
        Stretch best = stretch;
        for (int k = 0; k < peaks.size() && best.cost > MISFIT * usual; k++) {
            Stretch other = fit(samples, peaks.get(k).offset());
            best = MISFIT * other.cost < best.cost ? other : best;
        }
        return best;
    }

    /** Cauchy's cost of the window at a sample, or NaN if the logs do not share it. */
    double cost(int sample, double offset) {
        return pair.hasWindow(sample, offset, pair.seconds()) ? Math.log1p(squares(error(sample, offset))) : Double.NaN;
    }

    /** Gauss–Newton steps on the offset. */
    private Stretch fit(int[] samples, double start) {
        double halfSpan = HALF_SPAN * pair.slowness(), longestStep = LONGEST_STEP * pair.slowness();
        double offset = start, information = 0, cost = Double.POSITIVE_INFINITY, step = longestStep;
        for (int round = 0; round < ITERATIONS && Math.abs(step) > SETTLED * pair.slowness(); round++) {
            double slope = 0, sum = 0;
            int used = 0;
            information = 0;
            for (int sample : samples) {
                if (!pair.hasWindow(sample, offset - halfSpan, pair.seconds())
                        || !pair.hasWindow(sample, offset + halfSpan, pair.seconds())) {
                    continue;
                }
                double[] e = error(sample, offset);
                double[] before = error(sample, offset - halfSpan), after = error(sample, offset + halfSpan);
                double weight = 1 / (1 + squares(e) / 9);
                for (int row = 0; row < e.length; row++) {
                    double derivative = (after[row] - before[row]) / (2 * halfSpan);
                    slope += weight * derivative * e[row];
                    information += weight * derivative * derivative;
                }
                sum += Math.log1p(squares(e));
                used++;
            }
            cost = 2 * used > samples.length ? sum / used : Double.POSITIVE_INFINITY;
            step = information > 0 ? Math.max(-longestStep, Math.min(longestStep, -slope / information)) : 0;
            offset += step;
        }
        double time =
                Arrays.stream(samples).mapToDouble(pair.sensor().times()::at).sum() / samples.length;
        return new Stretch(time + pair.seconds() / 2, offset, information, cost);
    }

    /** In units of the typical error. An accelerometer's wandering bias would pass for a shift, so it has no say. */
    private double[] error(int sample, double offset) {
        RelativeMotion w = pair.window(sample, offset, pair.seconds());
        Vector3 turn = w.expectedTurn(pair, x).minus(w.measuredTurn(x)).times(1 / typical.rotation());
        Vector3 move =
                w.expectedMove(x).minus(w.measuredMove(x)).times(pair.inertial() ? 0 : 1 / typical.translation());
        return new double[] {turn.x(), turn.y(), turn.z(), move.x(), move.y(), move.z()};
    }

    private static double squares(double[] error) {
        double sum = 0;
        for (double e : error) {
            sum += e * e;
        }
        return sum;
    }
}
