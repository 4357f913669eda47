package org.sgal.solvers.internal.sparse;

import java.util.Arrays;

/**
 * One worker's part of a selected inverse Z. Take a panel with the triangle D and the rows B under it, let S be the part
 * of Z among B's rows, which the ancestors hold, and let Y = B D⁻¹. Then Z's rows under the triangle are −S Y, and its
 * diagonal block is D⁻ᵀD⁻¹ + Yᵀ S Y.
 */
final class PanelInverter {
    private final Pattern pattern;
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

    PanelInverter(Pattern pattern, double[] factor, double[] inverse, int spareRow) {
        this.pattern = pattern;
        this.factor = factor;
        this.inverse = inverse;
        this.spareRow = spareRow;
        panels = pattern.panels;
        int width = panels.widest + Product.OVERHANG;
        int height = panels.tallest + Product.OVERHANG;
        product = new Product(height, height);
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
        product.lower = false;
        if (below > 0) {
            Arrays.fill(yTransposed, 0, width * below, 0);
            product.operands(negatedTriangle, 0, factor, under, width, width);
            product.into(yTransposed, below, width * below);
            product.block(0, width, 0, below);
            kernel.subtract(product);

            gather(pattern.rowStart[panel] + width, below, progress);
            product.operands(among, 0, yTransposed, 0, below, below);
            product.into(inverse, width, spareRow);
            product.block(under, below, 0, width);
            kernel.subtract(product);
        }
        product.lower = true;
        product.into(inverse, width, spareRow);
        product.block(top, width, 0, width);
        product.operands(negatedTriangle, 0, inverseTriangle, 0, width, width);
        kernel.subtract(product);
        if (below > 0) {
            transpose(under, below, width);
            product.operands(yTransposed, 0, zTransposed, 0, below, below);
            kernel.subtract(product);
        }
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

    /** Copies S out of the ancestors, the oldest first, because the parent is the last to be finished. */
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

    private void copyColumns(int firstRow, int count, int from, int to) {
        int[] rows = pattern.rows;
        for (int j = from; j < to; j++) {
            int column = rows[firstRow + j];
            for (int i = j; i < count; i++) {
                double entry = inverse[addressInAncestor[i] + column];
                among[j * count + i] = entry;
                among[i * count + j] = entry;
            }
        }
    }

    private void transpose(int from, int rows, int columns) {
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                zTransposed[j * rows + i] = inverse[from + i * columns + j];
            }
        }
    }
}
