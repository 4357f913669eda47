package org.sgal.calibration.internal.pairwise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.statistics.MinimumEffect;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.calibration.internal.statistics.VarianceComponents;
import org.sgal.lie.SO3;

/**
 * The noise of the difference between two logs, from how the error of a motion grows with its duration T. All levels
 * are sigmas on one axis, in radians and the body's unit of length.
 *
 * <pre>
 * turn, or move between poses   2 white² + walk² T
 * move against an IMU           6 white² + 2 walk² T + ⅔ accelerometer² T³
 * </pre>
 *
 * @param white of one sample
 * @param walk of a random walk over one second: the drift of a log, or in rotation a gyroscope's noise
 * @param accelerometer the noise density
 * @param drifts whether the error of the poses grows significantly with time
 * @param outliers the samples of the pair's sensor at which a motion starts that an IMU contradicts
 */
public record PairNoise(PoseError white, PoseError walk, double accelerometer, boolean drifts, BitSet outliers) {
    /** A level below this fraction of the variance cannot be resolved, and is raised to it. */
    public static final double MIN_FRACTION = 0.1;
    /** The longest duration, in units of the pair's own. */
    private static final double MAX_DURATION = 16;

    /** The statistics of the motions of one duration. */
    private record Moments(double seconds, double turn, double move, double arm) {}

    public static PairNoise of(Pair pair, PairEstimate x) {
        double
                spacing =
                        pair.stations() ? pair.seconds() : pair.sensor().times().spacing(),
                overlap = pair.overlap(x.offset());
        BitSet outliers = new BitSet();
        if (pair.inertial() && !pair.sensorLog().kind().inertial) {
            markOutliers(pair, x, pair.seconds(), outliers);
            markOutliers(pair, x, spacing, outliers);
        }
        List<Moments> all = new ArrayList<>();
        double longest =
                pair.stations() ? spacing : Math.min(MAX_DURATION * pair.seconds(), overlap / Signal.MIN_SAMPLES);
        for (double seconds = spacing; all.isEmpty() || seconds <= longest; seconds *= 2) {
            List<RelativeMotion> motions = inliers(pair.motions(x.offset(), seconds, Regression.MOTIONS), outliers);
            if (!all.isEmpty() && motions.size() < Signal.MIN_SAMPLES) break;
            all.add(moments(
                    pair,
                    x,
                    motions.isEmpty() ? pair.motions(x.offset(), pair.seconds(), Regression.MOTIONS) : motions));
        }
        double[] turns = column(all, Moments::turn),
                constant = column(all, _ -> 2),
                linear = column(all, Moments::seconds);
        double[] rotation = resolved(turns, new double[all.size()], constant, linear);
        // An error of the attitude turns the move, and with an IMU also gravity.
        ToDoubleFunction<Moments> tilt =
                m -> 2.0 / 3 * (rotation[0] / (pair.inertial() ? 1 : 2) + rotation[1] * m.seconds / 3) * m.arm;
        if (pair.inertial()) {
            // Beyond the pair's own duration, the changes of the bias outgrow the accelerometer's noise.
            List<Moments> brief = all.stream()
                    .filter(m -> m.equals(all.getFirst()) || m.seconds < 2 * pair.seconds())
                    .toList();
            double[] moves = column(brief, Moments::move),
                    known = column(brief, tilt),
                    white = column(brief, _ -> 6),
                    cubic = column(brief, m -> 2.0 / 3 * Math.pow(m.seconds, 3));
            double[] plain = resolved(moves, known, white, cubic),
                    walking = resolved(moves, known, white, cubic, column(brief, m -> 2 * m.seconds));
            boolean drifts = false;
            for (int i = 0; i < moves.length; i++) {
                double rest = white[i] * walking[0] + cubic[i] * walking[1], seconds = brief.get(i).seconds;
                drifts |=
                        grows(rest, rest + 2 * seconds * walking[2], 3 * overlap / seconds, MinimumEffect.ERROR_RATIO);
            }
            double[] levels = drifts ? walking : plain;

            return new PairNoise(
                    roots(rotation[0], levels[0]),
                    roots(rotation[1], drifts ? walking[2] : 0),
                    Math.sqrt(levels[1]),
                    drifts,
                    outliers);
        }
        double[] translation = resolved(column(all, Moments::move), column(all, tilt), constant, linear);
        Moments first = all.getFirst(), last = all.getLast();
        // Long durations have few independent motions, so a shorter one often shows the growth more clearly.
        // Poses that are taken not to drift are tied to one world for the whole log, so a small growth is enough.
        double ratio = Math.sqrt(MinimumEffect.ERROR_RATIO);
        boolean drifts = all.stream()
                .skip(1)
                .anyMatch(m -> grows(first.turn, m.turn, 3 * overlap / m.seconds, ratio)
                        || grows(first.move + tilt.applyAsDouble(m), m.move, 3 * overlap / m.seconds, ratio));
        return drifts
                ? new PairNoise(
                        roots(rotation[0], translation[0]), roots(rotation[1], translation[1]), 0, true, outliers)
                : new PairNoise(
                        roots(last.turn / 2, Math.max(first.move, last.move - tilt.applyAsDouble(last)) / 2),
                        roots(0, 0),
                        0,
                        false,
                        outliers);
    }

