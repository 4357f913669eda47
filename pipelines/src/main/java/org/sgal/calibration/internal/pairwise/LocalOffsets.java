package org.sgal.calibration.internal.pairwise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.pairwise.Correlation.Peak;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.statistics.MinimumEffect;
import org.sgal.calibration.internal.statistics.Replicates;

/** The clock offset that each segment of a pair gives by itself, with the extrinsics held. */
final class LocalOffsets {
    private static final int MAX_SEGMENTS = 48, MOTIONS = 12;

    /** A segment whose cost is so many times the usual one may belong to another peak. */
    private static final double MISFIT = 2.5;

    private final Pair pair;
    private final PairEstimate x;
    private final PoseError typical;

    /**
     * One segment.
     *
     * @param time its middle, on the sensor's clock
     * @param information how sharply it gives the offset, up to a factor that all segments share
     */
    record Segment(List<Integer> samples, double time, double offset, double information, double cost) {}

    LocalOffsets(Pair pair, Match match) {
        this.pair = pair;
        x = match.estimate();
        // An accelerometer's changing bias would look like a shift in time, so its rows get no weight.
        typical = match.misfit().error().max(PoseError.LEAST).times(1, pair.inertial() ? Double.POSITIVE_INFINITY : 1);
    }

    /** In order of time. A segment that fits badly near the match is also tried at the other peaks, and at its own. */
    List<Segment> find(List<Peak> peaks) {
        int[] starts = pair.starts(x.offset(), pair.seconds());
        double seconds = starts.length * pair.sensor().times().spacing();
        int count = (int) Math.max(
                1,
                Math.min(
                        Math.min(MAX_SEGMENTS, starts.length / 4),
                        seconds / Math.max(Replicates.MIN_BLOCK_SECONDS, pair.seconds())));
        List<int[]> samples = new ArrayList<>();
        for (long n = 0; n < count; n++) {
            int from = (int) (n * starts.length / count), size = (int) ((n + 1) * starts.length / count) - from;
            int taken = Math.min(MOTIONS, size);
            samples.add(IntStream.range(0, taken)
                    .map(k -> starts[from + k * size / taken])
                    .toArray());
        }
        List<Segment> found = new ArrayList<>(
                samples.stream().map(own -> fit(own, x.offset())).toList());
        double usual = Robust.quantile(found.stream().mapToDouble(Segment::cost).toArray(), 0.5);
        for (int n = 0; n < count; n++) {
            found.set(
                    n,
                    retry(found.get(n), samples.get(n), peaks.stream().skip(1).toList(), usual));
        }
        // In the correlation of whole logs, the longer part may mask the peak of the part beyond a step.
        for (int first = 0, end = 0; first < count && !peaks.isEmpty(); first = ++end) {
            while (end < count && found.get(end).cost > MISFIT * usual) end++;
            if (end - first < ClockFit.MIN_SIDE) continue;
            int[] last = samples.get(end - 1);
            List<Peak> own = OffsetSearch.peaksOfPart(
                    pair,
                    pair.sensor().times().at(samples.get(first)[0]),
                    pair.sensor().times().at(last[last.length - 1]) + pair.seconds());
            for (int n = first; n < end; n++) {
                Segment other = retry(found.get(n), samples.get(n), own, usual);
                // So short a part resembles many others, so nothing less than a usual fit will do.
                if (other.cost <= MISFIT * usual) found.set(n, other);
            }
        }
        found.removeIf(segment -> !(segment.information > 0));
        return found;
    }

    /** The segment at one of these peaks, if it fits badly where it is and far better there. */
    private Segment retry(Segment segment, int[] samples, List<Peak> peaks, double usual) {
        Segment best = segment;
        for (int k = 0; k < peaks.size() && best.cost > MISFIT * usual; k++) {
            Segment other = fit(samples, peaks.get(k).offset());
            best = MISFIT * other.cost < best.cost ? other : best;
        }
        return best;
    }

    /** Cauchy's cost of the motion at a sample, or NaN if the logs do not share it. */
    double cost(int sample, double offset) {
        return pair.hasMotion(sample, offset, pair.seconds())
                ? cost(pair.motion(sample, offset, pair.seconds()))
                : Double.NaN;
    }

    /** Whether a segment's errors are far smaller at its own offset than at another. Its cost is a mean logarithm of squares. */
    boolean fitsBetter(Segment segment, double other) {
        double cost = segment.samples.stream()
                .mapToDouble(sample -> cost(sample, other))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        return cost - segment.cost > 2 * Math.log(MinimumEffect.ERROR_RATIO);
    }

    private double cost(RelativeMotion motion) {
        PoseError error = motion.error(pair, x);
        return Math.log1p(Math.pow(error.rotation() / typical.rotation(), 2)
                + Math.pow(error.translation() / typical.translation(), 2));
    }

    /** Gauss–Newton steps on the offset. A step is limited to the range in which the motion is nearly linear. */
    private Segment fit(int[] samples, double start) {
        double offset = start,
                information = 0,
                cost = Double.POSITIVE_INFINITY,
                longest = pair.seconds() / 3,
                step = longest;
        for (int round = 0; round < Robust.ROUNDS && Math.abs(step) > MinimumEffect.DELAY * pair.timeScale(); round++) {
            PairEstimate shifted = x.withOffset(offset);
            List<RelativeMotion> motions = Arrays.stream(samples)
                    .filter(sample -> MotionResidual.hasRates(pair, sample, shifted.offset()))
                    .mapToObj(sample -> pair.motion(sample, shifted.offset(), pair.seconds()))
                    .toList();
            if (motions.isEmpty()) {
                return new Segment(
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
        return new Segment(Arrays.stream(samples).boxed().toList(), middle(samples), offset, information, cost);
    }

    private double middle(int[] samples) {
        return Arrays.stream(samples).mapToDouble(pair.sensor().times()::at).sum() / samples.length
                + pair.seconds() / 2;
    }
}
