package org.sgal.solvers.internal.cholesky.numeric;

import java.util.Arrays;
import org.sgal.solvers.internal.cholesky.kernel.DenseKernel;
import org.sgal.solvers.internal.cholesky.kernel.Product;
import org.sgal.solvers.internal.cholesky.kernel.Tiles;

/** Factors the columns of a row-major panel whose updates have all been subtracted. An instance serves one thread. */
public final class DensePanel {
    private final Product product;
    private final double[] pivots;

    /** The product must write into the panel when it is factored. The array receives each pivot before its square root. */
    public DensePanel(Product product, double[] pivots) {
        this.product = product;
        this.pivots = pivots;
    }

    static boolean isHeld(double pivot, double minimum) {
        return !(pivot > minimum && pivot > 0 && pivot < Double.POSITIVE_INFINITY);
    }

    /**
     * Blocked dense Cholesky, in strips of columns, so that most of the work is matrix products. The first strip of a
     * tile updates the whole tile; the others need only the tile's own columns.
     */
    public void factor(
            double[] values,
            int address,
            int width,
            int height,
            int firstScalar,
            double[] minimumPivot,
            DenseKernel kernel) {
        int end = address + height * width;
        for (int from = 0, strip; from < width; from += strip) {
            int tile = from - from % Tiles.WIDTH;
            int tileEnd = Math.min(width, tile + Tiles.WIDTH);
            strip = Strips.widest(tileEnd - from);
            int row = address + from * width;
            if (from > 0) {
                int known = from == tile ? 0 : tile;
                product.operands(values, row + known, values, row + known, width, from - known);
                product.block(row, height - from, from, from == tile ? tileEnd - from : strip);
                kernel.subtract(product);
            }
            if (strip != 3 || !factorSoundThree(values, row + from, width, firstScalar + from, minimumPivot)) {
                factorTriangle(values, row + from, strip, width, end, firstScalar + from, minimumPivot);
            }
            Strips.solve(values, row + from, strip, width, end);
        }
    }

    /** The triangle of a planar pose or a point, in registers. It changes nothing and returns false if a pivot is held. */
    private boolean factorSoundThree(double[] v, int corner, int stride, int first, double[] minimumPivot) {
        int r1 = corner + stride, r2 = r1 + stride;
        double p0 = v[corner], d0 = 1 / Math.sqrt(p0), l10 = v[r1] * d0, l20 = v[r2] * d0;
        double p1 = v[r1 + 1] - l10 * l10, d1 = 1 / Math.sqrt(p1), l21 = (v[r2 + 1] - l20 * l10) * d1;
        double p2 = v[r2 + 2] - l20 * l20 - l21 * l21;
        if (isHeld(p0, minimumPivot[first])
                || isHeld(p1, minimumPivot[first + 1])
                || isHeld(p2, minimumPivot[first + 2])) {
            return false;
        }
        pivots[first] = p0;
        pivots[first + 1] = p1;
        pivots[first + 2] = p2;
        v[corner] = d0;
        v[r1] = l10;
        v[r1 + 1] = d1;
        v[r2] = l20;
        v[r2 + 1] = l21;
        v[r2 + 2] = 1 / Math.sqrt(p2);
        return true;
    }

    /** Leaves the inverse of each diagonal entry in its place. A held pivot gets zero there, which clears its column. */
    private void factorTriangle(
            double[] v, int corner, int size, int stride, int end, int firstScalar, double[] minimumPivot) {

        for (int j = 0, diagonal = corner; j < size; j++, diagonal += stride + 1) {
            double pivot = v[diagonal];
            pivots[firstScalar + j] = pivot;
            double inverse = isHeld(pivot, minimumPivot[firstScalar + j]) ? 0 : 1 / Math.sqrt(pivot);
            if (!Double.isFinite(pivot)) {
                // Multiplying by zero would not clear these.
                Arrays.fill(v, diagonal - j, diagonal, 0);
                for (int at = diagonal; at < end; at += stride) {
                    v[at] = 0;
                }
            }
            v[diagonal] = inverse;
            for (int i = 1, row = diagonal + stride; i < size - j; i++, row += stride) {
                double entry = v[row] * inverse;
                v[row] = entry;
                for (int k = 1, above = diagonal + stride; k <= i; k++, above += stride) {
                    v[row + k] -= entry * v[above];
                }
            }
        }
    }
}
