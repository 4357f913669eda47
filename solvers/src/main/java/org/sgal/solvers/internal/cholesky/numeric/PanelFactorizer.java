package org.sgal.solvers.internal.cholesky.numeric;

import org.sgal.solvers.internal.cholesky.kernel.DenseKernel;
import org.sgal.solvers.internal.cholesky.kernel.Product;
import org.sgal.solvers.internal.cholesky.symbolic.Panels;
import org.sgal.solvers.internal.cholesky.symbolic.RowPattern;

/** One worker's part of a left-looking factorization: it gathers a panel's updates and then factors the panel. */
final class PanelFactorizer {

    private final RowPattern pattern;
    private final Panels panels;
    private final double[] values;
    private final DensePanel dense;
    private final int spareRow;
    private final Product product;
    /** The scatter map: each scalar row's address in the current panel. */
    private final int[] addressOfRow;

    PanelFactorizer(RowPattern pattern, double[] values, double[] pivots, int spareRow) {
        this.pattern = pattern;
        this.values = values;

        this.spareRow = spareRow;
        panels = pattern.panels;
        product = new Product(panels.tallest, panels.widest);
        product.lower = true;
        dense = new DensePanel(product, pivots);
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
        dense.factor(
                values,
                pattern.address[panel],
                width,
                panels.height[panel],
                panels.firstColumn[panel],
                minimumPivot,
                kernel);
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
}
