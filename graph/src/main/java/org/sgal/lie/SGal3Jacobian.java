package org.sgal.lie;

import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.lie.internal.Exponential;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.TangentMap;

/**
 * The 10×10 Jacobian of an operation of the group, for steps on the right of its operand and of its result. The
 * Jacobians of {@code a.compose(b)} and {@code a.between(b)} by b are the identity. It is immutable, and stores only its
 * distinct blocks, so that {@code JacobianBlock.times} is several times as fast as a dense product.
 */
public final class SGal3Jacobian {
    private static final SGal3Jacobian POSE_AT_REST = projection(SGal3.IDENTITY);

    private final TangentMap map;

    private SGal3Jacobian(boolean ofPose) {
        map = new TangentMap(ofPose);
    }

    /** Of {@code a.compose(b)} by a: {@code Ad(b⁻¹)}. */
    public static SGal3Jacobian composeByFirst(SGal3 b) {
        SGal3Jacobian jacobian = new SGal3Jacobian(Frames.isPose(b.data, 0));
        jacobian.map.setInverseAdjoint(b.data, 0);
        return jacobian;
    }

    /** Of {@code relative = a.between(b)} by a: {@code −Ad(relative⁻¹)}. */
    public static SGal3Jacobian betweenByFirst(SGal3 relative) {
        SGal3Jacobian jacobian = composeByFirst(relative);
        jacobian.map.scale(-1);
        return jacobian;
    }

    /** Of {@code a.inverse()} by a: {@code −Ad(a)}. */
    public static SGal3Jacobian inverse(SGal3 a) {
        return betweenByFirst(a.inverse());
    }

    /** Of {@code SGal3.exp(xi)} by xi, and of {@code a.plus(xi)} by xi: {@code Jr(xi)}. */
    public static SGal3Jacobian exp(SGal3Tangent xi) {
        SGal3Jacobian jacobian = new SGal3Jacobian(false);
        Exponential.ofThread().jacobian(xi.components, -1, jacobian.map);
        return jacobian;
    }

    /** Of {@code xi = a.log()} by a, and of {@code xi = a.minus(origin)} by a: {@code Jr⁻¹(xi)}. */
    public static SGal3Jacobian log(SGal3Tangent xi) {
        double[] c = xi.components;
        SGal3Jacobian jacobian = new SGal3Jacobian(c[3] == 0 && c[4] == 0 && c[5] == 0 && c[9] == 0);
        Exponential.ofThread().jacobianInverse(xi.components, -1, jacobian.map);
        return jacobian;
    }

    /** Of {@code a.pose()} by a. A step in time moves the body along its velocity. */
    public static SGal3Jacobian pose(SGal3 a) {
        return Frames.isPose(a.data, 0) ? POSE_AT_REST : projection(a);
    }

    private static SGal3Jacobian projection(SGal3 a) {
        SGal3Jacobian jacobian = new SGal3Jacobian(false);
        jacobian.map.setPoseProjection(a.data, 0);
        return jacobian;
    }

    /** Of {@code a.interpolate(b, fraction)} by a, given {@code whole = b.minus(a)}. */
    public static SGal3Jacobian geodesicByFirst(SGal3Tangent whole, double fraction) {
        return geodesicBySecond(whole.times(-1), 1 - fraction);
    }

    /** Of {@code a.interpolate(b, fraction)} by b, given {@code whole = b.minus(a)}. By the fraction it is {@code whole}. */
    public static SGal3Jacobian geodesicBySecond(SGal3Tangent whole, double fraction) {
        SGal3Jacobian jacobian = new SGal3Jacobian(false);
        jacobian.map.setProduct(exp(whole.times(fraction)).map, log(whole).map);
        jacobian.map.scale(fraction);
        return jacobian;
    }

    /** Of {@code a.act(event)} by a: 4×10, with the rows x, y, z and t. */
    public static DMatrixRMaj actByFrame(SGal3 a, Event event) {
        DMatrixRMaj jacobian = new DMatrixRMaj(4, SGal3.DIMENSION);
        for (int row = 0; row < 3; row++) {
            Vector3 axis = a.rotation().row(row), byTurn = event.position().cross(axis);
            for (int k = 0; k < 3; k++) {
                jacobian.set(row, SGal3.RHO + k, axis.get(k));
                jacobian.set(row, SGal3.NU + k, axis.get(k) * event.time());
                jacobian.set(row, SGal3.PHI + k, byTurn.get(k));
            }
            jacobian.set(row, SGal3.IOTA, a.velocity().get(row));
        }
        jacobian.set(3, SGal3.IOTA, 1);
        return jacobian;
    }

    /** Of {@code a.act(event)} by the event: 4×4, in the order x, y, z, t. */
    public static DMatrixRMaj actByEvent(SGal3 a) {
        return CommonOps_DDRM.extract(a.matrix(), 0, 4, 0, 4);
    }

    /** Writes the ten entries of a row from an offset on. */
    public void copyRow(int row, double[] out, int offset) {
        map.copyRow(Objects.checkIndex(row, SGal3.DIMENSION), out, offset);
    }

    /** Replaces a row-major matrix of ten columns by its product with this one. */
    public void multiplyRows(double[] matrix) {
        map.multiplyRows(matrix);
    }

    /** A dense copy. */
    public DMatrixRMaj toMatrix() {
        return map.toMatrix();
    }
}
