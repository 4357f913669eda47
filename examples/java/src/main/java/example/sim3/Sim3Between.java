package example.sim3;

import static example.sim3.Sim3.PHI;
import static example.sim3.Sim3.RHO;
import static example.sim3.Sim3.SIGMA;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** One keyframe as seen from another. The 7 rows are the step from the measurement Z to {@code a⁻¹ b}. */
public record Sim3Between(Sim3 measured) implements BinaryResidual<Sim3, Sim3> {
    @Override
    public int dimension() {
        return Sim3.DIMENSION;
    }

    @Override
    public void evaluate(Sim3 a, Sim3 b, double[] error, @Nullable JacobianBlock byA, @Nullable JacobianBlock byB) {
        Sim3 relative = a.between(b);
        System.arraycopy(Sim3.GROUP.minus(relative, measured), 0, error, 0, Sim3.DIMENSION);
        if (byA == null && byB == null) return;
        DMatrixRMaj byTurn = inverseRightJacobian(Vector3.fromArray(error, PHI));
        if (byA != null) {
            SO3 toMeasured = measured.rotation().inverse();
            for (int k = 0; k < 3; k++) {
                Vector3 row = toMeasured.row(k).times(-1 / measured.scale());
                byA.set(RHO + k, RHO, row);
                byA.set(RHO + k, PHI, relative.translation().cross(row));
                byA.set(RHO + k, SIGMA, row.dot(relative.translation()));
                byA.set(
                        PHI + k,
                        PHI,
                        relative.rotation()
                                .act(Vector3.fromArray(byTurn.data, 3 * k))
                                .times(-1));
            }
            byA.set(SIGMA, SIGMA, -1);
        }
        if (byB != null) {
            Sim3 misfit = measured.between(relative);
            for (int k = 0; k < 3; k++)
                byB.set(RHO + k, RHO, misfit.rotation().row(k).times(misfit.scale()));
            byB.set(PHI, PHI, byTurn);
            byB.set(SIGMA, SIGMA, 1);
        }
    }

    /** Rotations are a subgroup of SGal(3), so their Jacobian is a block of its own. */
    private static DMatrixRMaj inverseRightJacobian(Vector3 phi) {
        SGal3Tangent turn = SGal3Tangent.of(0, 0, 0, 0, 0, 0, phi.x(), phi.y(), phi.z(), 0);
        return CommonOps_DDRM.extract(
                SGal3Jacobian.log(turn).toMatrix(), SGal3.PHI, SGal3.PHI + 3, SGal3.PHI, SGal3.PHI + 3);
    }
}
