package org.sgal.lie;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.internal.Exponential;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.Quaternions;
import org.sgal.lie.internal.TangentMap;

/**
 * A Galilean transformation {@code [C v r; 0 1 τ; 0 0 1]}, or a body's attitude, velocity, position and time.
 * Equality compares the stored numbers.
 */
public final class SGal3 {
    /** The length of a tangent vector. */
    public static final int DIMENSION = 10;

    /** Where the three position components start in a tangent vector. */
    public static final int RHO = 0;

    /** Where the three velocity components start in a tangent vector. */
    public static final int NU = 3;

    /** Where the three rotation components start in a tangent vector. */
    public static final int PHI = 6;

    /** Where the time component is in a tangent vector. */
    public static final int IOTA = 9;

    /** The type of a key whose variable is a frame. */
    public static final Manifold<SGal3> GROUP = new Manifold.OfFrames();

    /** The transformation that changes nothing. */
    public static final SGal3 IDENTITY = new SGal3(new double[] {0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0});

    final double[] data;

    private SGal3(double[] data) {
        this.data = data;
    }

    /** The element with these parts, in the order of the matrix's columns. All must be finite. */
    public static SGal3 of(SO3 rotation, Vector3 velocity, Vector3 position, double time) {
        double[] q = rotation.quaternion();
        double[] data = {
            position.x(),
            position.y(),
            position.z(),
            q[0],
            q[1],
            q[2],
            q[3],
            velocity.x(),
            velocity.y(),
            velocity.z(),
            time
        };
        Checks.finite("a frame", data);
        return new SGal3(data);
    }

    /** Reads {@code x y z qx qy qz qw vx vy vz t}. A unit quaternion is kept bit for bit, any other is normalized. */
    public static SGal3 fromArray(double[] values, int offset) {
        double[] data = new double[Frames.SIZE];
        System.arraycopy(values, offset, data, 0, Frames.SIZE);
        Checks.finite("a frame", data);
        Quaternions.normalize(data, Frames.QUATERNION);
        return new SGal3(data);
    }

    /** The element of a 5×5 matrix, with the rotation nearest to its corner. */
    public static SGal3 ofMatrix(DMatrixRMaj matrix) {
        Checks.square("a Galilean matrix", matrix, 5);
        for (int row = 3; row < 5; row++) {
            for (int column = 0; column <= row; column++) {
                if (Math.abs(matrix.get(row, column) - (row == column ? 1 : 0)) > 1e-9) {
                    throw new IllegalArgumentException("a Galilean matrix must end in the rows [0 0 0 1 t] and"
                            + " [0 0 0 0 1], but has " + matrix.get(row, column) + " in row " + row);
                }
            }
        }
        return of(
                SO3.ofMatrix(CommonOps_DDRM.extract(matrix, 0, 3, 0, 3)),
                Vector3.of(matrix.get(0, 3), matrix.get(1, 3), matrix.get(2, 3)),
                Vector3.of(matrix.get(0, 4), matrix.get(1, 4), matrix.get(2, 4)),
                matrix.get(3, 4));
    }

    /** An element of the subgroup SO(3). */
    public static SGal3 ofRotation(SO3 rotation) {
        return ofPose(rotation, Vector3.ZERO);
    }

    /** A translation in space; as a variable, a point. */
    public static SGal3 ofPosition(Vector3 position) {
        return ofTranslation(position, 0);
    }

    /** A translation in time; as a variable, a clock offset. */
    public static SGal3 ofTime(double time) {
        return ofTranslation(Vector3.ZERO, time);
    }

    /** An element of the normal subgroup of spacetime translations. */
    public static SGal3 ofTranslation(Vector3 position, double time) {
        return ofAnisotropic(Vector3.ZERO, position, time);
    }

    /** A pure boost. */
    public static SGal3 ofBoost(Vector3 velocity) {
        return ofHomogeneous(SO3.IDENTITY, velocity);
    }

    /** An element of the subgroup SE(3). */
    public static SGal3 ofPose(SO3 rotation, Vector3 position) {
        return ofIsochronous(rotation, Vector3.ZERO, position);
    }

    /** An element of the subgroup SE(2), in the plane z = 0. */
    public static SGal3 ofPlanarPose(double x, double y, double heading) {
        return fromArray(new double[] {x, y, 0, 0, 0, Math.sin(heading / 2), Math.cos(heading / 2), 0, 0, 0, 0}, 0);
    }

    /** An element of the homogeneous subgroup, which has no translation. */
    public static SGal3 ofHomogeneous(SO3 rotation, Vector3 velocity) {
        return ofIsochronous(rotation, velocity, Vector3.ZERO);
    }

