package org.sgal.factors;

import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.Components;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.Vector3;

/** Steps of the chain rule that factors share. A derivative is a matrix with a frame's ten tangent columns. */
final class Chain {
    private Chain() {}

    /** {@code scale · a b}. Maps of the group are mostly zeros, which this skips. */
    static DMatrixRMaj product(double scale, DMatrixRMaj a, DMatrixRMaj b) {
        int inner = a.numCols, columns = b.numCols;
        DMatrixRMaj product = new DMatrixRMaj(a.numRows, columns);
        for (int row = 0; row < a.numRows; row++) {
            for (int k = 0; k < inner; k++) {
                double weight = scale * a.data[row * inner + k];
                if (weight != 0) {
                    for (int column = 0; column < columns; column++) {
                        product.data[row * columns + column] += weight * b.data[k * columns + column];
                    }
                }
            }
        }
        return product;
    }

    /** From the derivative by {@code Fi⁻¹Fj} to the one by Fi; the one by Fj is the same. */
    static DMatrixRMaj byFirst(DMatrixRMaj byRelative, SGal3 relative) {
        return product(-1, byRelative, relative.inverse().adjoint());
    }

    /** From the derivative by P(F) to the one by F, in place: a step in time moves the body along its velocity. */
    static DMatrixRMaj throughPose(DMatrixRMaj byPose, SGal3 frame) {
        Vector3 velocity = frame.rotation().inverse().act(frame.velocity());
        for (int row = 0; row < byPose.numRows; row++) {
            int at = row * SGal3.DIMENSION;
            byPose.data[at + SGal3.IOTA] = velocity.dot(Vector3.fromArray(byPose.data, at + SGal3.RHO));
        }
        return byPose;
    }

    /** The derivative by a mounting X, from those by P(X) and by its clock offset. Works in place. */
    static DMatrixRMaj byMounting(DMatrixRMaj byPose, DMatrixRMaj byOffset, SGal3 mounting) {
        throughPose(byPose, mounting);
        for (int row = 0; row < byPose.numRows; row++) {
            byPose.add(row, SGal3.IOTA, byOffset.get(row));
        }
        return byPose;
    }

    /** The derivative along one tangent vector, as a column. */
    static DMatrixRMaj along(DMatrixRMaj derivative, SGal3Tangent direction) {
        return product(1, derivative, DMatrixRMaj.wrap(SGal3.DIMENSION, 1, direction.toArray()));
    }

    /** The rows of a square derivative that belong to some components. */
    static DMatrixRMaj rows(DMatrixRMaj derivative, Components components) {
        int[] indices = components.indices();
        DMatrixRMaj rows = new DMatrixRMaj(indices.length, SGal3.DIMENSION);
        for (int row = 0; row < indices.length; row++) {
            System.arraycopy(
                    derivative.data, indices[row] * SGal3.DIMENSION, rows.data, row * SGal3.DIMENSION, SGal3.DIMENSION);
        }
        return rows;
    }

    /** Writes some components of {@code Log(Z⁻¹ predicted)} as the error, and returns all ten. */
    static SGal3Tangent logarithm(SGal3 measurement, SGal3 predicted, Components components, double[] error) {
        SGal3Tangent e = predicted.minus(measurement);
        int row = 0;
        for (int index : components.indices()) {
            error[row++] = e.get(index);
        }
        return e;
    }
}
