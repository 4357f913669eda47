package org.sgal.solvers.internal.incremental.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sgal.graph.internal.dense.Householder;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.graph.internal.dense.Whitening;

/**
 * Eliminates one clique by Householder QR of its whitened rows. It gives the panel that {@link FrontalMatrix} gives, at
 * several times the cost, and loses half as many digits. Stiff factors and long chains need that.
 */
final class FrontalQr {
    /** Numerical Jacobians leave more in a free direction than rounding does, so their columns count as longer. */
    private static final double NUMERICAL = Tolerances.JACOBIAN * Tolerances.JACOBIAN / Pivots.FREE_QR;

    private final int columns;
    private final List<double[]> gathered = new ArrayList<>();
    private final double[] diagonal;

    private FrontalQr(int unknowns) {
        columns = unknowns + 1;
        diagonal = new double[unknowns];
    }

    static void eliminate(Clique clique, ArrayPool pool) {
        int width = clique.width, unknowns = width + clique.below;
        clique.assignOffsets();
        FrontalQr front = new FrontalQr(unknowns);
        for (FactorTerm term : clique.terms) {
            front.add(term.nodes, Whitening.apply(term.factor.noise(), term.weight, term.columns, 0));
            front.addDiagonal(
                    term.nodes, term.update, Clique.triangle(term.unknowns + 1), term.numerical ? NUMERICAL : 1);
        }
        for (Clique child : clique.children) {
            front.add(child.separator, child.rows);
            front.addDiagonal(child.separator, child.update, 0, 1);
        }
        double[][] rows = front.gathered.toArray(double[][]::new);
        clique.panel = pool.take((unknowns + 1) * width);
        Arrays.fill(clique.panel, 0);
        int rank = front.factor(clique, rows);
        clique.rows = new double[Householder.triangulate(rows, rank, width) - rank][];
        Arrays.setAll(clique.rows, row -> Arrays.copyOfRange(rows[rank + row], width, unknowns + 1));
        clique.update = pool.take(clique.below);
        System.arraycopy(front.diagonal, width, clique.update, 0, clique.below);
    }

    /** Fills the panel, and returns the number of rows that it took. */
    private int factor(Clique clique, double[][] rows) {
        int rank = 0, width = clique.width;
        for (VariableNode node : clique.frontals) {
            for (int k = 0, column = node.offset; k < node.size(); k++, column++) {
                double pivot = 0;
                for (int row = rank; row < rows.length; row++) {
                    pivot += rows[row][column] * rows[row][column];
                }
                node.diagonal[k] = diagonal[column];
                if (pivot > Pivots.minimum(node, k, true) && Householder.reflect(rows, rank, column, column)) {
                    double[] row = rows[rank++];
                    for (int later = column; later < columns; later++) {
                        clique.panel[later * width + column] = later == column ? 1 / row[later] : row[later];
                    }
                }
            }
        }
        return rank;
    }

    private void add(VariableNode[] nodes, double[][] rows) {
        for (double[] row : rows) {
            double[] wide = new double[columns];
            int at = 0;
            for (VariableNode node : nodes) {
                System.arraycopy(row, at, wide, node.offset, node.size());
                at += node.size();
            }
            wide[columns - 1] = row[at];
            gathered.add(wide);
        }
    }

    private void addDiagonal(VariableNode[] nodes, double[] entries, int first, double scale) {
        int at = first;
        for (VariableNode node : nodes) {
            for (int k = 0; k < node.size(); k++) {
                diagonal[node.offset + k] += scale * entries[at++];
            }
        }
    }
}