    /** An element of the anisotropic subgroup, which has no rotation. */
    public static SGal3 ofAnisotropic(Vector3 velocity, Vector3 position, double time) {
        return of(SO3.IDENTITY, velocity, position, time);
    }

    /** An element of the isochronous subgroup, τ = 0: an extended pose of SE₂(3). */
    public static SGal3 ofIsochronous(SO3 rotation, Vector3 velocity, Vector3 position) {
        return of(rotation, velocity, position, 0);
    }

    /** The exponential map. */
    public static SGal3 exp(SGal3Tangent xi) {
        double[] data = new double[Frames.SIZE];
        Exponential.ofThread().exp(xi.components, data, 0);
        return new SGal3(data);
    }

    /** The logarithm, whose rotation part has a norm of at most π. */
    public SGal3Tangent log() {
        double[] xi = new double[DIMENSION];
        Exponential.ofThread().log(data, 0, xi);
        return new SGal3Tangent(xi);
    }

    /** C. */
    public SO3 rotation() {
        return new SO3(Arrays.copyOfRange(data, Frames.QUATERNION, Frames.QUATERNION + 4));
    }

    /** v. */
    public Vector3 velocity() {
        return Vector3.fromArray(data, Frames.VELOCITY);
    }

    /** r. */
    public Vector3 position() {
        return Vector3.fromArray(data, Frames.POSITION);
    }

    /** τ. */
    public double time() {
        return data[Frames.TIME];
    }

    /** The rotation and the position alone, {@code P(F) = (C, 0, r, 0)}. */
    public SGal3 pose() {
        if (Frames.isPose(data, 0)) {
            return this;
        }
        double[] pose = new double[Frames.SIZE];
        System.arraycopy(data, 0, pose, 0, Frames.POSE_SIZE);
        return new SGal3(pose);
    }

    /** {@code this · other}. */
    public SGal3 compose(SGal3 other) {
        double[] product = new double[Frames.SIZE];
        Frames.compose(data, 0, other.data, 0, product, 0);
        return new SGal3(product);
    }

    /** {@code this⁻¹ · other}, without the loss of digits that inverting first has far from the origin. */
    public SGal3 between(SGal3 other) {
        double[] relative = new double[Frames.SIZE];
        Frames.between(data, 0, other.data, 0, relative, 0);
        return new SGal3(relative);
    }

    /** The transformation that undoes this one. */
    public SGal3 inverse() {
        return between(IDENTITY);
    }

    /** {@code this · Exp(step)}. */
    public SGal3 plus(SGal3Tangent step) {
        return compose(exp(step));
    }

    /** {@code Log(origin⁻¹ · this)}, so that {@code origin.plus(this.minus(origin))} is this. */
    public SGal3Tangent minus(SGal3 origin) {
        return origin.between(this).log();
    }

    /** The point of the geodesic that is here for fraction 0 and at the other element for 1. */
    public SGal3 interpolate(SGal3 other, double fraction) {
        if (!Double.isFinite(fraction)) {
            throw new IllegalArgumentException("the fraction of a geodesic must be finite, not " + fraction);
        }
        return plus(other.minus(this).times(fraction));
    }

    /** The event in the outer frame: {@code (C x + v t + r, t + τ)}. */
    public Event act(Event event) {
        SGal3 moved = compose(ofTranslation(event.position(), event.time()));
        return new Event(moved.position(), moved.time());
    }

    /** The 5×5 matrix. */
    public DMatrixRMaj matrix() {
        DMatrixRMaj matrix = CommonOps_DDRM.identity(5);
        CommonOps_DDRM.insert(rotation().matrix(), matrix, 0, 0);
        for (int row = 0; row < 3; row++) {
            matrix.set(row, 3, data[Frames.VELOCITY + row]);
            matrix.set(row, 4, data[Frames.POSITION + row]);
        }
        matrix.set(3, 4, time());
        return matrix;
    }

    /** The 10×10 matrix Ad, for which {@code F Exp(ξ) = Exp(Ad ξ) F}. */
    public DMatrixRMaj adjoint() {
        TangentMap map = new TangentMap();
        map.setInverseAdjoint(inverse().data, 0);
        return map.toMatrix();
    }

    /** {@code x y z qx qy qz qw vx vy vz t}. */
    public double[] toArray() {
        return data.clone();
    }

    /** Writes the 11 numbers of {@link #toArray()} from {@code offset} on. */
    public void toArray(double[] out, int offset) {
        System.arraycopy(data, 0, out, offset, Frames.SIZE);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SGal3 frame && Arrays.equals(data, frame.data);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(data);
    }

    @Override
    public String toString() {
        return "SGal3[rotation=" + rotation() + ", velocity=" + velocity() + ", position=" + position() + ", time="
                + time() + "]";
    }
}
