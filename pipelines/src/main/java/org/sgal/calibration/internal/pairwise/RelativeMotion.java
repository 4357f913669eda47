package org.sgal.calibration.internal.pairwise;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Track;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * One short motion as both logs saw it, each in its own axes. For the extrinsics (R, t), the scale s, gravity g and the
 * biases, rigidity demands
 *
 * <pre>
 * body.turn − seconds · gyroBias = R sensor.turn
 * body.move + body.lever t + fall (R attitudeᵀ g − accelBias) = s R sensor.move
 * </pre>
 *
 * <p>Between trajectories a move is the displacement, and {@code fall} is zero. An IMU does not know its velocity, so
 * there a move is the second difference of three positions.
 *
 * @param sample the sensor's sample at which the turn starts
 *
 */
public record RelativeMotion(int sample, double seconds, double fall, InLog body, InLog sensor) {
    /**
     * The motion in one log.
     *
     * @param attitude the rotation in its world at the start of the turn
     * @param lever the move that the turning adds for a point on the body, as a matrix on that point
     */
    public record InLog(SO3 attitude, Vector3 turn, Vector3 move, DMatrixRMaj lever) {
        static InLog of(SGal3 before, SGal3 here, SGal3 after, double backWeight, double aheadWeight) {
            SGal3 back = here.between(before), ahead = here.between(after);
            DMatrixRMaj lever = CommonOps_DDRM.add(
                    backWeight,
                    back.rotation().matrix(),
                    aheadWeight,
                    ahead.rotation().matrix(),
                    null);
            for (int k = 0; k < 3; k++) {
                lever.add(k, k, -backWeight - aheadWeight);
            }
            Vector3 move =
                    back.position().times(backWeight).plus(ahead.position().times(aheadWeight));
            return new InLog(here.rotation(), ahead.rotation().log(), move, lever);
        }

        /** Only what the other log can be compared with. Positions are compared in the axes of the worlds. */
        private InLog sharedBy(Pair pair, SGal3 here) {
            if (!pair.moves()) {
                return new InLog(attitude, turn, Vector3.ZERO, new DMatrixRMaj(3, 3));
            }
            return pair.turns()
                    ? this
                    : new InLog(
                            attitude,
                            Vector3.ZERO,
                            here.rotation().act(move),
                            CommonOps_DDRM.mult(here.rotation().matrix(), lever, null));
        }
    }

    /** Between trajectories, {@code first} is {@code middle}. */
    public static RelativeMotion of(Pair pair, double offset, int first, int middle, int last) {
        Track body = pair.body(), sensor = pair.sensor();
        double start = sensor.times().at(first),
                now = sensor.times().at(middle),
                end = sensor.times().at(last);
        double backWeight = first == middle ? 0 : 2 * (end - now) / (end - start);
        double aheadWeight = first == middle ? 1 : 2 - backWeight;
        SGal3 here = body.at(now + offset), before = first == middle ? here : body.at(start + offset);
        double fall = (now - start) * (end - now);
        // The removed bias is put back as if the body did not turn, so the equations are exact at that bias.
        InLog own = InLog.of(before, here, body.at(end + offset), backWeight, aheadWeight);
        own = new InLog(
                own.attitude, own.turn, own.move.plus(pair.removedBias().accel().times(fall)), own.lever);
        return new RelativeMotion(
                middle,
                end - now,
                fall,
                own.sharedBy(pair, here),
                InLog.of(sensor.frame(first), sensor.frame(middle), sensor.frame(last), backWeight, aheadWeight)
                        .sharedBy(pair, sensor.frame(middle)));
    }

    /** The sensor's turn in the body's axes, as the body's log has it. */
    public Vector3 expectedTurn(Pair pair, PairEstimate x) {
        return body.turn.minus(x.gyroBias().minus(pair.removedBias().gyro()).times(seconds));
    }

    /** The sensor's move in the body's axes, as the body's log has it. */
    public Vector3 expectedMove(PairEstimate x) {
        Vector3 falling = gravityInBody(x).minus(x.accelBias());
        return body.move.plus(Algebra.times(body.lever, x.translation())).plus(falling.times(fall));
    }

    Vector3 gravityInBody(PairEstimate x) {
        return x.rotation().act(sensor.attitude.inverse().act(x.gravity()));
    }

    public Vector3 measuredTurn(PairEstimate x) {
        return x.rotation().act(sensor.turn);
    }

    public Vector3 measuredMove(PairEstimate x) {
        return x.rotation().act(sensor.move).times(x.scale());
    }

    public PoseError error(Pair pair, PairEstimate x) {
        return new PoseError(
                expectedTurn(pair, x).minus(measuredTurn(x)).norm(),
                expectedMove(x).minus(measuredMove(x)).norm());
    }
}
