package org.sgal.calibration.internal.uncertainty;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.PoseSigmas;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.graph.Finding;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * A Gaussian prior on a sensor's extrinsics. It is applied to the result and not to the graph, whose own weights
 * overstate what correlated samples know.
 */
public record ExtrinsicsPrior(SGal3 pose, PoseSigmas sigmas) {
    private static final int ROWS = 6;

    public ExtrinsicsPrior {
        if (!Arrays.stream(toArray(sigmas.translation(), sigmas.rotation()))
                .allMatch(sigma -> sigma > 0 && Double.isFinite(sigma))) {
            throw new IllegalArgumentException("the sigmas of a prior must be positive and finite, not " + sigmas);
        }
    }

    /**
     * A Kalman update of an estimate whose time is the clock offset. It changes the covariance in place, and adds a
     * finding if the two contradict each other.
     */
    public SGal3 update(SGal3 estimate, DMatrixRMaj covariance, List<Finding> findings) {
        double[] innovation = toArray(
                pose.position().minus(estimate.position()),
                pose.rotation().compose(estimate.rotation().inverse()).log());
        double[] own = toArray(sigmas.translation(), sigmas.rotation());
        DMatrixRMaj cross = CommonOps_DDRM.extract(covariance, 0, ROWS, 0, covariance.numCols),
                sum = CommonOps_DDRM.extract(covariance, 0, ROWS, 0, ROWS);
        boolean conflict = false;
        for (int k = 0; k < ROWS; k++) {
            sum.add(k, k, own[k] * own[k]);
            conflict |= new Significance(innovation[k], Math.sqrt(sum.get(k, k)), Integer.MAX_VALUE).exceeds(0, ROWS);
        }
        if (conflict) {
            findings.add(
                    Finding.of(
                            CalibrationCode.PRIOR_CONFLICT,
                            "the logs contradict the prior on the extrinsics, and the result lies between the two; check the prior's frames and sigmas"));
        }
        DMatrixRMaj gain = Algebra.solve(sum, cross);
        double[] step = CommonOps_DDRM.multTransA(gain, new DMatrixRMaj(innovation), null).data;
        CommonOps_DDRM.multAddTransA(-1, gain, cross, covariance);
        return SGal3.of(
                SO3.exp(Vector3.fromArray(step, Sigmas.ROTATION)).compose(estimate.rotation()),
                Vector3.ZERO,
                estimate.position().plus(Vector3.fromArray(step, Sigmas.TRANSLATION)),
                estimate.time() + step[Sigmas.OFFSET]);
    }

    private static double[] toArray(Vector3 translation, Vector3 rotation) {
        return DoubleStream.concat(Arrays.stream(translation.toArray()), Arrays.stream(rotation.toArray()))
                .toArray();
    }
}
