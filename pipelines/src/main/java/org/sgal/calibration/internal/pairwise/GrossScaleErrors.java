package org.sgal.calibration.internal.pairwise;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.sgal.calibration.internal.pairwise.Correlation.Peak;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.lie.Vector3;

/** Corrects an IMU or wheel odometry whose readings are too large or too small by too much for a linear regression. */
public final class GrossScaleErrors {
    public static final double GRAVITY = 9.80665;

    private static final double GROSS = 0.05;

    /** Consumer gyroscopes end at 2000°/s, and few rigs come near a third of it. */
    private static final double IMPLAUSIBLE_RATE = 12;

    /** A correction has to leave no more than this fraction of the misfit. */
    private static final double BETTER = 0.8;

    private GrossScaleErrors() {}

    /** Skidding wheels misjudge a turn by less than this factor, and a wrong range of a gyroscope by more. */
    private static final double MAX_SKID = 1.7;

    /** The pair with the turns of its wheel odometry corrected, if it has one and that fits better at this peak. */
    public static Optional<Pair> ofWheels(Pair pair, Peak peak) {
        boolean ofBody = pair.bodyLog().isLevel();
        if (!pair.turns() || pair.stations() || ofBody == pair.sensorLog().isLevel()) {
            return Optional.empty();
        }
        double ratio = turnRatio(pair, peak), gain = ofBody ? ratio : 1 / ratio;
        if (!isGross(gain) || Math.max(gain, 1 / gain) > MAX_SKID) {
            return Optional.empty();
        }
        Signal wheels = (ofBody ? pair.bodyLog() : pair.sensorLog()).withTurnsTimes(gain);
        Pair corrected = Pair.of(ofBody ? pair.sensorLog() : pair.bodyLog(), wheels, pair.scaled());
        return misfit(corrected, peak) < Math.min(misfit(pair, peak), Match.POOR_FRACTION)
                ? Optional.of(corrected)
                : Optional.empty();
    }

    /** The sensor's turning over the body's, or NaN if they share too few motions. */
    private static double turnRatio(Pair pair, Peak peak) {
        List<RelativeMotion> motions = pair.motions(peak.offset(), pair.seconds(), Regression.MOTIONS);
        if (motions.size() < Signal.MIN_SAMPLES) {
            return Double.NaN;
        }
        double[] own = spread(motions, w -> w.sensor().turn()),
                other = spread(motions, w -> w.body().turn());
        // The large turns have the least fraction of noise, and a jump of one log is large in that log alone.
        double[] ratios = new double[own.length], weights = new double[own.length];
        Arrays.setAll(ratios, k -> other[k] > 0 ? own[k] / other[k] : 1);
        Arrays.setAll(weights, k -> Math.pow(Math.min(own[k], other[k]), 2));
        return Robust.median(ratios, weights);
    }

    /** The pair with the gyroscope corrected, if that fits better at this peak. */
    public static Optional<Pair> ofGyroscope(Pair pair, Signal imu, Peak peak) {
        Inertial samples = imu.imu();
        // Rates in degrees turn many times within a motion, so no ratio could be read from them.
        boolean degrees = samples.length(samples::rate, 0.9) > IMPLAUSIBLE_RATE;
        double ratio = turnRatio(pair, peak);
        double gain = degrees ? Math.PI / 180 : pair.isBody(imu) ? ratio : 1 / ratio;
        // Saturation shrinks the turns too, but no factor corrects it.
        boolean clipped =
                (pair.isBody(imu) ? ratio : 1 / ratio) > 1 && !imu.saturated().isEmpty();
        if (Double.isNaN(ratio) || !isGross(gain) || (clipped && !degrees)) {
            return Optional.empty();
        }
        Pair corrected = pair.with(imu.with(samples.times(Inertial.UNIT_SCALE.times(gain), Inertial.UNIT_SCALE)));
        double before = misfit(pair, peak), after = degrees ? 0 : misfit(corrected, peak);
        return after < Math.min(BETTER * before, Match.POOR_FRACTION) ? Optional.of(corrected) : Optional.empty();
    }

    /** The pair with the accelerometer corrected so that it measures the right gravity, or what the other one measures. */
    public static Optional<Pair> ofAccelerometer(Pair pair, Signal imu, Match match) {
        Inertial samples = imu.imu();
        Signal other = pair.isBody(imu) ? pair.sensorLog() : pair.bodyLog();
        double force = samples.length(samples::force, 0.5);
        if (!pair.moves() || force == 0) {
            return Optional.empty();
        }
        double gain;
        if (pair.measuresGravity()) {
            double gravity = measuredGravity(pair, match.estimate());
            gain = lacksGravity(samples, gravity) ? 1 : GRAVITY / gravity;
        } else {
            Match scaled = match.again(pair.withScale(), match.estimate().offset());
            double ratio = pair.isBody(imu)
                    ? 1 / scaled.estimate().scale()
                    : scaled.estimate().scale();
            gain = scaled.misfit().ofTranslation() < Match.POOR_FRACTION && other.kind().moves ? ratio : 1;
        }
        return isGross(gain)
                ? Optional.of(pair.with(imu.with(samples.times(Inertial.UNIT_SCALE, Inertial.UNIT_SCALE.times(gain)))))
                : Optional.empty();
    }

    /** Whether the gravity that fits is small beside the usual reading, whatever their unit. */
    public static boolean lacksGravity(Inertial samples, double gravity) {
        return gravity <= samples.length(samples::force, 0.5) / 2;
    }

    private static boolean isGross(double gain) {
        return gain > 0 && Double.isFinite(gain) && Math.abs(Math.log(gain)) > GROSS;
    }

    private static double misfit(Pair pair, Peak peak) {
        return Match.bestOf(pair, List.of(peak))
                .map(match -> match.misfit().ofRotation())
                .orElse(1.0);
    }

    /** The distances from the mean, which no bias and no extrinsics changes. */
    private static double[] spread(List<RelativeMotion> motions, Function<RelativeMotion, Vector3> turn) {
        Vector3 mean =
                motions.stream().map(turn).reduce(Vector3.ZERO, Vector3::plus).times(1.0 / motions.size());
        return motions.stream()
                .mapToDouble(w -> turn.apply(w).minus(mean).norm())
                .toArray();
    }

    /** The mean specific force in the world's axes. Unlike a fitted gravity, it cannot be traded for a bias. */
    private static double measuredGravity(Pair pair, PairEstimate x) {
        List<RelativeMotion> motions = pair.motions(x.offset(), pair.seconds(), Regression.MOTIONS);
        return motions.stream()
                        .map(w -> w.sensor()
                                .attitude()
                                .act(x.rotation().inverse().act(w.body().move()))
                                .times(1 / w.fall()))
                        .reduce(Vector3.ZERO, Vector3::plus)
                        .norm()
                / motions.size();
    }
}
