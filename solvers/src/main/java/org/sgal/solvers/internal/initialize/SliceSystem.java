package org.sgal.solvers.internal.initialize;

import static org.sgal.solvers.internal.initialize.Links.WORLD;

import java.util.Arrays;
import org.sgal.solvers.internal.cholesky.numeric.SupernodalCholesky;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;

/** Linear least squares in one {@link Slice} of every frame. It solves for corrections, so that far places cost no digits. */
final class SliceSystem {
    /** A pivot under this share of its diagonal entry is rounding, and its unknown stays as it is. */
    private static final double LEAST_PIVOT = 1e-12;

    private final double[][] values;
    private final int[][] unknowns;
    private final Layout layout;
    private final SupernodalCholesky cholesky;
    private final double[] pull;

    /**
     * With no equations yet.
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
        pull = new double[layout.dimension()];
    }

    /** Adds {@code a · xi + b · xj = target}. The second variable may be {@link Links#WORLD}, for none. */
    void add(int i, double[] a, int j, double[] b, double target, double weight) {
        double gap = target - dot(a, values[i]) - (j == WORLD ? 0 : dot(b, values[j]));
        addOwn(i, a, gap, weight);
        if (j != WORLD) {
            addOwn(j, b, gap, weight);
            if (layout.offset(i) > layout.offset(j)) {
                addProducts(i, a, j, b, weight);
            } else {
                addProducts(j, b, i, a, weight);
            }
        }
    }

    /** Draws the k-th unknown of a variable to a value, at least firmly enough for rounding not to lose it. */
    void draw(int v, int k, double target, double weight) {
        double firm = Math.max(weight, 10 * LEAST_PIVOT * cholesky.values()[diagonal(v, k)]);
        cholesky.values()[diagonal(v, k)] += firm;
        pull[layout.offset(v) + k] += firm * (target - values[v][unknowns[v][k]]);
    }

    /** Corrects the slices, unless the numbers overflow. */
    void solve() {
        double[] leastPivots = new double[pull.length];
        for (int v = 0; v < values.length; v++) {
            for (int k = 0; k < unknowns[v].length; k++) {
                leastPivots[layout.offset(v) + k] = LEAST_PIVOT * cholesky.values()[diagonal(v, k)];
            }
        }
        cholesky.factor(leastPivots);
        cholesky.solve(pull);
        if (!Arrays.stream(pull).allMatch(Double::isFinite)) {
            return;
        }

        for (int v = 0; v < values.length; v++) {
            for (int k = 0; k < unknowns[v].length; k++) {
                values[v][unknowns[v][k]] += pull[layout.offset(v) + k];
            }
        }
    }

    private void addOwn(int v, double[] a, double gap, double weight) {
        addProducts(v, a, v, a, weight);
        for (int k = 0; k < unknowns[v].length; k++) {
            pull[layout.offset(v) + k] += weight * a[unknowns[v][k]] * gap;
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
