package org.sgal.solvers.internal.incremental.window;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.MarginalResidual;
import org.sgal.graph.Residual;
import org.sgal.graph.Role;
import org.sgal.graph.internal.marginal.MarginalChart;
import org.sgal.graph.internal.marginal.RotationAxis;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * A marginal prior with the second-order terms of a lever arm corrected. A sensor measures {@code r + C l}, the
 * position of a state plus its rotated lever arm, but the prior has only the linear terms of that. Once the estimate
 * of C changes, it would hold the lever arm in other axes than newer factors do. The difference looks like a rotation
 * of the body, and gives false information on a direction that the motion does not show, such as an antenna's height
 * on a flat road (compare Huang, Mourikis and Roumeliotis 2010).
 *
 * <p>So the smoother adds {@code (C₀ᵀC − I) K δl} to the reference's position. K tells how the prior trades the lever
 * arm against that position, and is fitted to its root. It also takes δl as a plain difference, not as a part of the
 * logarithm. A saved prior has neither term, and gets them again when it is resumed.
 */
public final class LeverArmCorrection implements Residual {
    private final MarginalResidual prior;
    private final int reference;
    /** The root's columns for the reference's position. */
    private final DMatrixRMaj byPosition;
    /** K for the index of each variable that has a lever arm. */
    private final Map<Integer, DMatrixRMaj> coupling = new TreeMap<>();
    /** The root's columns for the position of each of those. */
    private final Map<Integer, DMatrixRMaj> byLeverArm = new TreeMap<>();

    private LeverArmCorrection(MarginalResidual prior, MarginalChart chart, int[] extrinsics) {
        this.prior = prior;
        reference = chart.reference();
        DMatrixRMaj root = prior.root();
        byPosition = chart.positionColumns(root, reference);
        for (int v : extrinsics) {
            byLeverArm.put(v, chart.positionColumns(root, v));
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
                .filter(v -> variables.get(v).role() == Role.EXTRINSICS
                        && variables.get(v).value() instanceof SGal3)
                .toArray();
        MarginalChart chart = extrinsics.length == 0 ? null : new MarginalChart(variables);
        return chart == null || chart.reference() < 0
                ? factor
                : new Factor(
                        new LeverArmCorrection(prior, chart, extrinsics), factor.noise(), factor.loss(), factor.keys());
    }

    @Override
    public int dimension() {
        return prior.dimension();
    }

    @Override
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        prior.evaluate(values, error, jacobians);
        SO3 rotation = offset(values, reference).rotation();
        DMatrixRMaj rotated = CommonOps_DDRM.mult(byPosition, rotation.matrix(), null),
                difference = CommonOps_DDRM.subtract(rotated, byPosition, null);
        byLeverArm.forEach((v, columns) -> decouple(v, columns, values, error, jacobians));
        coupling.forEach((v, k) -> {
            SGal3 change = offset(values, v);
            Vector3 arm = Vector3.fromArray(
                    CommonOps_DDRM.mult(k, new DMatrixRMaj(change.position().toArray()), null).data, 0);
            DMatrixRMaj byArm = CommonOps_DDRM.mult(
                    CommonOps_DDRM.mult(difference, k, null), change.rotation().matrix(), null);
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

    /** Replaces the position of the logarithm, which depends on the sensor's rotation, by the lever arm's own change. */
    private void decouple(
            int v, DMatrixRMaj columns, List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        SGal3 change = ((SGal3) prior.variables().get(v).value()).between((SGal3) values.get(v));
        SGal3Tangent log = change.log();
        JacobianBlock byLog = new JacobianBlock(3, SGal3.DIMENSION).set(SGal3Jacobian.log(log), Components.POINT);
        for (int row = 0; row < error.length; row++) {
            Vector3 weights = Vector3.fromArray(columns.data, 3 * row),
                    turned = change.rotation().inverse().act(weights);
            error[row] += weights.dot(change.position().minus(log.rho()));
            for (int c = 0; jacobians != null && c < SGal3.DIMENSION; c++) {
                jacobians
                        .get(v)
                        .add(
                                row,
                                c,
                                (c < SGal3.NU ? turned.get(c) : 0)
                                        - weights.dot(Vector3.of(byLog.get(0, c), byLog.get(1, c), byLog.get(2, c))));
            }
        }
    }

    /** The pose of a variable relative to its linearization value. */
    private SGal3 offset(List<?> values, int v) {
        return ((SGal3) prior.variables().get(v).value()).pose().between(((SGal3) values.get(v)).pose());
    }
}
