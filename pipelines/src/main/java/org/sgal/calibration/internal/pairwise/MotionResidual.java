package org.sgal.calibration.internal.pairwise;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Residual;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * The equations of one {@link RelativeMotion}, linearized at an estimate. The rows are the error of the turn and then
 * that of the move. Each variable is the change of one parameter.
 */
final class MotionResidual implements Residual {
    /** Half the interval of a derivative by time, in seconds. It is long, so that noise does not count as motion. */
    private static final double HALF_INTERVAL = 0.04;

    static final int ROWS = 6;
    private static final int TURN = 0, MOVE = 3;

    private final Pair pair;
    private final RelativeMotion motion;
    private final PairEstimate x;
    private final List<Parameter> parameters;
    private final Regressors regressors;

    MotionResidual(
            Pair pair, RelativeMotion motion, PairEstimate x, List<Parameter> parameters, Regressors regressors) {
        this.pair = pair;
        this.motion = motion;
        this.x = x;
        this.parameters = parameters;
        this.regressors = regressors;
    }

    /** Whether the logs reach far enough around a motion for its derivatives by time. */
    static boolean hasRates(Pair pair, int sample, double offset) {
        double half = HALF_INTERVAL * pair.timeScale();
        return pair.hasMotion(sample, offset - half, pair.seconds())
                && pair.hasMotion(sample, offset + half, pair.seconds());
    }

    @Override
    public int dimension() {
        return ROWS;
    }

    @Override
    public List<Class<?>> variableTypes() {
        return List.of();
    }

    /** Evaluates at the estimate, where all variables are zero. */
    @Override
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        Vector3 bodyTurn = motion.expectedTurn(pair, x), sensorTurn = motion.measuredTurn(x);
        Vector3 bodyMove = motion.expectedMove(x),
                sensorMove = motion.measuredMove(x),
                moveError = bodyMove.minus(sensorMove);
        System.arraycopy(bodyTurn.minus(sensorTurn).toArray(), 0, error, TURN, 3);
        System.arraycopy(moveError.toArray(), 0, error, MOVE, 3);
        if (jacobians == null) {
            return;
        }
        Vector3 turn = regressors.mix(bodyTurn, sensorTurn), move = regressors.mix(bodyMove, sensorMove);
        // Columns that hold no measured motion have no noise.
        double exact = regressors.ofBody + regressors.ofSensor, fall = exact * motion.fall();
        Vector3 forced = move.minus(motion.gravityInBody(x).times(fall));
        double imuSign = pair.isBody(pair.imu()) ? 1 : -1;
        Rates rates = null;
        for (int k = 0; k < parameters.size(); k++) {
            JacobianBlock block = jacobians.get(k);
            Parameter parameter = parameters.get(k);
            switch (parameter) {
                case ROTATION -> {
                    block.set(TURN, 0, Algebra.hat(turn));
                    block.set(MOVE, 0, Algebra.hat(forced));
                }
                case TRANSLATION -> block.set(MOVE, 0, lever());
                case SCALE -> setColumn(block, MOVE, 0, move.times(-1));
                case GRAVITY -> setGravity(block, fall);
                case GYRO_BIAS -> setDiagonal(block, TURN, -exact * motion.seconds());
                case ACCEL_BIAS -> setDiagonal(block, MOVE, -fall);
                case GYRO_SCALE -> setScales(block, TURN, turn.times(imuSign));
                case ACCEL_SCALE ->
                    setScales(
                            block,
                            MOVE,
                            regressors
                                    .mix(
                                            motion.body().move(),
                                            motion.body().move().minus(moveError))
                                    .times(imuSign));
                case OFFSET, ACCEL_DELAY, POSITION_DELAY -> {
                    rates = rates == null ? rates() : rates;
                    if (parameter == Parameter.OFFSET) setColumn(block, TURN, 0, rates.turn.times(exact));
                    // A position lags in the world, whose axes turn against the body's.
                    Vector3 rate = parameter == Parameter.POSITION_DELAY
                            ? rates.move.plus(rates.angular.cross(forced))
                            : rates.move;
                    setColumn(
                            block,
                            MOVE,
                            0,
                            rate.times(exact
                                    * switch (parameter) {
                                        case OFFSET -> 1;
                                        case ACCEL_DELAY -> imuSign;
                                        default -> -1;
                                    }));
                }
            }
        }
    }

    /** The derivatives of the body's turn and move by time, and its angular velocity. */
    private record Rates(Vector3 turn, Vector3 move, Vector3 angular) {}

    private Rates rates() {
        double half = HALF_INTERVAL * pair.timeScale(), perSecond = 1 / (2 * half);
        RelativeMotion before = pair.motion(motion.sample(), x.offset() - half, pair.seconds()),
                after = pair.motion(motion.sample(), x.offset() + half, pair.seconds());
        return new Rates(
                after.expectedTurn(pair, x).minus(before.expectedTurn(pair, x)).times(perSecond),
                after.expectedMove(x).minus(before.expectedMove(x)).times(perSecond),
                before.body().attitude().between(after.body().attitude()).log().times(perSecond));
    }

    /** Positions give no second lever matrix. */
    private DMatrixRMaj lever() {
        DMatrixRMaj own = motion.body().lever();
        if (regressors == Regressors.SENSOR || regressors == Regressors.BODY) {
            return own;
        }
        DMatrixRMaj other = pair.turns()
                ? Algebra.congruence(x.rotation().matrix(), motion.sensor().lever())
                : own;
        return CommonOps_DDRM.add(regressors.ofBody, own, regressors.ofSensor, other, null);
    }

    /** Only the known size of gravity positions an accelerometer's scale, so with that scale only its direction is free. */
    private void setGravity(JacobianBlock block, double fall) {
        SO3 fromWorld = x.rotation().compose(motion.sensor().attitude().inverse());
        Vector3 held = parameters.contains(Parameter.ACCEL_SCALE)
                ? x.gravity().times(1 / x.gravity().norm())
                : Vector3.ZERO;
        for (int axis = 0; axis < 3; axis++) {
            Vector3 row = fromWorld.row(axis);
            block.set(MOVE + axis, 0, row.minus(held.times(held.dot(row))).times(fall));
        }
    }

    private void setScales(JacobianBlock block, int row, Vector3 reading) {
        for (int k = 0; k < 3; k++) {
            Vector3 axis = pair.isBody(pair.imu())
                    ? Algebra.axes().get(k)
                    : x.rotation().act(Algebra.axes().get(k));
            setColumn(block, row, k, axis.times(axis.dot(reading)));
        }
    }

    private static void setDiagonal(JacobianBlock block, int row, double value) {
        for (int k = 0; k < 3; k++) block.set(row + k, k, value);
    }

    private static void setColumn(JacobianBlock block, int row, int column, Vector3 values) {
        for (int k = 0; k < 3; k++) block.set(row + k, column, values.get(k));
    }
}
