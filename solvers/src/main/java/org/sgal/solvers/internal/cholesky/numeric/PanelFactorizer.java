package org.sgal.solvers.internal.cholesky.numeric;

import java.util.Arrays;
import org.sgal.solvers.internal.cholesky.kernel.DenseKernel;
import org.sgal.solvers.internal.cholesky.kernel.Product;
import org.sgal.solvers.internal.cholesky.kernel.Tiles;
import org.sgal.solvers.internal.cholesky.symbolic.Panels;
import org.sgal.solvers.internal.cholesky.symbolic.RowPattern;

/** One worker's part of a left-looking factorization: it gathers a panel's updates and then factors the panel. */
final class PanelFactorizer {

    private final RowPattern pattern;
    private final Panels panels;
    private final double[] values;
    private final double[] pivots;
    private final int spareRow;
    private final Product product;
    /** The scatter map: each scalar row's address in the current panel. */
    private final int[] addressOfRow;

    PanelFactorizer(RowPattern pattern, double[] values, double[] pivots, int spareRow) {
        this.pattern = pattern;
        this.values = values;
        this.pivots = pivots;
        this.spareRow = spareRow;
        panels = pattern.panels;
        product = new Product(panels.tallest, panels.widest);
        product.lower = true;
        addressOfRow = new int[panels.dimension()];
    }

    void factor(int panel, double[] minimumPivot, DenseKernel kernel, Schedule.Progress progress) {
        int width = panels.width(panel);
        product.into(values, width, spareRow);
        int firstUpdate = pattern.updateStart[panel];
        int endUpdate = pattern.updateStart[panel + 1];
        if (firstUpdate < endUpdate) {
            int[] rows = pattern.rows;
            int address = pattern.address[panel];
            for (int at = pattern.rowStart[panel], end = at + panels.height[panel]; at < end; at++, address += width) {
                addressOfRow[rows[at]] = address;
            }
        }
        for (int update = firstUpdate; update < endUpdate; update++) {
            describe(update, panels.firstColumn[panel]);
            progress.await(pattern.updateSource[update]);
            kernel.subtract(product);
        }
        factorColumns(panel, minimumPivot, kernel);
    }

    static boolean isHeld(double pivot, double minimum) {
        return !(pivot > minimum && pivot > 0 && pivot < Double.POSITIVE_INFINITY);
    }

    private void describe(int update, int firstColumn) {
        int source = pattern.updateSource[update];
        int depth = panels.width(source);
        int top = pattern.updateRow[update];
        int rows = panels.height[source] - top;
        int columns = pattern.updateColumns[update];
        int first = pattern.rowStart[source] + top;
        for (int i = 0; i < rows; i++) {
            product.rowAddress[i] = addressOfRow[pattern.rows[first + i]];
        }
        for (int j = 0; j < columns; j++) {
            product.column[j] = pattern.rows[first + j] - firstColumn;
        }
        int start = pattern.address[source] + top * depth;
        product.operands(values, start, values, start, depth, depth);
        product.shape(rows, columns);
    }

    /**
     * Blocked dense Cholesky, in strips of columns, so that most of the work is matrix products. The first strip of a
     * tile updates the whole tile; the others need only the tile's own columns.
     */
    private void factorColumns(int panel, double[] minimumPivot, DenseKernel kernel) {
        int width = panels.width(panel);
        int end = pattern.address[panel + 1];
        for (int from = 0, strip; from < width; from += strip) {
            int tile = from - from % Tiles.WIDTH;
            int tileEnd = Math.min(width, tile + Tiles.WIDTH);
            strip = Strips.widest(tileEnd - from);
            int row = pattern.address[panel] + from * width;
            if (from > 0) {
                int known = from == tile ? 0 : tile;
                product.operands(values, row + known, values, row + known, width, from - known);
                product.block(row, panels.height[panel] - from, from, from == tile ? tileEnd - from : strip);
                kernel.subtract(product);
            }
            factorTriangle(row + from, strip, width, end, panels.firstColumn[panel] + from, minimumPivot);
            Strips.solve(values, row + from, strip, width, end);
        }
    }

    /** Leaves the inverse of each diagonal entry in its place. A held pivot gets zero there, which clears its column. */
    private void factorTriangle(int corner, int size, int stride, int end, int firstScalar, double[] minimumPivot) {
        double[] v = values;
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
