package org.sgal.graph.internal.marginal;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.sgal.graph.Components;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.SymmetricMatrices;

/**
 * The line about which a marginal prior constrains a rotation of the world least, in the axes of its reference pose.
 * It is the vertical for an IMU, and runs through the positions that a GNSS receiver measured.
 *
 * @param axis its unit direction, or zero
 * @param pivot the point on it whose position is least correlated with the rotation
 * @param drift the velocity that the rotation leaves unchanged
 */
public record RotationAxis(Vector3 axis, Vector3 pivot, Vector3 drift) {
    static final RotationAxis NONE = new RotationAxis(Vector3.ZERO, Vector3.ZERO, Vector3.ZERO);

    public RotationAxis {
        double length = axis.norm();
        if (length != 0 && !(Math.abs(length - 1) < Tolerances.RANK)) {
            throw new IllegalArgumentException("a marginal's heading axis must have length 1 or 0, not " + length);
        }
        if (!Double.isFinite(pivot.norm() + drift.norm())) {
            throw new IllegalArgumentException(
                    "a marginal's pivot and drift must be finite, not " + pivot + " and " + drift);
        }
    }

    /** Fits it to a square root whose columns for the reference's free components begin at {@code first}. */
    static RotationAxis of(DMatrixRMaj root, int first, Components free) {
        DMatrixRMaj translations = columns(root, first, free, SGal3.RHO, SGal3.PHI),
                rotations = columns(root, first, free, SGal3.PHI, SGal3.IOTA);
        double largest = CommonOps_DDRM.elementMaxAbs(rotations);
        if (largest == 0) {
            return NONE;
        }
        CommonOps_DDRM.divide(translations, largest);
        CommonOps_DDRM.divide(rotations, largest);
        DMatrixRMaj lever = leastSquares(translations, rotations), unexplained = rotations.copy();
        CommonOps_DDRM.multAdd(-1, translations, lever, unexplained);
        boolean spatial = Components.ROTATION.without(free).count() == 0;
        Vector3 axis = spatial
                ? weakestDirection(unexplained)
                : SO3.IDENTITY.row(Integer.numberOfTrailingZeros(free.mask() >> SGal3.PHI));
        // A known point p makes a rotation φ look like the translation φ × p. That gives p up to its height on the
        // axis.
        double[] shift = CommonOps_DDRM.mult(lever, new DMatrixRMaj(axis.toArray()), null).data;
        Vector3 pivot = Vector3.fromArray(shift, SGal3.RHO).cross(axis),
                drift = Vector3.fromArray(shift, SGal3.NU).cross(axis);
        if (!spatial) {
            return new RotationAxis(Vector3.ZERO, pivot, drift);
        }
        double[] heights = heights(axis, pivot, drift, translations, rotations);
        return new RotationAxis(axis, pivot.plus(axis.times(heights[0])), drift.plus(axis.times(heights[1])));
    }

    /** The columns of a range of components, with zeros for one that is not free. */
    static DMatrixRMaj columns(DMatrixRMaj root, int first, Components free, int from, int to) {
        DMatrixRMaj columns = new DMatrixRMaj(root.numRows, to - from);
        for (int k = from; k < to; k++) {
            if (free.contains(k)) {
                int column = first + Integer.bitCount(free.mask() & ((1 << k) - 1));
                CommonOps_DDRM.extract(root, 0, root.numRows, column, column + 1, columns, 0, k - from);
            }
        }
        return columns;
    }

    /** How far along the axis the pivot and the drift must move to explain the tilts best. */
    private static double[] heights(
            Vector3 axis, Vector3 pivot, Vector3 drift, DMatrixRMaj translations, DMatrixRMaj rotations) {
        DMatrixRMaj slopes = new DMatrixRMaj(rotations.getNumElements(), 2),
                rest = new DMatrixRMaj(rotations.getNumElements(), 1);
        for (int row = 0; row < rotations.numRows; row++) {
            Vector3 byPosition = Vector3.fromArray(translations.data, translations.getIndex(row, SGal3.RHO)),
                    byVelocity = Vector3.fromArray(translations.data, translations.getIndex(row, SGal3.NU));
            Vector3 explained = pivot.cross(byPosition).plus(drift.cross(byVelocity));
            for (int k = 0; k < 3; k++) {
                slopes.set(3 * row + k, 0, axis.cross(byPosition).get(k));
                slopes.set(3 * row + k, 1, axis.cross(byVelocity).get(k));
                rest.set(3 * row + k, rotations.get(row, k) - explained.get(k));
            }
        }
        return leastSquares(slopes, rest).data;
    }

    /** The minimum-norm X that minimizes {@code ‖A X − B‖}, where the entries of B are at most about 1. */
    public static DMatrixRMaj leastSquares(DMatrixRMaj a, DMatrixRMaj b) {
        DMatrixRMaj normal = CommonOps_DDRM.multTransA(a, a, null), inverse = normal.createLike();
        double trace = CommonOps_DDRM.trace(normal),
                least = Math.max(Tolerances.ROUNDING * trace, Tolerances.JACOBIAN * Tolerances.JACOBIAN);
        if (trace > least) {
            EigenDecomposition_F64<DMatrixRMaj> eigen = SymmetricMatrices.eigen(normal);
            for (int k = 0; k < normal.numRows; k++) {
                double value = eigen.getEigenvalue(k).real;
                if (value > least) {
                    CommonOps_DDRM.multAddTransB(1 / value, eigen.getEigenVector(k), eigen.getEigenVector(k), inverse);
                }
            }
        }
        return CommonOps_DDRM.mult(inverse, CommonOps_DDRM.multTransA(a, b, null), null);
    }

    private static Vector3 weakestDirection(DMatrixRMaj rows) {
        EigenDecomposition_F64<DMatrixRMaj> eigen =
                SymmetricMatrices.eigen(CommonOps_DDRM.multTransA(rows, rows, null));
        int least = 0;
        for (int k = 1; k < 3; k++) {
            least = eigen.getEigenvalue(k).real < eigen.getEigenvalue(least).real ? k : least;
        }
        return Vector3.fromArray(eigen.getEigenVector(least).data, 0);
    }
}
