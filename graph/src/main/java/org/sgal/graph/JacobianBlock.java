package org.sgal.graph;

import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.sgal.lie.Vector3;

/**
 * The derivative of a residual by one variable: a row per error, a column per tangent component. A frame always has
 * ten columns, for {@code F Exp(δ)}; the solver picks the free ones. A residual receives it filled with zeros.
 */
public final class JacobianBlock {
    private final int rows;
    private final int columns;
    private final double[] entries;
    private boolean written;

    /** A block of zeros. */
    public JacobianBlock(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
        entries = new double[rows * columns];
    }

    /** The residual's dimension. */
    public int rows() {
        return rows;
    }

    /** The variable's dimension. */
    public int columns() {
        return columns;
    }

    /** One entry. */
    public double get(int row, int column) {
        return entries[index(row, column)];
    }

    /** Sets one entry. */
    public void set(int row, int column, double value) {
        entries[index(row, column)] = value;
        written = true;
    }

    /** Sets three entries of a row, from the column on. */
    public void set(int row, int column, Vector3 values) {
        set(row, column, values.x());
        set(row, column + 1, values.y());
        set(row, column + 2, values.z());
    }

    /** Copies a matrix in, with its first entry at this row and column. */
    public void set(int row, int column, DMatrixRMaj values) {
        Objects.checkFromIndexSize(row, values.numRows, rows);
        Objects.checkFromIndexSize(column, values.numCols, columns);
        written = true;
        for (int k = 0; k < values.numRows; k++) {
            System.arraycopy(values.data, k * values.numCols, entries, (row + k) * columns + column, values.numCols);
        }
    }

    /** Sets all entries to zero. */
    public void clear() {
        Arrays.fill(entries, 0);
        written = false;
    }

    /** Whether any entry has been set. Solvers fill a block that a residual left unwritten by differences. */
    public boolean isWritten() {
        return written;
    }

    /** A copy. */
    public DMatrixRMaj toMatrix() {
        return DMatrixRMaj.wrap(rows, columns, entries.clone());
    }

    private int index(int row, int column) {
        return Objects.checkIndex(row, rows) * columns + Objects.checkIndex(column, columns);
    }
}
