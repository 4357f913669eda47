package org.sgal.calibration.internal.sensors;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Residual;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/**
 * A residual with one more variable, a correction that shifts one of its own. It lets a clock's drift and steps
 * be estimated with the ordinary factors, which are then built anew from the corrected data.
 *
 * @param slot the variable that is shifted
 * @param effect its tangent step for each unit of the correction
 */
record Corrected(Residual inner, int slot, DMatrixRMaj effect) implements Residual {
    static Factor of(Factor factor, int slot, DMatrixRMaj effect, Key<RealVector> correction) {
        List<Key<?>> keys = new ArrayList<>(factor.keys());
        keys.add(correction);
        return new Factor(new Corrected(factor.residual(), slot, effect), factor.noise(), factor.loss(), keys);
    }

    @Override
    public int dimension() {
        return inner.dimension();
    }

    @Override
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        int last = values.size() - 1;
        DMatrixRMaj correction = new DMatrixRMaj(((RealVector) values.get(last)).toArray());
        double[] step = CommonOps_DDRM.mult(effect, correction, null).data;
        List<Object> shifted = new ArrayList<>(values.subList(0, last));
        shifted.set(slot, SGal3.GROUP.plus((SGal3) shifted.get(slot), step));
        inner.evaluate(shifted, error, jacobians == null ? null : jacobians.subList(0, last));
        if (jacobians != null) {
            jacobians
                    .get(last)
                    .set(0, 0, CommonOps_DDRM.mult(jacobians.get(slot).toMatrix(), effect, null));
        }
    }
}
