package org.sgal.graph;

import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * The derivative of a residual by one variable: a row per error, a column per tangent component. A frame always has
 * ten columns, for {@code F Exp(δ)}; the solver picks the free ones. A residual receives it filled with zeros.
 *
 * <p>The chain rule runs from the error inwards. For {@code e = Log(Z⁻¹ Fi⁻¹ Fj)} with {@code relative = Fi⁻¹ Fj}:
 *
 * <pre>{@code
 * dj.set(SGal3Jacobian.log(e), Components.ALL);
 * di.set(dj).times(SGal3Jacobian.betweenByFirst(relative));
 * }</pre>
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
        int at = index(row, column);
        entries[index(row, column + 2)] = values.z();
        entries[at] = values.x();
        entries[at + 1] = values.y();
        written = true;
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

    /** Becomes the rows of a group operation's Jacobian that belong to some components, one for each row here. */
    public JacobianBlock set(SGal3Jacobian jacobian, Components chosen) {
        requireShape(chosen.count(), SGal3.DIMENSION);
        for (int rest = chosen.mask(), at = 0; rest != 0; rest &= rest - 1, at += SGal3.DIMENSION) {
            jacobian.copyRow(Integer.numberOfTrailingZeros(rest), entries, at);
        }
        written = true;
        return this;
    }

    /** Becomes a copy of another block of the same shape. */
    public JacobianBlock set(JacobianBlock other) {
        requireShape(other.rows, other.columns);
        System.arraycopy(other.entries, 0, entries, 0, entries.length);
        written = true;
        return this;
    }

    /** Sets up to three rows, from the first on, to the derivative of a frame's position by that frame. */
    public JacobianBlock setPosition(SGal3 frame) {
        SO3 rotation = frame.rotation();
        for (int row = 0; row < Math.min(rows, 3); row++) {
            set(row, SGal3.RHO, rotation.row(row));
            set(row, SGal3.IOTA, frame.velocity().get(row));
        }
        return this;
    }

    /** One step of the chain rule: turns the derivative by an operation's result into that by its operand. */
    public JacobianBlock times(SGal3Jacobian jacobian) {
        requireShape(rows, SGal3.DIMENSION);
        jacobian.multiplyRows(entries);
        return this;
    }

    /** Adds another block of the same shape, for a variable that the error depends on in two ways. */
    public JacobianBlock add(JacobianBlock other) {
        requireShape(other.rows, other.columns);
        for (int k = 0; k < entries.length; k++) {
            entries[k] += other.entries[k];
        }
        written = true;
        return this;
    }

    /** Adds to one entry. */
    public void add(int row, int column, double value) {
        set(row, column, get(row, column) + value);
    }

    /** Three entries of a row, from the column on. */
    public Vector3 getVector(int row, int column) {
        return Vector3.of(get(row, column), get(row, column + 1), get(row, column + 2));
    }

    /** The derivative of one error along a tangent vector of the frame. */
    public double along(int row, SGal3Tangent direction) {
        requireShape(rows, SGal3.DIMENSION);
        double sum = 0;
        for (int k = 0, at = index(row, 0); k < SGal3.DIMENSION; k++) {
            sum += entries[at + k] * direction.get(k);
        }
        return sum;
    }

    /** Writes one column from an offset on. */
    public void copyColumn(int column, double[] out, int offset) {
        int row = 0, at = index(0, column);
        if (rows == 2) {
            out[offset] = entries[at];
            out[offset + 1] = entries[at + columns];
            return;
        }
        // Most other residuals have rows in threes, and a loop this short costs more than its body.
        for (; row + 3 <= rows; row += 3, at += 3 * columns) {
            out[offset + row] = entries[at];
            out[offset + row + 1] = entries[at + columns];
            out[offset + row + 2] = entries[at + 2 * columns];
        }
        for (; row < rows; row++, at += columns) {
            out[offset + row] = entries[at];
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

    private void requireShape(int neededRows, int neededColumns) {
        if (rows != neededRows || columns != neededColumns) {
            throw new IllegalArgumentException(
                    "this step needs a block of " + neededRows + "x" + neededColumns + ", but the block is " + rows
                            + "x" + columns + "; check the residual's dimension and the variable's kind");
        }
    }

    private int index(int row, int column) {
        return Objects.checkIndex(row, rows) * columns + Objects.checkIndex(column, columns);
    }
}
