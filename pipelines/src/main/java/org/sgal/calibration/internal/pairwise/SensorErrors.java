package org.sgal.calibration.internal.pairwise;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.statistics.MinimumEffect;
import org.sgal.calibration.internal.statistics.Replicates;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.lie.Vector3;

/**
 * Finds the scale errors and the delays within a sensor that a pair shows, by backward elimination, and corrects the
 * logs for them. Noise in a log biases a regression on it, so an error counts only if the regressions on both logs
 * find it, with the same sign.
 */
final class SensorErrors {
    private final Pair pair;
    private final PairEstimate x;
    private final Regression forward;
    private final Regression reverse;

    private SensorErrors(Alignment alignment, Set<Parameter> candidates) {
        pair = alignment.pair();
        PairEstimate fitted = alignment.estimate();
        boolean holdsGravity = pair.measuresGravity() && candidates.contains(Parameter.ACCEL_SCALE);
        x = holdsGravity
                ? new PairEstimate(
                        fitted.extrinsics(),
                        fitted.scale(),
                        fitted.gyroBias(),
                        fitted.accelBias(),
                        fitted.gravity()
                                .times(GrossScaleErrors.GRAVITY
                                        / fitted.gravity().norm()))
                : fitted;
        Set<Parameter> free = Parameter.rigid(pair);
        free.addAll(candidates);
        free.addAll(Parameter.applicable(pair, Parameter.OFFSET));
        forward = Regression.of(pair, x, free, Regressors.SENSOR);
        reverse = Regression.of(pair, x, free, Regressors.BODY);
    }

    /**
     * The alignment with corrected logs, and with a free scale if one was found.
     *
     * @param trusted tells the logs that an earlier pair has corrected
     */
    static Alignment correct(Alignment alignment, Predicate<Signal> trusted) {
        Set<Parameter> candidates = candidates(alignment.pair(), trusted);
        if (candidates.isEmpty()) {
            return alignment;
        }
        SensorErrors first = new SensorErrors(alignment, candidates);
        Map<Integer, Double> minima = first.minimumEffects(candidates);
        BitSet absent = first.eliminate(minima);
        if (absent.cardinality() == minima.size()) {
            return alignment;
        }
        // The Jacobians of scale factors and delays are approximate, so a second step follows.
        Alignment corrected = first.apply(alignment, absent);
        return new SensorErrors(corrected, candidates).apply(corrected, absent);
    }

    private static Set<Parameter> candidates(Pair pair, Predicate<Signal> trusted) {
        Set<Parameter> candidates = Parameter.applicable(
                pair,
                Parameter.SCALE,
                Parameter.GYRO_SCALE,
                Parameter.ACCEL_SCALE,
                Parameter.ACCEL_DELAY,
                Parameter.POSITION_DELAY);
        // Saturation looks like a scale error, but no factor corrects it.
        boolean saturated = Stream.of(pair.bodyLog(), pair.sensorLog())
                .anyMatch(log -> !log.saturated().isEmpty());
        candidates.removeIf(parameter -> saturated
                || switch (parameter) {
                    case SCALE -> pair.scaled();
                    case POSITION_DELAY -> trusted.test(pair.sensorLog());
                    // Wheels that this gyroscope has corrected cannot correct it in turn.
                    case GYRO_SCALE ->
                        trusted.test(pair.imu()) || pair.sensorLog().turnScale() != 1;
                    default -> trusted.test(pair.imu());
                });
        return candidates;
    }

    /** By column. */
    private Map<Integer, Double> minimumEffects(Set<Parameter> candidates) {
        Map<Integer, Double> minima = new TreeMap<>();
        for (Parameter parameter : candidates) {
            double minimum = switch (parameter) {
                case SCALE ->
                    pair.inertial() ? MinimumEffect.ACCELEROMETER_SCALE : MinimumEffect.SCALE + interpolationLoss();
                // A gross error is known to exist. The negative minimum refines it on every axis that shows it
                // precisely.
                case GYRO_SCALE ->
                    pair.imu().imu().gyroScale().equals(Inertial.UNIT_SCALE)
                            ? MinimumEffect.SCALE
                            : -MinimumEffect.ACCELEROMETER_SCALE;
                case ACCEL_SCALE ->
                    pair.imu().imu().accelScale().equals(Inertial.UNIT_SCALE)
                            ? MinimumEffect.ACCELEROMETER_SCALE
                            : -MinimumEffect.ACCELEROMETER_SCALE;
                default -> MinimumEffect.DELAY;
            };
            for (int k = 0; k < parameter.dimension; k++) minima.put(forward.column(parameter) + k, minimum);
        }
        return minima;
    }

