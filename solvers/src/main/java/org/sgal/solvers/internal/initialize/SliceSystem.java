package org.sgal.solvers.internal.initialize;

import static org.sgal.solvers.internal.initialize.Edges.WORLD;

import java.util.Arrays;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.solvers.internal.cholesky.numeric.SupernodalCholesky;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;

/** Linear least squares in one {@link Slice} of every frame. It solves for corrections, so that large coordinates lose no precision. */
final class SliceSystem {
    private final double[][] values;
    private final int[][] unknowns;
    private final Layout layout;
    private final SupernodalCholesky cholesky;
    private final double[] rightSide;

    /**
     * An empty system.
     *
     * @param values each variable's slice, which {@link #solve} corrects
     * @param unknowns the slots of each that may change
     */
    SliceSystem(Objective objective, double[][] values, int[][] unknowns) {
        this.values = values;
        this.unknowns = unknowns;
        layout = objective
                .layout()
                .withSizes(
                        Arrays.stream(unknowns).mapToInt(slots -> slots.length).toArray());
        cholesky = layout.allocate(objective.workers());
        rightSide = new double[layout.dimension()];
    }

    /** Adds {@code a · xi + b · xj = target}. The second variable may be {@link Edges#WORLD}, for none. */
    void add(int i, double[] a, int j, double[] b, double target, double weight) {
        double error = target - dot(a, values[i]) - (j == WORLD ? 0 : dot(b, values[j]));
        addOwn(i, a, error, weight);
        if (j != WORLD) {
            addOwn(j, b, error, weight);
            if (layout.offset(i) > layout.offset(j)) {
                addProducts(i, a, j, b, weight);
            } else {
                addProducts(j, b, i, a, weight);
            }
        }
    }

    /** Adds a prior on the k-th unknown of a variable. Its weight is raised where rounding would remove it. */
    void addPrior(int v, int k, double target, double weight) {
        double raised = Math.max(weight, 100 * Tolerances.ROUNDING * cholesky.values()[diagonal(v, k)]);
        cholesky.values()[diagonal(v, k)] += raised;
        rightSide[layout.offset(v) + k] += raised * (target - values[v][unknowns[v][k]]);
    }

    /** Corrects the slices, unless the numbers overflow. An unknown whose pivot is only rounding error stays as it is. */
    void solve() {
        double[] minPivots = new double[rightSide.length];
        for (int v = 0; v < values.length; v++) {
            for (int k = 0; k < unknowns[v].length; k++) {
                minPivots[layout.offset(v) + k] = Tolerances.ROUNDING * cholesky.values()[diagonal(v, k)];
            }
        }
        cholesky.factor(minPivots);
        cholesky.solve(rightSide);
        if (!Arrays.stream(rightSide).allMatch(Double::isFinite)) {
            return;
        }

        for (int v = 0; v < values.length; v++) {
            for (int k = 0; k < unknowns[v].length; k++) {
                values[v][unknowns[v][k]] += rightSide[layout.offset(v) + k];
            }
        }
    }

    private void addOwn(int v, double[] a, double error, double weight) {
        addProducts(v, a, v, a, weight);
        for (int k = 0; k < unknowns[v].length; k++) {
            rightSide[layout.offset(v) + k] += weight * a[unknowns[v][k]] * error;
        }
    }

    private void addProducts(int later, double[] a, int earlier, double[] b, double weight) {
        int[] rows = unknowns[later], columns = unknowns[earlier];
        if (rows.length == 0 || columns.length == 0) {
            return;
        }
        int address = later == earlier ? layout.diagonal(later) : layout.address(later, earlier);
        double[] normal = cholesky.values();
        for (int row = 0; row < rows.length; row++) {
            for (int column = 0; column < (later == earlier ? row + 1 : columns.length); column++) {
                normal[address + row * layout.stride(earlier) + column] += weight * a[rows[row]] * b[columns[column]];
            }
        }
    }

    private int diagonal(int v, int k) {
        return layout.diagonal(v) + k * (layout.stride(v) + 1);
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }
}
