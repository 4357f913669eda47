package org.sgal.calibration.internal.coarse;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.lie.Vector3;

/**
 * Which directions of the mounting the motion reveals, in the body's axes. A Hessian cannot tell, because noise looks
 * like motion to it. So each Jacobian is built twice, once from each log: their mean holds the motion and some noise,
 * and half their difference holds as much noise alone.
 *
 * @param position the principal directions of the translation, best first
 * @param rotation the same for the rotation
 * @param scaleHidden whether the sensor moves too little to tell a scale
 * @param shown the scale errors that can be told from noise
 */
public record Excitation(List<Direction> position, List<Direction> rotation, boolean scaleHidden, ScaleErrors shown) {
    /** Pure noise has the ratio 1. */
    private static final double LEAST_SIGNAL_TO_NOISE = 4;

    private static final int WINDOWS = 1000;
    private static final int ROTATION = 0, POSITION = 3, SCALE = 6, GRAVITY = 7, GYRO = 10, ACCEL = 13, UNKNOWNS = 16;
    /** No accelerometer is worse, in m/s². Without a bound, its bias could stand in for gravity. */
    private static final double LARGEST_BIAS = 0.5;

    /** Of a MEMS gyroscope that was never zeroed, in rad/s. */
    public static final double USUAL_GYRO_BIAS = 0.03;

    /**
     * One principal direction.
     *
     * @param share its information as a share of the best direction's
     */
    public record Direction(Vector3 axis, boolean hidden, double share) {}

    public static Excitation of(Pair pair, Estimate x) {
        List<RelativeMotion> windows = pair.windows(x.offset(), pair.seconds(), WINDOWS);
        PoseError typical = Misfit.of(pair, windows, x).error().max(PoseError.LEAST);
        DMatrixRMaj signal = new DMatrixRMaj(UNKNOWNS, UNKNOWNS), noise = new DMatrixRMaj(UNKNOWNS, UNKNOWNS);
        double[] rowWeights = new double[6];
        for (RelativeMotion w : windows) {
            double trust = Robust.trust(w.error(pair, x), typical);
            for (int row = 0; row < 6; row++) {
                rowWeights[row] = trust / (row < 3 ? typical.rotation() : typical.translation());
            }
            DMatrixRMaj turnedLever = pair.turns()
                    ? Algebra.congruence(x.rotation().matrix(), w.sensor().lever())
                    : w.body().lever();
            DMatrixRMaj a = jacobian(
                    pair,
                    w,
                    x,
                    w.expectedTurn(pair, x),
                    w.expectedMove(x),
                    w.body().lever());
            DMatrixRMaj b = jacobian(pair, w, x, w.measuredTurn(x), w.measuredMove(x), turnedLever);
            addSquare(signal, CommonOps_DDRM.add(0.5, a, 0.5, b, null), rowWeights);
            addSquare(noise, CommonOps_DDRM.add(0.5, a, -0.5, b, null), rowWeights);
        }
        // Exact data has no noise to compare with, so rounding must not pass for motion.
        double least = windows.size() * Math.pow(PoseError.LEAST.rotation() / typical.translation(), 2);
        // Positions give no second lever, so the body's own jitter stands for its noise.
        double jitter =
                pair.turns() ? 0 : windows.size() * Math.pow(pair.jitter(x).rotation() / typical.translation(), 2);
        // Two IMUs cannot see the bias that their gyroscopes share. In both logs it tilts the axis of a turn alike.
        double tilting = !pair.sensorLog().kind().inertial
                ? 0
                : windows.stream()
                        .mapToDouble(w -> Math.pow(
                                USUAL_GYRO_BIAS
                                        * w.body().turn().norm()
                                        / w.seconds()
                                        * w.fall()
                                        / typical.translation(),
                                2))
                        .sum();

        for (int k = 0; k < UNKNOWNS; k++) {
            noise.add(k, k, k <= SCALE ? least + jitter : 0);
            signal.add(k, k, 1e-12 * signal.get(k, k) + least + (k >= ACCEL ? Math.pow(LARGEST_BIAS, -2) : 0));
        }
        DMatrixRMaj leverNoise = noise.copy();
        for (int k = POSITION; k < SCALE; k++) {
            leverNoise.add(k, k, tilting);
        }
        List<Direction> none = Algebra.axes().stream()
                .map(axis -> new Direction(axis, true, 0))
                .toList();
        return new Excitation(
                pair.moves() ? directions(signal, leverNoise, POSITION, GRAVITY) : none,
                pair.turns() ? directions(signal, noise, ROTATION, POSITION) : none,
                pair.scaled() && signal.get(SCALE, SCALE) < LEAST_SIGNAL_TO_NOISE * noise.get(SCALE, SCALE),
                ScaleErrors.of(pair, windows, x, typical));
    }

