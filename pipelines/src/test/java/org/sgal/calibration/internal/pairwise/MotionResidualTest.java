package org.sgal.calibration.internal.pairwise;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.Vector3;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor.PoseErrors;

/** Compares each Jacobian with the change of the residuals when the estimate or the log is really changed. */
class MotionResidualTest {
    private static final double STEP = 1e-3;
    private static final Alignment EXACT = Pairs.aligned(
            Pairs.of(Pairs.RIG.imu(SimulatedRig.imuNoise(1e-3)), Pairs.RIG.camera(PoseErrors.of(0, 0))),
            Pairs.RIG.timeOffset());

    /** Those of an IMU's readings and of delays neglect the rotation within one motion. */
    @ParameterizedTest
    @CsvSource({
        "ROTATION, 0.01",
        "TRANSLATION, 1e-6",
        "SCALE, 1e-6",
        "GRAVITY, 1e-6",
        "GYRO_BIAS, 1e-6",
        "ACCEL_BIAS, 1e-6",
        "OFFSET, 0.05",
        "POSITION_DELAY, 0.05",
        "ACCEL_SCALE, 0.3",
        "ACCEL_DELAY, 0.3"
    })
    void theJacobianPredictsTheChange(Parameter parameter, double tolerance) {
        Pair pair = EXACT.pair();
        PairEstimate x = EXACT.estimate();
        Regression layout = Regression.of(pair, x, Set.of(parameter), Regressors.SENSOR);
        double[] step = new double[parameter.dimension];
        Arrays.setAll(step, k -> STEP * (k + 1));
        Pair changed = switch (parameter) {
            case POSITION_DELAY -> pair.with(pair.sensorLog().withPositionDelay(STEP));
            case ACCEL_DELAY ->
                pair.with(pair.imu().with(pair.imu().imu().withAccelDelay(STEP)))
                        .withoutBias(pair.removedBias());
            case ACCEL_SCALE ->
                pair.with(pair.imu()
                                .with(pair.imu()
                                        .imu()
                                        .times(
                                                Inertial.UNIT_SCALE,
                                                Inertial.UNIT_SCALE.plus(Vector3.fromArray(step, 0)))))
                        .withoutBias(pair.removedBias());
            default -> pair;
        };
        PairEstimate moved = x.plus(layout, step);
        double mismatch = 0, total = 0;
        for (int sample = 50; sample < 350; sample += 10) {
            double[] before = new double[6], after = new double[6];
            JacobianBlock jacobian = new JacobianBlock(6, parameter.dimension);
            residual(pair, x, sample, parameter).evaluate(List.of(), before, List.of(jacobian));
            residual(changed, moved, sample, parameter).evaluate(List.of(), after, null);
            double[] predicted = CommonOps_DDRM.mult(jacobian.toMatrix(), new DMatrixRMaj(step), null).data;
            for (int row = 0; row < 6; row++) {
                mismatch += Math.pow(after[row] - before[row] - predicted[row], 2);
                total += Math.pow(after[row] - before[row], 2);
            }
        }
        assertEquals(0, Math.sqrt(mismatch / total), tolerance);
    }

    private static MotionResidual residual(Pair pair, PairEstimate x, int sample, Parameter parameter) {
        return new MotionResidual(
                pair, pair.motion(sample, x.offset(), pair.seconds()), x, List.of(parameter), Regressors.SENSOR);
    }
}
