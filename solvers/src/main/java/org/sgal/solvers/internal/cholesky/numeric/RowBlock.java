package org.sgal.solvers.internal.cholesky.numeric;

/** Some rows of a sparse matrix that have their entries in the same columns. A column listed twice counts as the sum. */
public final class RowBlock {
    final int[] columns;
    final double[][] rows;

    /** Each row has an entry for each of the columns. */
    public RowBlock(int[] columns, double[][] rows) {
        this.columns = columns;
        this.rows = rows;
    }

    /** The squared length of the product with a vector. */
    public double squaredProduct(double[] x) {
        double sum = 0;
        for (double[] row : rows) {
            double product = 0;
            for (int k = 0; k < columns.length; k++) {
                product += row[k] * x[columns[k]];
            }
            sum += product * product;
        }
        return sum;
    }

    /** Adds a multiple of the sum of the rows to a vector. */
    public void addTo(double[] x, double multiple) {
        for (double[] row : rows) {
            for (int k = 0; k < columns.length; k++) {
                x[columns[k]] += multiple * row[k];
            }
        }
    }
}