    public static List<Vector3> hidden(List<Direction> directions) {
        return directions.stream()
                .filter(Direction::hidden)
                .map(Direction::axis)
                .toList();
    }

    /** The derivative of a window's two equations, with the turn, the move and the lever of one log. */
    private static DMatrixRMaj jacobian(
            Pair pair, RelativeMotion w, Estimate x, Vector3 turn, Vector3 move, DMatrixRMaj lever) {
        DMatrixRMaj jacobian = new DMatrixRMaj(6, UNKNOWNS);
        DMatrixRMaj falling = x.rotation().compose(w.attitude().inverse()).matrix();
        CommonOps_DDRM.scale(pair.feelsGravity() ? w.fall() : 0, falling);
        CommonOps_DDRM.insert(Algebra.hat(turn), jacobian, 0, ROTATION);
        CommonOps_DDRM.insert(Algebra.hat(move.minus(Algebra.times(falling, x.gravity()))), jacobian, 3, ROTATION);
        CommonOps_DDRM.insert(lever, jacobian, 3, POSITION);
        CommonOps_DDRM.insert(falling, jacobian, 3, GRAVITY);
        for (int axis = 0; axis < 3; axis++) {
            jacobian.set(3 + axis, SCALE, pair.scaled() ? -move.get(axis) : 0);
            jacobian.set(axis, GYRO + axis, pair.inertial() ? -w.seconds() : 0);
            jacobian.set(3 + axis, ACCEL + axis, -w.fall());
        }
        return jacobian;
    }

    private static void addSquare(DMatrixRMaj sum, DMatrixRMaj jacobian, double[] rowWeights) {
        CommonOps_DDRM.multRows(rowWeights, jacobian);
        CommonOps_DDRM.multAddTransA(jacobian, jacobian, sum);
    }

    /** Of the three unknowns at {@code block}, when those from {@code others} on adjust to make up for them. */
    private static List<Direction> directions(DMatrixRMaj signal, DMatrixRMaj noise, int block, int others) {
        DMatrixRMaj moves = adjustments(signal, block, others);
        DMatrixRMaj ownSignal = Algebra.congruence(moves, signal), ownNoise = Algebra.congruence(moves, noise);
        List<Vector3> axes = Algebra.principalAxes(ownSignal);
        List<Direction> directions = new ArrayList<>();
        for (Vector3 axis : axes) {
            double information = Algebra.along(ownSignal, axis);
            double share = information / Algebra.along(ownSignal, axes.get(0));
            boolean hidden = share < 1e-9 || information < LEAST_SIGNAL_TO_NOISE * Algebra.along(ownNoise, axis);
            directions.add(new Direction(axis, hidden, share));
        }
        return directions;
    }

    /**
     * Row k is how all unknowns move with the block's k-th: the regression on it under their joint covariance. It is
     * taken for the signal and then applied to the noise as well, which a marginal of each could not do.
     */
    private static DMatrixRMaj adjustments(DMatrixRMaj signal, int block, int others) {
        DMatrixRMaj adjustment = Algebra.solve(
                CommonOps_DDRM.extract(signal, others, UNKNOWNS, others, UNKNOWNS),
                CommonOps_DDRM.extract(signal, others, UNKNOWNS, block, block + 3));
        CommonOps_DDRM.changeSign(adjustment);
        DMatrixRMaj moves = new DMatrixRMaj(3, UNKNOWNS);
        CommonOps_DDRM.insert(CommonOps_DDRM.identity(3), moves, 0, block);
        CommonOps_DDRM.insert(CommonOps_DDRM.transpose(adjustment, null), moves, 0, others);
        return moves;
    }
}
