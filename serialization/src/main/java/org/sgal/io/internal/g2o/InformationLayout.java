package org.sgal.io.internal.g2o;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Noise;
import org.sgal.io.GraphOptions;
import org.sgal.io.GraphOptions.PlanarMatrix;
import org.sgal.io.GraphOptions.PlanarOrder;
import org.sgal.lie.internal.SymmetricMatrices;

/** Where each of a line's information entries belongs in the upper triangle in tangent order, and its scale there. */
final class InformationLayout {
    /** TORO's xx xy yy θθ xθ yθ. */
    private static final int[] TORO_PLANAR = {0, 1, 3, 5, 2, 4};

    private final int[] places;
    private final double[] scales;
    private final int dimension;
    private final PlanarMatrix form;

    InformationLayout(Tag tag, GraphOptions options) {
        int n = tag.dimension;
        boolean halfAngles = tag.format == ValueFormat.XYZ_QUATERNION
                && options.information() == GraphOptions.Information.QUATERNION;
        boolean swapped =
                tag == Tag.TORO_EDGE3 && options.toroOrder().orElse(null) == GraphOptions.ToroOrder.ROTATION_FIRST;
        boolean toroPlanar =
                tag.hasTwoPlanarOrders() && options.planarOrder().orElse(PlanarOrders.usual(tag)) == PlanarOrder.TORO;
        dimension = n;
        form = switch (tag) {
            case GTSAM_ODOMETRY, GTSAM_LANDMARK -> options.planarMatrix().orElse(PlanarMatrix.COVARIANCE);
            case TORO_EDGE2 -> options.planarMatrix().orElse(PlanarMatrix.INFORMATION);
            default -> PlanarMatrix.INFORMATION;
        };
        places = new int[n * (n + 1) / 2];
        scales = new double[places.length];
        for (int row = 0, k = 0; row < n; row++) {
            for (int column = row; column < n; column++, k++) {
                places[k] = toroPlanar ? TORO_PLANAR[k] : swapped ? swappedPlace(row, column) : k;
                scales[k] = halfAngles ? (row < 3 ? 1 : 0.5) * (column < 3 ? 1 : 0.5) : 1;
            }
        }
    }

    /** Whether a 6×6 triangle changes when translation and rotation change places. */
    static boolean dependsOnOrder(double[] triangle) {
        for (int row = 0, k = 0; row < 6; row++) {
            for (int column = row; column < 6; column++) {
                if (triangle[k++] != triangle[swappedPlace(row, column)]) return true;
            }
        }
        return false;
    }

    /** What the entries are when they are read. They are always written as information. */
    PlanarMatrix form() {
        return form;
    }

    /** Puts a line's entries in order. */
    double[] toTriangle(double[] entries) {
        double[] triangle = new double[entries.length];
        for (int k = 0; k < entries.length; k++) triangle[places[k]] = entries[k];
        return triangle;
    }

    /** The triangle of the identity matrix. */
    double[] identity() {
        return SymmetricMatrices.upperTriangle(CommonOps_DDRM.identity(dimension).data, dimension);
    }

    /** The noise of a triangle that is in order but still has the file's scale. */
    Noise toNoise(double[] triangle) {
        if (form == PlanarMatrix.COVARIANCE) return Noise.of(Noise.Form.COVARIANCE, triangle);
        if (form == PlanarMatrix.SQUARE_ROOT_INFORMATION) return Noise.of(Noise.Form.INFORMATION, square(triangle));
        double[] scaled = new double[triangle.length];
        for (int k = 0; k < scaled.length; k++) scaled[k] = triangle[k] * scales[k];
        return Noise.of(Noise.Form.INFORMATION, scaled);
    }

    /** The entries as a line has them. */
    double[] fromNoise(Noise noise) {
        double[] triangle = new double[places.length];
        for (int row = 0, k = 0; row < noise.dimension(); row++) {
            for (int column = row; column < noise.dimension(); column++, k++) {
                triangle[k] = noise.information(row, column) / scales[k];
            }
        }
        double[] entries = new double[places.length];
        for (int k = 0; k < entries.length; k++) entries[k] = triangle[places[k]];
        return entries;
    }

    /** {@code RᵀR} of an upper triangular R. */
    private double[] square(double[] triangle) {
        DMatrixRMaj root = new DMatrixRMaj(dimension, dimension);
        for (int row = 0, k = 0; row < dimension; row++) {
            for (int column = row; column < dimension; column++) root.set(row, column, triangle[k++]);
        }
        return SymmetricMatrices.upperTriangle(CommonOps_DDRM.multTransA(root, root, null).data, dimension);
    }

    private static int swappedPlace(int row, int column) {
        int upper = Math.min((row + 3) % 6, (column + 3) % 6);
        int right = Math.max((row + 3) % 6, (column + 3) % 6);
        return upper * (11 - upper) / 2 + right;
    }
}