    /**
     * The fraction by which linear interpolation can shorten the body's moves. Halfway between samples a sine wave
     * shrinks by {@code cos(ωh/2)}, and its correlation from one sample to the next is {@code cos(ωh)}.
     */
    private double interpolationLoss() {
        double spacing = pair.body().times().spacing(), products = 0, squares = 0;
        for (RelativeMotion motion : pair.stations()
                ? List.<RelativeMotion>of()
                : pair.motions(x.offset(), pair.seconds(), Regression.MOTIONS)) {
            if (pair.hasMotion(motion.sample(), x.offset() + spacing, pair.seconds())) {
                Vector3 now = motion.body().move(),
                        next =
                                pair.motion(motion.sample(), x.offset() + spacing, pair.seconds())
                                        .body()
                                        .move();
                products += 2 * now.dot(next);
                squares += now.dot(now) + next.dot(next);
            }
        }
        return squares > 0 ? 1 - Math.sqrt((1 + products / squares) / 2) : 0;
    }

    /** Holds the least significant column at zero until all that remain are significant. Returns the held ones. */
    private BitSet eliminate(Map<Integer, Double> minima) {
        BitSet held = new BitSet();
        while (held.cardinality() < minima.size()) {
            Replicates<double[]> ahead = forward.replicates(held), back = reverse.replicates(held);
            // A scale or a delay of a whole sensor must also be the same on all its axes.
            double[] betweenAxes = forward.varianceBetweenAxes(held);
            Map<Integer, Significance> tests = new TreeMap<>();
            minima.keySet().stream()
                    .filter(column -> !held.get(column))
                    .forEach(column -> tests.put(
                            column,
                            weaker(
                                    ahead.test(step -> step[column]),
                                    back.test(step -> step[column]),
                                    betweenAxes[column])));
            Map.Entry<Integer, Significance> weakest = Collections.min(
                    tests.entrySet(),
                    Comparator.comparingDouble(
                            test -> test.getValue().statistic(minima.getOrDefault(test.getKey(), 0.0))));
            if (weakest.getValue().exceeds(minima.getOrDefault(weakest.getKey(), 0.0), minima.size())) break;
            held.set(weakest.getKey());
        }
        return held;
    }

    /** The smaller effect with the larger standard error, or no effect if the signs differ. */
    private static Significance weaker(Significance a, Significance b, double moreVariance) {
        return new Significance(
                a.value() * b.value() > 0 ? Math.min(Math.abs(a.value()), Math.abs(b.value())) : 0,
                Math.hypot(Math.max(a.standardError(), b.standardError()), Math.sqrt(moreVariance)),
                a.degreesOfFreedom());
    }

    private Alignment apply(Alignment alignment, BitSet held) {
        double[] ahead = forward.step(held), back = reverse.step(held), step = new double[ahead.length];
        Arrays.setAll(step, k -> (ahead[k] + back[k]) / 2);
        Function<Parameter, Vector3> factors =
                parameter -> Inertial.UNIT_SCALE.plus(Vector3.fromArray(forward.part(parameter, step), 0));
        Pair corrected = forward.part(Parameter.SCALE, step)[0] != 0 ? pair.withScale() : pair;
        if (pair.inertial()) {
            Inertial samples = pair.imu()
                    .imu()
                    .times(factors.apply(Parameter.GYRO_SCALE), factors.apply(Parameter.ACCEL_SCALE))
                    .withAccelDelay(forward.part(Parameter.ACCEL_DELAY, step)[0]);
            corrected = corrected.with(pair.imu().with(samples)).withoutBias(pair.removedBias());
        }
        double delay = forward.part(Parameter.POSITION_DELAY, step)[0];
        return alignment.with(
                delay == 0 ? corrected : corrected.with(pair.sensorLog().withPositionDelay(delay)),
                alignment.isHeld() ? 0 : forward.part(Parameter.OFFSET, step)[0]);
    }
}
