package org.sgal.calibration.internal.coarse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.coarse.Correlation.Peak;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.statistics.MinimumEffect;
import org.sgal.calibration.internal.statistics.Replicates;

/** The clock offset that each stretch of a pair gives by itself, with the mounting held. */
final class LocalOffsets {
    private static final int MOST_STRETCHES = 48, WINDOWS = 12;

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
    record Stretch(List<Integer> samples, double time, double offset, double information, double cost) {}

    LocalOffsets(Pair pair, Match match) {
        this.pair = pair;
        x = match.estimate();
        // An accelerometer's changing bias would look like a shift in time, so its rows get no weight.
        typical = match.misfit().error().max(PoseError.LEAST).times(1, pair.inertial() ? Double.POSITIVE_INFINITY : 1);
    }

    /** In order of time. A stretch that fits badly near the match is also tried at the other peaks, and at its own. */
    List<Stretch> find(List<Peak> peaks) {
        int[] starts = pair.starts(x.offset(), pair.seconds());
        double seconds = starts.length * pair.sensor().times().spacing();
        int count = (int) Math.max(
                1,
                Math.min(
                        Math.min(MOST_STRETCHES, starts.length / 4),
                        seconds / Math.max(Replicates.MIN_BLOCK_SECONDS, pair.seconds())));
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
        return pair.hasWindow(sample, offset, pair.seconds())
                ? cost(pair.window(sample, offset, pair.seconds()))
                : Double.NaN;
    }

    /** Whether a stretch's errors are far smaller at its own offset than at another. Its cost is a mean logarithm of squares. */
    boolean fitsBetter(Stretch stretch, double other) {
        double cost = stretch.samples.stream()
                .mapToDouble(sample -> cost(sample, other))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        return cost - stretch.cost > 2 * Math.log(MinimumEffect.ERROR_RATIO);
    }

    private double cost(RelativeMotion motion) {
        PoseError error = motion.error(pair, x);
        return Math.log1p(Math.pow(error.rotation() / typical.rotation(), 2)
                + Math.pow(error.translation() / typical.translation(), 2));
    }

    /** Gauss–Newton steps on the offset. A step is limited to the range in which the motion is nearly linear. */
    private Stretch fit(int[] samples, double start) {
        double offset = start,
                information = 0,
                cost = Double.POSITIVE_INFINITY,
                longest = pair.seconds() / 3,
                step = longest;
        for (int round = 0; round < Robust.ROUNDS && Math.abs(step) > MinimumEffect.DELAY * pair.slowness(); round++) {
            Estimate shifted = x.withOffset(offset);
            List<RelativeMotion> motions = Arrays.stream(samples)
                    .filter(sample -> MotionResidual.hasRates(pair, sample, shifted.offset()))
                    .mapToObj(sample -> pair.window(sample, shifted.offset(), pair.seconds()))
                    .toList();
            if (motions.isEmpty()) {
                return new Stretch(
                        Arrays.stream(samples).boxed().toList(), middle(samples), offset, 0, Double.POSITIVE_INFINITY);
            }
            Regression regression =
                    new Regression(pair, shifted, motions, typical, Set.of(Parameter.OFFSET), Regressors.SENSOR, 1);
            information = regression.information().get(0);
            cost = 2 * motions.size() > samples.length
                    ? motions.stream().mapToDouble(this::cost).sum() / motions.size()
                    : Double.POSITIVE_INFINITY;
            step = information > 0 ? Math.clamp(regression.step(new BitSet())[0], -longest, longest) : 0;
            offset += step;
        }
        return new Stretch(Arrays.stream(samples).boxed().toList(), middle(samples), offset, information, cost);
    }

    private double middle(int[] samples) {
        return Arrays.stream(samples).mapToDouble(pair.sensor().times()::at).sum() / samples.length
                + pair.seconds() / 2;
    }
}
