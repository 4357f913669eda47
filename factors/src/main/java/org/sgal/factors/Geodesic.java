package org.sgal.factors;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;

/** A body at one instant on the geodesic between two of its frames: {@code G = Fi Exp(sΔ)}. */
final class Geodesic {
    private final SGal3Tangent whole;
    private final double fraction;
    private final SGal3 step;
    private final SGal3 frame;

    Geodesic(SGal3 i, SGal3 j, double time) {
        whole = j.minus(i);
        if (whole.iota() == 0) {
            throw new IllegalArgumentException(
                    "the two frames around a stamp both have the time " + i.time() + "; give each frame its own time");
        }
        fraction = (time - i.time()) / whole.iota();
        step = SGal3.exp(whole.times(fraction));
        frame = i.compose(step);
    }

    /** P(G). */
    SGal3 pose() {
        return frame.pose();
    }

    /** From the derivative by P(G), writes those by Fi and Fj and returns the column of the one by the instant. */
    DMatrixRMaj differentiate(DMatrixRMaj byPose, JacobianBlock di, JacobianBlock dj) {
        DMatrixRMaj byFrame = Chain.throughPose(byPose.copy(), frame);
        DMatrixRMaj byWhole =
                Chain.product(fraction, byFrame, whole.times(fraction).rightJacobian());
        DMatrixRMaj byFirst = Chain.product(1, byFrame, step.inverse().adjoint());
        CommonOps_DDRM.subtractEquals(byFirst, Chain.product(1, byWhole, whole.leftJacobianInverse()));
        DMatrixRMaj bySecond = Chain.product(1, byWhole, whole.rightJacobianInverse());
        DMatrixRMaj byTime = Chain.along(byFrame, whole.times(1 / whole.iota()));
        for (int row = 0; row < byTime.numRows; row++) {
            // The frames' own times move s as well.
            byFirst.add(row, SGal3.IOTA, (fraction - 1) * byTime.get(row));
            bySecond.add(row, SGal3.IOTA, -fraction * byTime.get(row));
        }
        di.set(0, 0, byFirst);
        dj.set(0, 0, bySecond);
        return byTime;
    }
}
