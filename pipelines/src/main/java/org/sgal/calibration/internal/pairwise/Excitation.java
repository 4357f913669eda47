package org.sgal.calibration.internal.pairwise;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.lie.Vector3;

/**
 * Which parameters the motion makes observable, in the body's axes. A Hessian alone cannot tell, because noise looks
 * like motion to it. So the information from the {@link Regressors#MEAN} of the logs is compared with that from their
 * {@link Regressors#NOISE}.
 *
 * @param position the principal directions of the translation, best first
 * @param rotation the principal directions of the rotation, best first
 * @param scaleUnobservable whether a scale is sought, but the moves show none that a lever arm could not explain
 * @param biasUnobservable whether the accelerometer's bias cannot be told from gravity along two axes or more
 */
public record Excitation(
        List<Direction> position, List<Direction> rotation, boolean scaleUnobservable, boolean biasUnobservable) {
    /** Pure noise has the ratio 1. */
    private static final double MIN_SIGNAL_TO_NOISE = 4;
    /** The sigma of the bias of a MEMS gyroscope that was never zeroed, in rad/s. */
    public static final double USUAL_GYRO_BIAS = 0.03;
    /** A direction is weak if it has less than this fraction of the information of another. */
    public static final double WEAK_FRACTION = 0.05;

    /**
     * One principal direction.
     *
     * @param fraction its information as a fraction of the best direction's
     */
    public record Direction(Vector3 axis, boolean unobservable, double fraction) {}

    public static Excitation of(Pair pair, PairEstimate x) {
        List<RelativeMotion> motions = pair.motions(x.offset(), pair.seconds(), Regression.MOTIONS);
        PoseError typical = Misfit.of(pair, motions, x).error().max(PoseError.LEAST);
        Set<Parameter> free = Parameter.rigid(pair);
        Regression mean = new Regression(pair, x, motions, typical, free, Regressors.MEAN, 1);
        DMatrixRMaj signal = mean.information(),
                noise = new Regression(pair, x, motions, typical, free, Regressors.NOISE, 1).information();
        List<Direction> none = Algebra.axes().stream()
                .map(axis -> new Direction(axis, true, 0))
                .toList();
        List<Direction> rotation = pair.turns() ? directions(signal, noise, adjustments(signal, 0, 3, 3)) : none;
        if (!pair.moves()) {
            return new Excitation(none, rotation, false, false);
        }
        // The rotation is held, since an unobservable one has a finding of its own.
        int lever = mean.column(Parameter.TRANSLATION);
        boolean scaleUnobservable = false, biasUnobservable = false;
        if (pair.scaled()) {
            DMatrixRMaj change = adjustments(signal, mean.column(Parameter.SCALE), 1, lever);
            scaleUnobservable = Algebra.congruence(change, signal).get(0)
                    < MIN_SIGNAL_TO_NOISE * Algebra.congruence(change, noise).get(0);
        }
        if (pair.measuresGravity()) {
            int bias = mean.column(Parameter.ACCEL_BIAS);
            DMatrixRMaj marginal = Algebra.congruence(adjustments(signal, bias, 3, lever), signal);
            biasUnobservable =
                    Algebra.along(marginal, Algebra.principalAxes(marginal).get(1))
                            < WEAK_FRACTION * WEAK_FRACTION * signal.get(bias, bias);
        }
        double unseen = motions.stream()
                .mapToDouble(motion ->
                        Math.pow(unseenLeverNoise(pair, x, motion) * Robust.MEDIAN_LENGTH / typical.translation(), 2))
                .sum();
        for (int k = lever; k < lever + 3; k++) {
            noise.add(k, k, unseen);
        }
        return new Excitation(
                directions(signal, noise, adjustments(signal, lever, 3, lever)),
                rotation,
                scaleUnobservable,
                biasUnobservable);
    }

    /** The unobservable axes. */
    public static List<Vector3> unobservable(List<Direction> directions) {
        return directions.stream()
                .filter(Direction::unobservable)
                .map(Direction::axis)
                .toList();
    }

    /** The error of a lever matrix that is the same in both logs, and so is missing from their difference. */
    private static double unseenLeverNoise(Pair pair, PairEstimate x, RelativeMotion motion) {
        if (!pair.turns()) {
            return pair.jitter(x).rotation();
        }
        // A bias that two gyroscopes share tilts the axis of a turn in both.
        return pair.sensorLog().kind().inertial
                ? USUAL_GYRO_BIAS * motion.body().turn().norm() / motion.seconds() * motion.fall()
                : 0;
    }

    private static List<Direction> directions(DMatrixRMaj signal, DMatrixRMaj noise, DMatrixRMaj changes) {
        DMatrixRMaj ownSignal = Algebra.congruence(changes, signal), ownNoise = Algebra.congruence(changes, noise);
        List<Vector3> axes = Algebra.principalAxes(ownSignal);
        List<Direction> directions = new ArrayList<>();
        for (Vector3 axis : axes) {
            double information = Algebra.along(ownSignal, axis),
                    fraction = information / Algebra.along(ownSignal, axes.getFirst());
            directions.add(new Direction(
                    axis,
                    fraction < Math.sqrt(Math.ulp(1.0))
                            || information < MIN_SIGNAL_TO_NOISE * Algebra.along(ownNoise, axis),
                    fraction));
        }
        return directions;
    }

    /**
     * Row k is the change of all columns if column {@code first + k} grows by 1, and the others from {@code freeFrom} on
     * compensate as well as they can. The signal decides it, and it is then applied to the noise too.
     */
    private static DMatrixRMaj adjustments(DMatrixRMaj signal, int first, int count, int freeFrom) {
        double[][] rows = new double[count][];
        for (int k = 0; k < count; k++) {
            Map<Integer, Double> held = new TreeMap<>();
            IntStream.concat(IntStream.range(0, freeFrom), IntStream.range(first, first + count))
                    .forEach(column -> held.put(column, 0.0));
            held.put(first + k, 1.0);
            rows[k] = Algebra.newtonStep(signal, new DMatrixRMaj(signal.numRows, 1), 0, held);
        }
        return new DMatrixRMaj(rows);
    }
}
