package org.sgal.calibration.internal.signal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Small dense matrices. */
public final class Algebra {

    /** The relative damping that keeps an undetermined direction in place. */
    public static final double RIDGE = 1e-11;

    private Algebra() {}

    /** The step {@code −H⁻¹g}, with some entries held at given values. The floor is added to the diagonal of H. */
    public static double[] newtonStep(
            DMatrixRMaj hessian, DMatrixRMaj gradient, double floor, Map<Integer, Double> held) {
        DMatrixRMaj damped = hessian.copy(), right = gradient.copy();
        CommonOps_DDRM.changeSign(right);
        int size = damped.numRows;
        for (int k = 0; k < size; k++) {
            damped.add(k, k, RIDGE * damped.get(k, k) + floor);
        }
        held.forEach((column, value) -> {
            for (int k = 0; k < size; k++) {
                right.minus(k, damped.get(k, column) * value);
                damped.set(k, column, 0);
                damped.set(column, k, 0);
            }
            damped.set(column, column, 1);
            right.set(column, value);
        });
        return size == 0 ? new double[0] : solve(damped, right).data;
    }

    /** {@code A⁻¹B} for a definite A. */
    public static DMatrixRMaj solve(DMatrixRMaj a, DMatrixRMaj b) {
        DMatrixRMaj x = new DMatrixRMaj(a.numCols, b.numCols);
        CommonOps_DDRM.solve(a, b, x);
        return x;
    }

    public static Vector3 times(DMatrixRMaj matrix, Vector3 v) {
        double[] m = matrix.data;
        return Vector3.of(
                v.dot(Vector3.fromArray(m, 0)), v.dot(Vector3.fromArray(m, 3)), v.dot(Vector3.fromArray(m, 6)));
    }

    /** {@code T M Tᵀ}. */
    public static DMatrixRMaj congruence(DMatrixRMaj transform, DMatrixRMaj matrix) {
        return CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(transform, matrix, null), transform, null);
    }

    /** {@code uᵀ M u}. */
    public static double along(DMatrixRMaj matrix, Vector3 u) {
        return u.dot(times(matrix, u));
    }

    /** Adds {@code weight · a bᵀ} to the 3×3 block that starts at this place on the diagonal. */
    public static void addOuter(DMatrixRMaj sum, int corner, double weight, Vector3 a, Vector3 b) {
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 3; column++) {
                sum.add(corner + row, corner + column, weight * a.get(row) * b.get(column));
            }
        }
    }

    /** The matrix of {@code v × ·}. */
    public static DMatrixRMaj hat(Vector3 v) {
        return DMatrixRMaj.wrap(3, 3, new double[] {0, -v.z(), v.y(), v.z(), 0, -v.x(), -v.y(), v.x(), 0});
    }

    /** The eigenvectors of a semidefinite 3×3 matrix, by falling eigenvalue. */
    public static List<Vector3> principalAxes(DMatrixRMaj matrix) {
        var svd = DecompositionFactory_DDRM.svd(3, 3, true, false, false);
        svd.decompose(matrix.copy());
        double[] axes = svd.getU(null, true).data;
        return IntStream.range(0, 3)
                .mapToObj(k -> Vector3.fromArray(axes, 3 * k))
                .sorted(Comparator.comparingDouble(axis -> -along(matrix, axis)))
                .toList();
    }

    /** The rotation R that brings vectors b closest to vectors a, given {@code Σ a bᵀ} (Kabsch). */
    public static SO3 aligning(DMatrixRMaj products) {
        var svd = DecompositionFactory_DDRM.svd(3, 3, true, true, false);
        svd.decompose(products.copy());
        DMatrixRMaj u = svd.getU(null, false), v = svd.getV(null, false);
        double[] values = svd.getSingularValues(), signs = {1, 1, 1};
        int least = values[0] <= Math.min(values[1], values[2]) ? 0 : values[1] <= values[2] ? 1 : 2;
        signs[least] = Math.signum(CommonOps_DDRM.det(u) * CommonOps_DDRM.det(v));
        CommonOps_DDRM.multCols(u, signs);
        return SO3.ofMatrix(CommonOps_DDRM.multTransB(u, v, null));
    }

    /** The product of each pair of components. */
    public static Vector3 scaled(Vector3 v, Vector3 factors) {
        return Vector3.of(v.x() * factors.x(), v.y() * factors.y(), v.z() * factors.z());
    }

    /** The pose with its position multiplied. */
    public static SGal3 scaled(SGal3 pose, double factor) {
        return SGal3.ofPose(pose.rotation(), pose.position().times(factor));
    }

    /** The largest size of a component. */
    public static double largest(Vector3 v) {
        return Math.max(Math.abs(v.x()), Math.max(Math.abs(v.y()), Math.abs(v.z())));
    }

    /** The three axes. */
    public static List<Vector3> axes() {
        return List.of(Vector3.of(1, 0, 0), Vector3.of(0, 1, 0), Vector3.of(0, 0, 1));
    }
}
