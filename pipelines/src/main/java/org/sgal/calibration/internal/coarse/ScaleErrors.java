package org.sgal.calibration.internal.coarse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.lie.Vector3;

/**
 * Which scale errors a pair can show. A factor on a reading shrinks its noise too, so a fit would pull it down by the
 * noise's share of the variance. It is estimated only where both logs agree that the reading is mostly motion.
 *
 * @param length whether the ratio of the two logs' lengths shows
 * @param ofBody for the body as an IMU, whether each gain shows: the gyroscope's three, then the accelerometer's
 * @param ofSensor the same for the sensor
 */
public record ScaleErrors(boolean length, BitSet ofBody, BitSet ofSensor) {
    /** The squared correlation of two readings that disagree by a fifth of their size. */
    private static final double LEAST_AGREEMENT = 0.96;

    /** Keeps a lever along an axis that nothing turns across at zero. */
    private static final double RIDGE = 1e-9;

    static ScaleErrors of(Pair pair, List<RelativeMotion> windows, Estimate x, PoseError typical) {
        double[] weights = windows.stream()
                .mapToDouble(w -> Robust.trust(w.error(pair, x), typical))
                .toArray();
        List<Vector3> bodyTurns = new ArrayList<>(), turns = new ArrayList<>(), bodyMoves = new ArrayList<>();
        List<Vector3> moves = new ArrayList<>(), felt = new ArrayList<>(), due = new ArrayList<>();
        List<Vector3> weight = new ArrayList<>(), rest = new ArrayList<>();
        for (RelativeMotion w : windows) {
            Vector3 expected = w.expectedMove(x), measured = w.measuredMove(x);
            double fall = w.fall() > 0 ? w.fall() : 1;
            bodyTurns.add(w.expectedTurn(pair, x));
            turns.add(w.measuredTurn(x));
            bodyMoves.add(expected);
            moves.add(measured);
            felt.add(w.body().move().times(1 / fall));
            due.add(w.body().move().plus(measured).minus(expected).times(1 / fall));
            weight.add(x.rotation().act(w.attitude().inverse().act(x.gravity())));
            rest.add(weight.get(weight.size() - 1).plus(measured.minus(expected).times(1 / fall)));
        }
        BitSet ofBody = new BitSet(), ofSensor = new BitSet();
        for (int k = 0; k < 3; k++) {
            List<Vector3> axis = List.of(Algebra.axes().get(k)),
                    sensorAxis = List.of(x.rotation().act(axis.get(0)));
            // Wheels that were corrected by this gyroscope cannot correct it in turn.
            ofBody.set(k, pair.sensorLog().turnGain() == 1 && agree(bodyTurns, turns, weights, axis));
            // Where gravity does not sweep an axis, its gain and the other log's scale could shrink together.
            ofBody.set(
                    3 + k,
                    agree(felt, due, weights, axis) && (!pair.feelsGravity() || agree(weight, rest, weights, axis)));
            ofSensor.set(k, agree(bodyTurns, turns, weights, sensorAxis));
            ofSensor.set(3 + k, agree(felt, due, weights, sensorAxis));
        }
        return new ScaleErrors(
                agree(
                        withoutLever(bodyMoves, windows, weights),
                        withoutLever(moves, windows, weights),
                        weights,
                        Algebra.axes()),
                ofBody,
                ofSensor);
    }

    /** What no lever arm explains. The rest, such as all the moving on a gimbal, fits at any scale. */
    private static List<Vector3> withoutLever(List<Vector3> moves, List<RelativeMotion> windows, double[] weights) {
        DMatrixRMaj normal = CommonOps_DDRM.diag(RIDGE, RIDGE, RIDGE), right = new DMatrixRMaj(3, 1);
        for (int k = 0; k < weights.length; k++) {
            DMatrixRMaj lever = windows.get(k).body().lever();
            CommonOps_DDRM.multAddTransA(weights[k], lever, lever, normal);
            CommonOps_DDRM.multAddTransA(
                    weights[k], lever, new DMatrixRMaj(moves.get(k).toArray()), right);
        }
        Vector3 arm = Vector3.fromArray(Algebra.solve(normal, right).data, 0);
        return IntStream.range(0, weights.length)
                .mapToObj(k ->
                        moves.get(k).minus(Algebra.times(windows.get(k).body().lever(), arm)))
                .toList();
    }

    private static boolean agree(List<Vector3> first, List<Vector3> second, double[] weights, List<Vector3> axes) {
        double total = Arrays.stream(weights).sum(), aa = 0, ab = 0, bb = 0;
        for (Vector3 axis : axes) {
            double sumA = 0, sumB = 0;
            for (int k = 0; k < weights.length; k++) {
                double a = first.get(k).dot(axis), b = second.get(k).dot(axis);
                sumA += weights[k] * a;
                sumB += weights[k] * b;
                aa += weights[k] * a * a;
                ab += weights[k] * a * b;
                bb += weights[k] * b * b;
            }
            aa -= sumA * sumA / total;
            ab -= sumA * sumB / total;
            bb -= sumB * sumB / total;
        }
        return ab > total * Math.pow(PoseError.LEAST.rotation(), 2) && ab * ab > LEAST_AGREEMENT * aa * bb;
    }
}
