package org.sgal.graph.internal.dense;

import java.util.Arrays;

/** Householder QR in place, on rows of equal length. A row with a zero in the pivot column costs nothing. */
public final class Householder {

    private Householder() {}

    /**
     * Eliminates the first columns and returns their rank. The next pivot is the column that has kept the largest
     * fraction of its original norm, which is given in {@code sizes}. Below the rank, those columns hold only rounding
     * error.
     */
    public static int eliminate(double[][] rows, double[] sizes) {
        double[] squares = new double[sizes.length];
        for (int rank = 0; rank < rows.length; rank++) {
            Arrays.fill(squares, 0);
            for (int row = rank; row < rows.length; row++) {
                double[] entries = rows[row];
                for (int k = 0; k < squares.length; k++) {
                    squares[k] += entries[k] * entries[k];
                }
            }
            int pivot = -1;
            double largest = Tolerances.RANK;
            for (int k = 0; k < squares.length; k++) {
                if (Math.sqrt(squares[k]) > largest * sizes[k]) {
                    largest = Math.sqrt(squares[k]) / sizes[k];
                    pivot = k;
                }
            }
            if (pivot < 0) {
                return rank;
            }
            reflect(rows, rank, pivot, 0);
        }
        return rows.length;
    }

    /** Makes the rows from the top on upper trapezoidal from a column on. Returns where the rows of zeros begin. */
    public static int triangulate(double[][] rows, int top, int firstColumn) {
        int next = top;
        for (int column = firstColumn; next < rows.length && column < rows[next].length; column++) {
            next += reflect(rows, next, column, column) ? 1 : 0;
        }
        return next;
    }

    /** Clears a column under the top row, changing the columns from one on. Returns false if it was all zeros. */
    public static boolean reflect(double[][] rows, int top, int column, int from) {
        int heaviest = top;
        double squares = 0;
        for (int row = top; row < rows.length; row++) {
            double entry = rows[row][column];
            squares += entry * entry;
            heaviest = Math.abs(entry) > Math.abs(rows[heaviest][column]) ? row : heaviest;
        }
        if (squares < Double.MIN_NORMAL) {
            return false;
        }
        // Row pivoting (Powell and Reid 1969) keeps the digits of light rows beside stiff ones.
        double[] head = rows[heaviest];
        rows[heaviest] = rows[top];
        rows[top] = head;
        double length = -Math.copySign(Math.sqrt(squares), head[column]), lead = head[column] - length;
        double[] sum = head.clone();
        for (int row = top + 1; row < rows.length; row++) {
            add(rows[row][column] / lead, rows[row], sum, from);
        }
        add(lead / length, sum, head, from);
        head[column] = length;
        for (int row = top + 1; row < rows.length; row++) {
            add(rows[row][column] / length, sum, rows[row], from);
            rows[row][column] = 0;
        }
        return true;
    }

    /** Adds a multiple of one row to another, from a column on. */
    public static void add(double multiple, double[] source, double[] target, int from) {
        if (multiple != 0) {
            for (int k = from; k < target.length; k++) {
                target[k] += multiple * source[k];
            }
        }
    }
}
