package org.sgal.solvers.internal.cholesky.numeric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.solvers.internal.cholesky.ordering.Adjacency;
import org.sgal.solvers.internal.cholesky.symbolic.Panels;
import org.sgal.solvers.internal.cholesky.symbolic.RowPattern;

/**
 * Multifrontal QR of J by Givens rotations, whose R is the Cholesky factor of JᵀJ. The product is never formed, so the
 * condition number is not squared. Each panel triangularizes its own rows and its children's contribution blocks, keeps
 * the pivot rows, and passes the rest to its parent.
 */
final class MultifrontalQr {
    private static final int NONE = -1;

    private final RowPattern pattern;
    private final Panels panels;
    private final double[] values;
    private final double[] pivots;

    /** Each scalar's index in the current frontal matrix. */
    private final int[] place;

    /** The contribution rows passed to each panel. */
    private final Map<Integer, List<RowBlock>> leftOver = new HashMap<>();

    /** Writes into values that are zero. */
    MultifrontalQr(RowPattern pattern, double[] values, double[] pivots) {
        this.pattern = pattern;
        this.values = values;
        this.pivots = pivots;
        panels = pattern.panels;
        place = new int[panels.dimension()];
    }

    void factor(SparseRows matrix, double[] minimumPivot) {
        int[] first = Adjacency.filled(panels.count, NONE), next = new int[matrix.blockCount()];
        for (int block = 0; block < next.length; block++) {
            int column = matrix.firstColumn(block);
            if (column >= 0) {
                int panel = panels.containing(column);
                next[block] = first[panel];
                first[panel] = block;
            }
        }
        for (int panel = 0; panel < panels.count; panel++) {
            Triangle front = new Triangle(panels.height[panel]);
            for (int k = 0; k < panels.height[panel]; k++) {
                place[pattern.rows[pattern.rowStart[panel] + k]] = k;
            }
            for (RowBlock block : leftOver.getOrDefault(panel, List.of())) {
                add(block, front);
            }
            leftOver.remove(panel);
            for (int block = first[panel]; block != NONE; block = next[block]) {
                add(matrix.block(block), front);
            }
            store(panel, front, minimumPivot);
            passOn(panel, front);
        }
    }

    private void add(RowBlock block, Triangle front) {
        for (double[] entries : block.rows) {
            double[] row = new double[front.rows.length];
            for (int k = 0; k < entries.length; k++) {
                row[place[block.columns[k]]] += entries[k];
            }
            front.absorb(row);
        }
    }

    private void store(int panel, Triangle front, double[] minimumPivot) {
        int width = panels.width(panel);
        for (int j = 0; j < width; j++) {
            int scalar = panels.firstColumn[panel] + j;
            double[] row = front.rows[j];
            pivots[scalar] = row == null ? 0 : row[j] * row[j];
            if (row == null) {
                continue;
            }
            if (DensePanel.isHeld(pivots[scalar], minimumPivot[scalar])) {
                // The unknown is removed from the system, but its row still constrains the later ones.
                row[j] = 0;
                front.absorb(row);
            } else {
                double sign = Math.signum(row[j]);
                for (int i = j; i < row.length; i++) {
                    values[pattern.address[panel] + i * width + j] = sign * (i == j ? 1 / row[j] : row[i]);
                }
            }
        }
    }

    private void passOn(int panel, Triangle front) {
        int width = panels.width(panel), height = panels.height[panel], list = pattern.rowStart[panel];
        List<double[]> rest = new ArrayList<>();
        for (int j = width; j < height; j++) {
            double[] row = front.rows[j];
            if (row != null) {
                rest.add(Arrays.copyOfRange(row, width, height));
            }
        }
        if (!rest.isEmpty()) {
            int[] columns = Arrays.copyOfRange(pattern.rows, list + width, list + height);
            leftOver.computeIfAbsent(panels.containing(columns[0]), parent -> new ArrayList<>())
                    .add(new RowBlock(columns, rest.toArray(new double[0][])));
        }
    }

    /** An upper triangular matrix, with null for a row of zeros. */
    private static final class Triangle {
        final double[] @Nullable [] rows;

        Triangle(int size) {
            rows = new double[size][];
        }

        /** Eliminates a row by Givens rotations, and may keep its array. */
        void absorb(double[] row) {
            for (int j = 0; j < row.length; j++) {
                if (row[j] != 0) {
                    double[] upper = rows[j];
                    if (upper == null) {
                        rows[j] = row;
                        return;
                    }
                    rotate(upper, row, j);
                }
            }
        }

        private static void rotate(double[] upper, double[] lower, int column) {
            double length = Math.hypot(upper[column], lower[column]);
            double cos = upper[column] / length, sin = lower[column] / length;
            upper[column] = length;
            lower[column] = 0;
            for (int k = column + 1; k < upper.length; k++) {
                double above = upper[k], below = lower[k];
                upper[k] = cos * above + sin * below;
                lower[k] = cos * below - sin * above;
            }
        }
    }
}
