package org.sgal.lie;

import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.internal.NearestRotation;
import org.sgal.lie.internal.Quaternions;

/** A rotation, kept as a unit quaternion. Equality compares the stored numbers, so q and −q differ. */
public final class SO3 {
    /** No rotation. */
    public static final SO3 IDENTITY = new SO3(new double[] {0, 0, 0, 1});

    private final double[] q;

    SO3(double[] unitQuaternion) {
        q = unitQuaternion;
    }

    /** The rotation of a Hamilton quaternion, which is normalized. A zero or non-finite one is refused. */
    public static SO3 ofQuaternion(double x, double y, double z, double w) {
        double[] q = {x, y, z, w};
        Quaternions.normalize(q, 0);
        return new SO3(q);
    }

    /** The rotation nearest to a 3×3 matrix. A reflection or a singular matrix is refused. */
    public static SO3 ofMatrix(DMatrixRMaj matrix) {
        Checks.square("a rotation matrix", matrix, 3);
        double determinant = CommonOps_DDRM.det(matrix);
        if (!(determinant > 0)) {
            throw new IllegalArgumentException("the matrix is no rotation: its determinant is " + determinant
                    + " and should be 1; check for a mirrored axis or swapped columns");
        }
        double[] q = new double[4];
        new NearestRotation().project(matrix.data, 0, q, 0);
        return new SO3(q);
    }

    /** {@code Rz(yaw) Ry(pitch) Rx(roll)}. */
    public static SO3 ofRollPitchYaw(double roll, double pitch, double yaw) {
        return exp(Vector3.of(0, 0, yaw)).compose(exp(Vector3.of(0, pitch, 0))).compose(exp(Vector3.of(roll, 0, 0)));
    }

    /** The rotation about a vector by its length. */
    public static SO3 exp(Vector3 rotationVector) {
        return SGal3.exp(SGal3Tangent.of(Vector3.ZERO, Vector3.ZERO, rotationVector, 0))
                .rotation();
    }

    /** The rotation vector, of norm at most π. */
    public Vector3 log() {
        double[] phi = new double[3];
        Quaternions.log(q, 0, phi, 0);
        return Vector3.fromArray(phi, 0);
    }

    /** The angle, from 0 to π. */
    public double angle() {
        return log().norm();
    }

    /**
     * Roll, pitch and yaw as x, y and z: the inverse of {@link #ofRollPitchYaw}. Pitch is from −π/2 to π/2, and the
     * others are from −π to π. At a pitch of ±π/2 only their sum or difference is defined, and roll is 0.
     */
    public Vector3 rollPitchYaw() {
        // Half the sum and difference of yaw and roll stay accurate near gimbal lock (Bernardes and Viollet, 2022).
        double x = q[0], y = q[1], z = q[2], w = q[3];
        double sumWeight = Math.hypot(w - y, z + x), differenceWeight = Math.hypot(w + y, z - x);
        double halfSum = Math.atan2(z + x, w - y), halfDifference = Math.atan2(z - x, w + y);
        double rounding = 4 * Math.ulp(1.0);
        if (sumWeight <= rounding) {
            halfSum = halfDifference;
        } else if (differenceWeight <= rounding) {
            halfDifference = halfSum;
        }
        return Vector3.of(
                Math.IEEEremainder(halfSum - halfDifference, 2 * Math.PI),
                Math.atan2(2 * (w * y - x * z), sumWeight * differenceWeight),
                Math.IEEEremainder(halfSum + halfDifference, 2 * Math.PI));
    }

    /** The angle about x of {@link #rollPitchYaw}. */
    public double roll() {
        return rollPitchYaw().x();
    }

    /** The angle about y of {@link #rollPitchYaw}. */
    public double pitch() {
        return rollPitchYaw().y();
    }

    /** The angle about z of {@link #rollPitchYaw}. */
    public double yaw() {
        return rollPitchYaw().z();
    }

    /** {@code this · other}. */
    public SO3 compose(SO3 other) {
        return product(1, other);
    }

    /** {@code this⁻¹ · other}. */
    public SO3 between(SO3 other) {
        return product(-1, other);
    }

    /** The opposite rotation. */
    public SO3 inverse() {
        return new SO3(new double[] {-q[0], -q[1], -q[2], q[3]});
    }

    /** The rotated vector. */
    public Vector3 act(Vector3 vector) {
        double[] rotated = new double[3];
        Quaternions.rotate(q, 0, 1, vector.x(), vector.y(), vector.z(), rotated, 0);
        return Vector3.fromArray(rotated, 0);
    }

    /** The 3×3 matrix. */
    public DMatrixRMaj matrix() {
        DMatrixRMaj matrix = new DMatrixRMaj(3, 3);
        Quaternions.toMatrix(q, 0, 1, matrix.data, 0);
        return matrix;
    }

    /** Row 0, 1 or 2 of the matrix. */
    public Vector3 row(int row) {
        Objects.checkIndex(row, 3);
        double[] axis = new double[3];
        Quaternions.rotate(q, 0, -1, row == 0 ? 1 : 0, row == 1 ? 1 : 0, row == 2 ? 1 : 0, axis, 0);
        return Vector3.fromArray(axis, 0);
    }

    /** The unit quaternion, {@code x y z w}. */
    public double[] quaternion() {
        return q.clone();
    }

    private SO3 product(double sign, SO3 other) {
        double[] product = new double[4];
        Quaternions.multiply(q, 0, sign, other.q, 0, product, 0);
        return new SO3(product);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SO3 rotation && Arrays.equals(q, rotation.q);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(q);
    }

    @Override
    public String toString() {
        return "SO3" + Arrays.toString(q);
    }
}
