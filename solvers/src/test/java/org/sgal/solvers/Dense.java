package org.sgal.solvers;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/** The normal equations by central differences and dense algebra, which share no code with the solver. */
final class Dense {
    private static final double STEP = 1e-5;

    final Map<Key<?>, Integer> offsets = new HashMap<>();
    final DMatrixRMaj matrix;
    final DMatrixRMaj gradient;

    Dense(FactorGraph graph, Values values) {
        int size = 0;
        for (Key<?> key : values.keys()) {
            offsets.put(key, size);
            size += unknowns(values, key).length;
        }
        matrix = new DMatrixRMaj(size, size);
        gradient = new DMatrixRMaj(size, 1);
        for (Factor factor : graph.factors()) {
            DMatrixRMaj jacobian = jacobian(factor, values, size),
                    information = factor.noise().information();
            CommonOps_DDRM.scale(factor.loss().weight(factor.chi2(values)), information);
            DMatrixRMaj weighted = CommonOps_DDRM.mult(information, jacobian, null);
            CommonOps_DDRM.multAddTransA(weighted, jacobian, matrix);
            CommonOps_DDRM.multAddTransA(weighted, new DMatrixRMaj(factor.error(values)), gradient);
        }
    }

    DMatrixRMaj inverse() {
        DMatrixRMaj inverse = matrix.copy();
        CommonOps_DDRM.invert(inverse);
        return inverse;
    }

    /** What a Gauss–Newton step would still gain. */
    double remainingGain() {
        return CommonOps_DDRM.dot(gradient, CommonOps_DDRM.mult(inverse(), gradient, null));
    }

    private DMatrixRMaj jacobian(Factor factor, Values values, int size) {
        DMatrixRMaj jacobian = new DMatrixRMaj(factor.residual().dimension(), size);
        for (Key<?> key : factor.keys()) {
            int column = offsets.get(key);
            for (int component : unknowns(values, key)) {
                double[] up = factor.error(moved(values, key, component, STEP));
                double[] down = factor.error(moved(values, key, component, -STEP));
                for (int row = 0; row < up.length; row++) {
                    jacobian.set(row, column, (up[row] - down[row]) / (2 * STEP));
                }
                column++;
            }
        }
        return jacobian;
    }

    private static <T> Values moved(Values values, Key<T> key, int component, double length) {
        double[] step = new double[key.type().dimension(values.get(key))];
        step[component] = length;
        return values.copy().update(key, key.type().plus(values.get(key), step));
    }

    private static int[] unknowns(Values values, Key<?> key) {
        if (values.isFixed(key)) {
            return new int[0];
        }
        return SGal3.GROUP.equals(key.type())
                ? values.components(key).indices()
                : IntStream.range(0, ((RealVector) values.get(key)).dimension()).toArray();
    }
}
