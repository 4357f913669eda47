package org.sgal.solvers.internal.incremental.window;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.MarginalResidual;
import org.sgal.graph.Residual;
import org.sgal.graph.Role;
import org.sgal.graph.internal.marginal.MarginalChart;
import org.sgal.graph.internal.marginal.RotationAxis;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * A marginal prior with a second-order term restored. A sensor measures {@code r + C l}, the position of a state plus
 * its rotated lever arm, but the prior has only the linear terms of that. Once the estimate of C changes, it would hold
 * the lever arm in other axes than newer factors do. The difference looks like a rotation of the body, and gives false
 * information on a direction that the motion does not show, such as an antenna's height on a flat road (compare Huang,
 * Mourikis and Roumeliotis 2010). So in the smoother, {@code (C₀ᵀC − I) K δl} is added to the
 * reference's position. K tells how the prior trades the lever arm against that position, and is fitted to its root.
 */
public final class LeverArmCorrection implements Residual {
    private final MarginalResidual prior;
    private final int reference;
    /** The root's columns for the reference's position. */
    private final DMatrixRMaj byPosition;
    /** K for the index of each variable that has a lever arm. */
    private final Map<Integer, DMatrixRMaj> coupling = new TreeMap<>();

    private LeverArmCorrection(MarginalResidual prior, MarginalChart chart, int[] extrinsics) {
        this.prior = prior;
        reference = chart.reference();
        DMatrixRMaj root = prior.root();
        byPosition = chart.positionColumns(root, reference);
        for (int v : extrinsics) {
            coupling.put(v, RotationAxis.leastSquares(byPosition, chart.positionColumns(root, v)));
        }
    }

    /** The corrected factor, or the factor itself unless it is a marginal prior on a pose and extrinsics. */
    public static Factor of(Factor factor) {
        if (!(factor.residual() instanceof MarginalResidual prior)) {
            return factor;
        }
        List<MarginalResidual.Variable> variables = prior.variables();
        int[] extrinsics = IntStream.range(0, variables.size())
                .filter(v -> variables.get(v).role() == Role.EXTRINSICS && variables.get(v).value() instanceof SGal3)
                .toArray();
        MarginalChart chart = extrinsics.length == 0 ? null : new MarginalChart(variables);
        return chart == null || chart.reference() < 0 ? factor : new Factor(new LeverArmCorrection(prior, chart, extrinsics), factor.noise(), factor.loss(), factor.keys());
    }

    @Override
    public int dimension() {
        return prior.dimension();
    }

    @Override
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        prior.evaluate(values, error, jacobians);
        SO3 rotation = offset(values, reference).rotation();
        DMatrixRMaj rotated = CommonOps_DDRM.mult(byPosition, rotation.matrix(), null), difference = CommonOps_DDRM.subtract(rotated, byPosition, null);
        coupling.forEach((v, k) -> {
            SGal3 change = offset(values, v);
            Vector3 arm = Vector3.fromArray(CommonOps_DDRM.mult(k, new DMatrixRMaj(change.position().toArray()), null).data, 0);
            DMatrixRMaj byArm = CommonOps_DDRM.mult(CommonOps_DDRM.mult(difference, k, null), change.rotation().matrix(), null);
            for (int row = 0; row < error.length; row++) {
                error[row] += Vector3.fromArray(difference.data, 3 * row).dot(arm);
                Vector3 byRotation = arm.cross(Vector3.fromArray(rotated.data, 3 * row));
                for (int axis = 0; jacobians != null && axis < 3; axis++) {
                    jacobians.get(v).add(row, SGal3.RHO + axis, byArm.get(row, axis));
                    jacobians.get(reference).add(row, SGal3.PHI + axis, byRotation.get(axis));
                }
            }
        });
    }

    /** The pose of a variable relative to its linearization value. */
    private SGal3 offset(List<?> values, int v) {
        return ((SGal3) prior.variables().get(v).value()).pose().between(((SGal3) values.get(v)).pose());
    }
}
