package org.sgal.calibration.internal.uncertainty;

import static org.sgal.calibration.internal.uncertainty.ErrorRegression.DELAY;
import static org.sgal.calibration.internal.uncertainty.ErrorRegression.MOVE;
import static org.sgal.calibration.internal.uncertainty.ErrorRegression.TURN;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.sgal.calibration.internal.coarse.Joint;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.signal.Curve;
import org.sgal.calibration.internal.signal.Signal;

/**
 * The errors that last all through two logs, which no jackknife can see. A linear distortion of a log has a part that
 * looks like another mounting or offset, and a part that nothing rigid explains: sheared axes, a lever that is not at
 * right angles to its turn, a delay that differs between axes. The second part is measured, and the first is taken to
 * be as large. Sizes are sigmas, and zero where the second part is within its noise.
 *
 * @param widening by how much the second part as a whole exceeds its jackknife sigmas (Birge's ratio); at least 1
 * @param translation in metres
 * @param scale as a share
 * @param shrinkage the share by which resampling a slow log shortens its moves, which would pass for a scale
 */
public record Distortion(
        double widening, double time, double rotation, double translation, double scale, double shrinkage) {
    private static final Distortion NONE = new Distortion(1, 0, 0, 0, 0, 0);
    private static final int[][] AXIS_PAIRS = {{0, 1}, {0, 2}, {1, 2}};
    /** The mean square of pure noise over its sigma. It is below 1, since {@link Replicates} widens its sigmas. */
    private static final double NOISE_SQUARE = 0.8;
    /** That mean and its standard deviation over 21 checks. Up to here the logs count as undistorted. */
    private static final double LEAST_SQUARE = 1.1;

    /** The checks are blunt along directions with little motion, which must not swamp a direction that is well known. */
    private static final double MOST_SIGMAS = 2;

    /** A number that is zero for a rigid pair. */
    private record Check(double value, double sigma) {
        double weight() {
            return 1 / (sigma * sigma);
        }
    }

    /** The whole sigma of an offset, for its sigma in the jackknife. */
    double ofTime(double sigma) {
        return whole(sigma, time);
    }

    double ofRotation(double sigma) {
        return whole(sigma, rotation);
    }

    double ofTranslation(double sigma) {
        return whole(sigma, translation);
    }

    public double ofScale(double sigma, double value) {
        return Math.hypot(whole(sigma, scale * value), shrinkage * value);
    }

    private double whole(double sigma, double lasting) {
        return Math.hypot(widening * sigma, Math.min(lasting, MOST_SIGMAS * widening * sigma));
    }

    /** Of two joints in a row. */
    public Distortion plus(Distortion other) {
        return new Distortion(
                Math.max(widening, other.widening),
                Math.hypot(time, other.time),
                Math.hypot(rotation, other.rotation),
                Math.hypot(translation, other.translation),
                Math.hypot(scale, other.scale),
                Math.hypot(shrinkage, other.shrinkage));
    }

    /** For a joint whose body has so many metres in its unit of length. */
    public static Distortion of(Joint joint, double unit) {
        Signal resampled = joint.pair().bodyLog();
        double shrinkage =
                resampled.kind().inertial || resampled.holdsStations() ? 0 : Curve.shrinkage(resampled.clean());
        return measured(joint, unit).plus(new Distortion(1, 0, 0, 0, 0, shrinkage));
    }

    private static Distortion measured(Joint joint, double unit) {
        Pair pair = joint.pair();
        Replicates<double[][]> fit =
                ErrorRegression.of(pair, joint.link().estimate()).orElse(null);
        if (fit == null) {
            return NONE;
        }
        List<Check> angles = new ArrayList<>(),
                shears = new ArrayList<>(),
                levers = new ArrayList<>(),
                delays = new ArrayList<>();
        boolean both = pair.turns() && pair.moves();
        for (int k = 0; k < 3; k++) {
            int axis = k, i = AXIS_PAIRS[k][0], j = AXIS_PAIRS[k][1];
            add(angles, fit, pair.turns(), c -> (c[i][TURN + j] + c[j][TURN + i]) / 2);
            add(shears, fit, pair.moves(), c -> (c[3 + i][MOVE + j] + c[3 + j][MOVE + i]) / 2);
            // The turns and the moves each give a rotation, and their difference has the errors of both.
            add(
                    angles,
                    fit,
                    both,
                    c -> (c[i][TURN + j] - c[j][TURN + i] - c[3 + i][MOVE + j] + c[3 + j][MOVE + i]) / Math.sqrt(8));
            add(levers, fit, both, c -> (c[3 + i][TURN + j] + c[3 + j][TURN + i]) / 2);
            add(levers, fit, both, c -> c[3 + axis][TURN + axis]);
            add(delays, fit, pair.turns(), c -> c[axis][DELAY]);
            add(delays, fit, pair.moves(), c -> c[3 + axis][DELAY]);
        }
        angles.addAll(shears);
        double common = delays.stream()
                        .mapToDouble(delay -> delay.weight() * delay.value)
                        .sum()
                / weight(delays);
        delays.replaceAll(delay -> new Check(delay.value - common, delay.sigma));
        List<Check> all =
                Stream.of(angles, levers, delays).flatMap(List::stream).toList();
        return squares(all) <= LEAST_SQUARE * all.size()
                ? NONE
                : new Distortion(
                        Math.sqrt(Math.max(1, squares(all) / (NOISE_SQUARE * all.size()))),
                        excess(delays),
                        excess(angles),
                        unit * excess(levers),
                        excess(shears),
                        0);
    }

    private static void add(
            List<Check> checks, Replicates<double[][]> fit, boolean shown, ToDoubleFunction<double[][]> number) {
        double sigma = shown ? fit.sigma(number) : 0;
        if (sigma > 0) {
            checks.add(new Check(number.applyAsDouble(fit.whole()), sigma));
        }
    }

    /** Their spread beyond the noise, by the method of moments. */
    private static double excess(List<Check> checks) {
        return checks.isEmpty() ? 0 : Math.sqrt(Math.max(0, squares(checks) - checks.size()) / weight(checks));
    }

    private static double squares(List<Check> checks) {
        return checks.stream()
                .mapToDouble(check -> check.weight() * check.value * check.value)
                .sum();
    }

    private static double weight(List<Check> checks) {
        return checks.stream().mapToDouble(Check::weight).sum();
    }
}
