package org.sgal.lie;

import static org.sgal.lie.SGal3.DIMENSION;
import static org.sgal.lie.SGal3.IOTA;
import static org.sgal.lie.SGal3.NU;
import static org.sgal.lie.SGal3.PHI;
import static org.sgal.lie.SGal3.RHO;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.internal.Exponential;
import org.sgal.lie.internal.TangentMap;

/** An element {@code ξ = [ρ ν φ ι]} of the Lie algebra: position, velocity, rotation and time. */
public final class SGal3Tangent {
    /** The zero vector. */
    public static final SGal3Tangent ZERO = new SGal3Tangent(new double[DIMENSION]);

    final double[] components;

    SGal3Tangent(double[] components) {
        this.components = components;
    }

    /** The vector of these ten finite numbers. */
    public static SGal3Tangent of(double... components) {
        Checks.length("a tangent vector", components, DIMENSION);
        Checks.finite("a tangent vector", components);
        return new SGal3Tangent(components.clone());
    }

    /** The vector with these parts. */
    public static SGal3Tangent of(Vector3 rho, Vector3 nu, Vector3 phi, double iota) {
        return of(rho.x(), rho.y(), rho.z(), nu.x(), nu.y(), nu.z(), phi.x(), phi.y(), phi.z(), iota);
    }

    /** Basis vector 0 to 9. Its {@link #wedge()} is the paper's generator {@code G(index + 1)}. */
    public static SGal3Tangent generator(int index) {
        double[] unit = new double[DIMENSION];
        unit[index] = 1;
        return new SGal3Tangent(unit);
    }

    /** The vector whose {@link #wedge()} is this 5×5 matrix. */
    public static SGal3Tangent vee(DMatrixRMaj matrix) {
        Checks.square("an element of the algebra", matrix, 5);
        SGal3Tangent xi = of(
                Vector3.of(matrix.get(0, 4), matrix.get(1, 4), matrix.get(2, 4)),
                Vector3.of(matrix.get(0, 3), matrix.get(1, 3), matrix.get(2, 3)),
                Vector3.of(matrix.get(2, 1), matrix.get(0, 2), matrix.get(1, 0)),
                matrix.get(3, 4));
        double rest = CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.subtract(matrix, xi.wedge(), null));
        if (rest > 1e-9 * Math.max(1, CommonOps_DDRM.elementMaxAbs(matrix))) {
            throw new IllegalArgumentException("an element of the algebra has the form [skew nu rho; 0 0 iota; 0 0 0],"
                    + " but this matrix is off by " + rest);
        }
        return xi;
    }

    /** The position part. */
    public Vector3 rho() {
        return Vector3.fromArray(components, RHO);
    }

    /** The velocity part. */
    public Vector3 nu() {
        return Vector3.fromArray(components, NU);
    }

    /** The rotation part. */
    public Vector3 phi() {
        return Vector3.fromArray(components, PHI);
    }

    /** The time part. */
    public double iota() {
        return components[IOTA];
    }

    /** Component 0 to 9. */
    public double get(int index) {
        return components[index];
    }

    /** A copy of the ten components. */
    public double[] toArray() {
        return components.clone();
    }

    /** The sum. */
    public SGal3Tangent plus(SGal3Tangent other) {
        double[] sum = new double[DIMENSION];
        for (int k = 0; k < DIMENSION; k++) {
            sum[k] = components[k] + other.components[k];
        }
        return new SGal3Tangent(sum);
    }

    /** The multiple. */
    public SGal3Tangent times(double factor) {

        double[] scaled = new double[DIMENSION];
        for (int k = 0; k < DIMENSION; k++) {
            scaled[k] = factor * components[k];
        }
        return new SGal3Tangent(scaled);
    }

    /** The 5×5 matrix {@code [φ^ ν ρ; 0 0 ι; 0 0 0]}. */
    public DMatrixRMaj wedge() {
        DMatrixRMaj matrix = new DMatrixRMaj(5, 5);
        for (int row = 0; row < 3; row++) {
            int next = (row + 1) % 3, last = (row + 2) % 3;
            matrix.set(last, next, components[PHI + row]);
            matrix.set(next, last, -components[PHI + row]);
            matrix.set(row, 3, components[NU + row]);
            matrix.set(row, 4, components[RHO + row]);
        }
        matrix.set(3, 4, iota());
        return matrix;
    }

    /** The 10×10 matrix that takes the bracket with this vector. */
    public DMatrixRMaj ad() {
        return TangentMap.ad(components);
    }

    /** The Lie bracket {@code [this, other]}. */
    public SGal3Tangent bracket(SGal3Tangent other) {
        return new SGal3Tangent(CommonOps_DDRM.mult(ad(), new DMatrixRMaj(other.components), null).data);
    }

    /** Jl, for which {@code Exp(ξ + δ) ≈ Exp(Jl δ) Exp(ξ)}. */
    public DMatrixRMaj leftJacobian() {
        return jacobian(1);
    }

    /** Jr, for which {@code Exp(ξ + δ) ≈ Exp(ξ) Exp(Jr δ)}. */
    public DMatrixRMaj rightJacobian() {
        return jacobian(-1);
    }

    /** The inverse of Jl. It does not exist at whole turns. */
    public DMatrixRMaj leftJacobianInverse() {
        return jacobianInverse(1);
    }

    /** The inverse of Jr. It does not exist at whole turns. */
    public DMatrixRMaj rightJacobianInverse() {
        return jacobianInverse(-1);
    }

    private DMatrixRMaj jacobian(double sign) {
        TangentMap map = new TangentMap();
        Exponential.ofThread().jacobian(components, sign, map);
        return map.toMatrix();
    }

    private DMatrixRMaj jacobianInverse(double sign) {
        TangentMap map = new TangentMap();
        Exponential.ofThread().jacobianInverse(components, sign, map);
        return map.toMatrix();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SGal3Tangent xi && Arrays.equals(components, xi.components);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(components);
    }

    @Override
    public String toString() {
        return Arrays.toString(components);
    }
}
