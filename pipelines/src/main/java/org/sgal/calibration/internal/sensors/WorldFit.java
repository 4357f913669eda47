package org.sgal.calibration.internal.sensors;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.graph.Components;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** The rigid transform that takes one log's poses to another's. */
final class WorldFit {

    private WorldFit() {}

    /** The W in {@code target = W own}, robustly, from the attitudes, the positions or both. */
    static SGal3 of(List<SGal3> targets, List<SGal3> own, boolean turns, boolean moves) {

        double[] weights = new double[own.size()];
        Arrays.fill(weights, 1);
        SGal3 world = SGal3.IDENTITY;
        PoseError typical = new PoseError(1, 1);
        for (int round = 0; round < Robust.ROUNDS && !own.isEmpty(); round++) {
            Vector3 a = centre(targets, weights), b = centre(own, weights);
            DMatrixRMaj products = new DMatrixRMaj(3, 3);
            for (int k = 0; k < weights.length; k++) {
                if (moves) {
                    Algebra.addOuter(
                            products,
                            0,
                            weights[k] / Math.pow(typical.translation(), 2),
                            targets.get(k).position().minus(a),
                            own.get(k).position().minus(b));
                }
                if (turns) {
                    SO3 rotation = targets.get(k)
                            .rotation()
                            .compose(own.get(k).rotation().inverse());
                    CommonOps_DDRM.addEquals(
                            products, weights[k] / (2 * Math.pow(typical.rotation(), 2)), rotation.matrix());
                }
            }
            SO3 rotation = Algebra.aligning(products);
            SGal3 fit = SGal3.ofPose(rotation, moves ? a.minus(rotation.act(b)) : Vector3.ZERO);
            List<PoseError> errors = IntStream.range(0, weights.length)
                    .mapToObj(k -> PoseError.of(fit.compose(own.get(k)).between(targets.get(k)))
                            .times(turns ? 1 : 0, moves ? 1 : 0))
                    .toList();
            PoseError usual = PoseError.median(errors).max(PoseError.LEAST);
            Arrays.setAll(weights, k -> Robust.weight(errors.get(k), usual));
            typical = usual;
            world = fit;
        }
        return world;
    }

    /** Of poses that lie close together. */
    static SGal3 median(List<SGal3> poses) {
        SGal3 centre = poses.get(poses.size() / 2);
        List<SGal3Tangent> steps =
                poses.stream().map(pose -> pose.minus(centre)).toList();
        double[] middle = new double[SGal3.DIMENSION];
        for (int k : Components.POSE.indices()) {
            double[] column = new double[steps.size()];
            Arrays.setAll(column, row -> steps.get(row).get(k));
            middle[k] = Robust.quantile(column, 0.5);
        }
        return SGal3.GROUP.plus(centre, middle);
    }

    private static Vector3 centre(List<SGal3> poses, double[] weights) {
        Vector3 sum = Vector3.ZERO;
        for (int k = 0; k < weights.length; k++) {
            sum = sum.plus(poses.get(k).position().times(weights[k]));
        }
        return sum.times(1 / Arrays.stream(weights).sum());
    }
}