    /** Whether a variance of so many numbers has grown by more than a ratio. */
    private static boolean grows(double early, double late, double count, double ratio) {
        return late > early
                && new Significance(Math.log(late / early), Math.sqrt(4 / count), count / 4)
                        .exceeds(Math.log(ratio), 2);
    }

    private static double[] resolved(double[] variances, double[] known, double[]... growth) {
        double[] levels = VarianceComponents.fit(variances, known, growth);
        Arrays.setAll(
                levels, k -> Math.max(levels[k], MIN_FRACTION * VarianceComponents.upperBound(variances, growth[k])));
        return levels;
    }

    private static void markOutliers(Pair pair, PairEstimate x, double seconds, BitSet outliers) {
        List<RelativeMotion> motions = inliers(pair.motions(x.offset(), seconds, Integer.MAX_VALUE), outliers);
        if (motions.isEmpty()) return;
        Moments usual = moments(pair, x, motions);
        PoseError typical =
                seconds == pair.seconds() ? Misfit.of(pair, motions, x).error() : roots(3 * usual.turn, 3 * usual.move);
        motions.stream()
                .filter(motion -> motion.error(pair, x).exceeds(Robust.OUTLIER_RATIO, typical))
                .forEach(motion -> outliers.set(motion.sample()));
    }

    private static List<RelativeMotion> inliers(List<RelativeMotion> motions, BitSet outliers) {
        return motions.stream().filter(motion -> !outliers.get(motion.sample())).toList();
    }

    private static Moments moments(Pair pair, PairEstimate x, List<RelativeMotion> motions) {
        double[] weights = Robust.byMotion(motions.stream()
                .mapToDouble(m -> (pair.turns() ? m.sensor().turn() : m.sensor().move()).norm())
                .toArray());
        // The difference of two rotation vectors overstates the error of a large turn.
        ToDoubleFunction<RelativeMotion> turn = m -> SO3.exp(m.expectedTurn(pair, x))
                .between(SO3.exp(m.measuredTurn(x)))
                .angle();
        return new Moments(
                Robust.quantile(
                        motions.stream().mapToDouble(RelativeMotion::seconds).toArray(), 0.5),
                variance(motions.stream().mapToDouble(turn).toArray(), weights, pair.inertial()),
                variance(
                        motions.stream()
                                .mapToDouble(m -> m.error(pair, x).translation())
                                .toArray(),
                        weights,
                        pair.inertial()),
                variance(
                                motions.stream()
                                        .mapToDouble(m -> m.measuredMove(x)
                                                .minus(m.gravityInBody(x).times(m.fall()))
                                                .norm())
                                        .toArray(),
                                weights,
                                true)
                        * 3);
    }

    /** On one axis. Against an IMU the loss is convex, so the long tails of real errors count, up to those of outliers. */
    private static double variance(double[] sizes, double[] weights, boolean withTails) {
        double median = Robust.median(sizes, weights), cap = Robust.OUTLIER_RATIO * median;
        double variance = withTails
                ? Arrays.stream(sizes)
                                .map(size -> Math.pow(Math.min(size, cap), 2))
                                .sum()
                        / (3 * sizes.length)
                : Math.pow(median / Robust.MEDIAN_LENGTH, 2);
        return variance + Math.pow(PoseError.LEAST.rotation(), 2);
    }

    private static double[] column(List<Moments> all, ToDoubleFunction<Moments> value) {
        return all.stream().mapToDouble(value).toArray();
    }

    private static PoseError roots(double rotation, double translation) {
        return new PoseError(Math.sqrt(rotation), Math.sqrt(translation));
    }
}
