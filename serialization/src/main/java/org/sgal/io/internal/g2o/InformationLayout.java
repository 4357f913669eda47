package org.sgal.io.internal.g2o;

import org.sgal.graph.Noise;
import org.sgal.io.GraphOptions;
import org.sgal.io.GraphOptions.Information;
import org.sgal.io.GraphOptions.ToroOrder;

/** Where each of a line's information entries belongs in the upper triangle in tangent order, and its scale there. */
final class InformationLayout {
    /** TORO's xx xy yy θθ xθ yθ. */
    private static final int[] TORO_PLANAR = {0, 1, 3, 5, 2, 4};

    private final int[] places;
    private final double[] scales;

    InformationLayout(Tag tag, GraphOptions options) {
        int n = tag.dimension;
        boolean halfAngles = tag.layout == Layout.XYZ_QUATERNION && options.information() == Information.QUATERNION;
        boolean swapped = tag == Tag.TORO_EDGE3 && options.toroOrder().orElse(null) == ToroOrder.ROTATION_FIRST;
        places = new int[tag.informationCells()];
        scales = new double[places.length];
        for (int row = 0, k = 0; row < n; row++) {
            for (int column = row; column < n; column++, k++) {
                places[k] = tag == Tag.TORO_EDGE2 ? TORO_PLANAR[k] : swapped ? swappedPlace(row, column) : k;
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

    /** The place of the line's entry {@code k}. */
    int place(int k) {
        return places[k];
    }

    /** The noise of a triangle that is in order but still has the file's scale. */
    Noise toNoise(double[] triangle) {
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

    private static int swappedPlace(int row, int column) {
        int upper = Math.min((row + 3) % 6, (column + 3) % 6);
        int right = Math.max((row + 3) % 6, (column + 3) % 6);
        return upper * (11 - upper) / 2 + right;
    }
}
