package org.sgal.io.internal.g2o;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Components;
import org.sgal.graph.Noise;
import org.sgal.io.internal.NoiseModels;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.SymmetricMatrices;

/** Carries information from one error to another: if {@code e = J e′}, then {@code Ω′ = JᵀΩJ}. */
final class NoiseTransforms {
    private NoiseTransforms() {}

    /** From the error {@code Log(O⁻¹ E O)} of a sensor at O to the body's {@code Log(E)}. This is exact. */
    static Noise fromSensorToBody(Noise noise, SGal3 sensor, Components measured) {
        int[] rows = measured.indices();
        return through(
                noise, CommonOps_DDRM.extract(sensor.inverse().adjoint(), rows, rows.length, rows, rows.length, null));
    }

    /** From the difference of two quaternions' vector parts to a pose error at {@code rotation}. */
    static Noise ofQuaternionDifference(Noise noise, SO3 rotation) {
        double[] q = rotation.quaternion();
        return through(noise, byRotation(q[3] / 2, Vector3.fromArray(q, 0).times(0.5)));
    }

    /** From the error of a direction that the body sees to a pose error. */
    static Noise ofDirection(Noise noise, Vector3 inBody) {
        return through(noise, byRotation(0, inBody));
    }

    /** From the error of a planar point in a sensor's axes to that in the body's. This is exact. */
    static Noise ofPlanarPointInBody(Noise noise, SO3 sensor) {
        Vector3 x = sensor.row(0), y = sensor.row(1);
        return through(noise, new DMatrixRMaj(new double[][] {{x.x(), y.x()}, {x.y(), y.y()}}));
    }

    /** From a distance along a unit vector to a position. */
    static Noise ofDistance(double information, Vector3 along) {
        return through(Noise.of(Noise.Form.INFORMATION, information), DMatrixRMaj.wrap(1, 3, along.toArray()));
    }

    /** From x and y to x, y and z, with no weight on z. */
    static Noise withFreeHeight(Noise noise) {
        return through(noise, CommonOps_DDRM.identity(2, 3));
    }

    /** {@code [0, w I + [v]×]}. */
    private static DMatrixRMaj byRotation(double w, Vector3 v) {
        return new DMatrixRMaj(
                new double[][] {{0, 0, 0, w, -v.z(), v.y()}, {0, 0, 0, v.z(), w, -v.x()}, {0, 0, 0, -v.y(), v.x(), w}});
    }

    private static Noise through(Noise noise, DMatrixRMaj jacobian) {
        DMatrixRMaj information =
                CommonOps_DDRM.multTransA(jacobian, CommonOps_DDRM.mult(noise.information(), jacobian, null), null);
        double[] triangle = SymmetricMatrices.upperTriangle(information.data, jacobian.numCols);
        try {
            return Noise.of(Noise.Form.INFORMATION, triangle);
        } catch (IllegalArgumentException roundedBelowZero) {
            return Noise.of(Noise.Form.INFORMATION, NoiseModels.clamp(triangle));
        }
    }
}
