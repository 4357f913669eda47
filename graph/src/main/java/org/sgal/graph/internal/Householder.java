package org.sgal.graph.internal;

import java.util.Arrays;

/** Orthogonal elimination in place, on rows of one length. Rows with a zero in the column cost nothing. */
public final class Householder {
    /** A column that has shrunk to this share of its size is put down to rounding. */
    public static final double TOLERANCE = 1e-9;

    private Householder() {}

    /**
     * Eliminates the first columns, the one with the largest share of its size first, and returns their rank. From that
     * row on, those columns hold only rounding.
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
            double largest = TOLERANCE;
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
    private static boolean reflect(double[][] rows, int top, int column, int from) {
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
        // With the heaviest row on top, light rows keep their digits beside stiff ones.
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

    private static void add(double share, double[] source, double[] target, int from) {
        if (share != 0) {
            for (int k = from; k < target.length; k++) {
                target[k] += share * source[k];
            }
        }
    }
}
