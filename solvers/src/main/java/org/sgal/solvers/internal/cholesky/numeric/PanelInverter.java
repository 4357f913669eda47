package org.sgal.solvers.internal.cholesky.numeric;

import java.util.Arrays;
import org.sgal.solvers.internal.cholesky.kernel.DenseKernel;
import org.sgal.solvers.internal.cholesky.kernel.Product;
import org.sgal.solvers.internal.cholesky.kernel.Tiles;
import org.sgal.solvers.internal.cholesky.symbolic.Panels;
import org.sgal.solvers.internal.cholesky.symbolic.RowPattern;

/**
 * One worker's part of a selected inverse Z. Take a panel with the triangle D and the rows B under it, let S be the part
 * of Z among B's rows, which the ancestors hold, and let Y = B D⁻¹. Then Z's rows under the triangle are −S Y, and its
 * diagonal block is D⁻ᵀD⁻¹ + Yᵀ S Y.
 */
final class PanelInverter {
    private final RowPattern pattern;
    private final Panels panels;
    private final double[] factor;
    private final double[] inverse;
    private final int spareRow;
    private final Product product;
    private final double[] inverseTriangle;
    private final double[] negatedTriangle;
    private final double[] yTransposed;
    private final double[] zTransposed;
    private final double[] among;
    private final int[] addressInAncestor;

    PanelInverter(RowPattern pattern, double[] factor, double[] inverse, int spareRow) {
        this.pattern = pattern;
        this.factor = factor;
        this.inverse = inverse;
        this.spareRow = spareRow;
        panels = pattern.panels;
        int width = panels.widest + Product.OVERHANG;
        int height = panels.tallest + Product.OVERHANG;
        product = new Product(height, width);
        inverseTriangle = new double[width * width];
        negatedTriangle = new double[width * width];
        yTransposed = new double[width * height];
        zTransposed = new double[width * height];
        among = new double[Math.multiplyExact(height, height)];
        addressInAncestor = new int[height];
    }

    void invert(int panel, DenseKernel kernel, Schedule.Progress progress) {
        int width = panels.width(panel);
        int below = panels.height[panel] - width;
        int top = pattern.address[panel];
        int under = top + width * width;
        invertTriangle(top, width);
        product.into(inverse, width, spareRow);
        // D⁻¹ is triangular, so its later columns need only the later part of each sum.
        for (int from = 0; from < width; from += Tiles.WIDTH) {
            int columns = Math.min(Tiles.WIDTH, width - from);
            int corner = from * (width + 1);
            product.lower = true;
            product.operands(inverseTriangle, corner, negatedTriangle, corner, width, width - from);
            product.block(top + from * width, width - from, from, columns);
            kernel.subtract(product);
            product.lower = false;
            product.operands(factor, under + from, negatedTriangle, corner, width, width - from);
            product.block(under, below, from, columns);
            kernel.subtract(product);
        }
        if (below == 0) {
            return;
        }
        transpose(under, below, width, yTransposed);
        Arrays.fill(inverse, under, under + below * width, 0);
        gather(pattern.rowStart[panel] + width, below, progress);
        product.operands(among, 0, yTransposed, 0, below, below);
        product.block(under, below, 0, width);
        kernel.subtract(product);

        transpose(under, below, width, zTransposed);
        product.lower = true;
        product.operands(yTransposed, 0, zTransposed, 0, below, below);
        product.block(top, width, 0, width);
        kernel.subtract(product);
    }

    /** Row j becomes column j of D⁻¹. */
    private void invertTriangle(int top, int width) {
        double[] t = inverseTriangle;
        Arrays.fill(t, 0, width * width, 0);
        for (int i = 0; i < width; i++) {
            int row = top + i * width;
            for (int j = 0; j < i; j++) {
                double sum = 0;
                for (int k = j; k < i; k++) {
                    sum += factor[row + k] * t[j * width + k];
                }
                t[j * width + i] = -sum * factor[row + i];
            }
            t[i * width + i] = factor[row + i];
        }
        for (int at = 0; at < width * width; at++) {
            negatedTriangle[at] = -t[at];
        }
    }

    /** Gathers S from the ancestors, from the root down, because the parent finishes last. */
    private void gather(int firstRow, int count, Schedule.Progress progress) {
        int[] rows = pattern.rows;
        for (int end = count; end > 0; ) {
            int ancestor = panels.containing(rows[firstRow + end - 1]);
            int firstColumn = panels.firstColumn[ancestor];
            int from = end - 1;
            while (from > 0 && rows[firstRow + from - 1] >= firstColumn) {
                from--;
            }
            int width = panels.width(ancestor);
            for (int i = from, at = pattern.rowStart[ancestor]; i < count; i++) {
                while (rows[at] < rows[firstRow + i]) {
                    at++;
                }
                addressInAncestor[i] =
                        pattern.address[ancestor] + (at - pattern.rowStart[ancestor]) * width - firstColumn;
            }
            progress.await(ancestor);
            copyColumns(firstRow, count, from, end);
            end = from;
        }
    }

    /**
     * Copies three columns at a time, the last one again if fewer are left. What is read above the diagonal is wrong,
     * and is overwritten by its mirror image a row or two later.
     */
    private void copyColumns(int firstRow, int count, int from, int to) {
        int[] rows = pattern.rows;
        for (int j0 = from; j0 < to; j0 += 3) {
            int j1 = Math.min(j0 + 1, to - 1), j2 = Math.min(j0 + 2, to - 1);
            int c0 = rows[firstRow + j0], c1 = rows[firstRow + j1], c2 = rows[firstRow + j2];
            for (int i = j0, row = j0 * count; i < count; i++, row += count) {
                int at = addressInAncestor[i];
                double z0 = inverse[at + c0], z1 = inverse[at + c1], z2 = inverse[at + c2];
                among[row + j0] = z0;
                among[row + j1] = z1;
                among[row + j2] = z2;
                among[j0 * count + i] = z0;
                among[j1 * count + i] = z1;
                among[j2 * count + i] = z2;
            }
        }
    }

    private void transpose(int from, int rows, int columns, double[] out) {
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                out[j * rows + i] = inverse[from + i * columns + j];
            }
        }
    }
}
