package org.sgal.solvers.internal.linearize;

import java.util.Arrays;
import org.sgal.graph.Noise;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/** The factors that must be called. Their Jacobians are kept, since a step's last state is the next one's first. */
final class GeneralTerms {
    private static final int FACTORS_PER_TASK = 64;

    private final Problem problem;
    private final int[] factors;
    private final double[][] columns;
    private final int largest;
    private double[] evaluatedAt = {};

    GeneralTerms(Problem problem, int[] factors) {
        this.problem = problem;
        this.factors = factors;
        columns = new double[factors.length][];
        int entries = 0;
        for (int f : factors) {
            int rows = problem.factor(f).noise().dimension();
            entries = Math.max(entries, rows * (1 + FactorJacobian.unknowns(problem, f)));
        }
        largest = entries;
    }

    int count() {
        return factors.length;
    }

    /** Fills in the chi2 of the factors. */
    void measure(double[] state, double[] chi2, Workers workers) {
        workers.forEach(tasks(), (task, worker) -> {
            for (int k = task * FACTORS_PER_TASK; k < end(task); k++) {
                int f = factors[k];
                chi2[f] = problem.factor(f).noise().chi2(FactorJacobian.error(problem, f, state));
            }
        });
    }

    /** Calls the factors, unless they were last called at this state, and fills in their chi2. */
    void evaluate(double[] state, double[] chi2, Workers workers) {
        boolean known = Arrays.equals(state, evaluatedAt);
        workers.forEach(tasks(), (task, worker) -> {
            for (int k = task * FACTORS_PER_TASK; k < end(task); k++) {
                int f = factors[k];
                if (!known) {
                    columns[k] = FactorJacobian.columns(problem, f, state);
                }
                chi2[f] = problem.factor(f).noise().chi2(columns[k]);
            }
        });
        if (!known) {
            evaluatedAt = state.clone();
        }
    }

    /** Adds what belongs to a range of variables, after {@link #evaluate}. */
    void add(Evaluation pass, Layout layout, int from, int to) {
        Variables variables = problem.variables();
        double[] weighted = new double[largest];
        for (int k = 0; k < factors.length; k++) {
            int f = factors[k];
            Noise noise = problem.factor(f).noise();
            int rows = noise.dimension();
            for (int slot = 0, at = rows; slot < problem.arity(f); slot++) {
                int v = problem.variable(f, slot), size = variables.size(v);
                if (v >= from && v < to && size > 0) {
                    double weight = problem.loss(f).weight(pass.chi2[f]);
                    weigh(noise, weight, columns[k], at, pass.matrix == null ? 0 : size, weighted);
                    for (int column = 0; !(pass.chi2[f] <= pass.resolution[f]) && column < size; column++) {
                        pass.gradient[layout.offset(v) + column] +=
                                dot(columns[k], at + column * rows, weighted, 0, rows);
                    }
                    if (pass.matrix != null) {
                        addColumns(k, v, weighted, layout, pass.matrix);
                    }
                }
                at += rows * size;
            }
        }
    }

    /** Adds the factor's blocks in the columns of one of its variables, from the diagonal down. */
    private void addColumns(int k, int v, double[] weighted, Layout layout, double[] matrix) {
        int f = factors[k], rows = problem.factor(f).noise().dimension();
        int width = problem.variables().size(v), stride = layout.stride(v);
        for (int slot = 0, at = rows; slot < problem.arity(f); slot++) {
            int other = problem.variable(f, slot), height = problem.variables().size(other);
            if (layout.offset(other) >= layout.offset(v)) {
                int address = layout.address(other, v);
                for (int row = 0; row < height; row++) {
                    for (int column = 0; column < (other == v ? row + 1 : width); column++) {
                        matrix[address + row * stride + column] +=
                                dot(columns[k], at + row * rows, weighted, (1 + column) * rows, rows);
                    }
                }
            }
            at += rows * height;
        }
    }

    /** Writes Ω times the error, then Ω times some columns of the Jacobian, all times the weight. */
    private static void weigh(Noise noise, double weight, double[] columns, int at, int count, double[] out) {
        int rows = noise.dimension();
        Arrays.fill(out, 0, (1 + count) * rows, 0);
        for (int row = 0; row < rows; row++) {
            for (int inner = 0; inner < rows; inner++) {
                double information = weight * noise.information(row, inner);
                if (information != 0) {
                    out[row] += information * columns[inner];
                    for (int column = 0; column < count; column++) {
                        out[(1 + column) * rows + row] += information * columns[at + column * rows + inner];
                    }
                }
            }
        }
    }

    private static double dot(double[] a, int i, double[] b, int j, int length) {
        double sum = 0;
        for (int k = 0; k < length; k++) {
            sum += a[i + k] * b[j + k];
        }
        return sum;
    }

    private int tasks() {
        return (factors.length + FACTORS_PER_TASK - 1) / FACTORS_PER_TASK;
    }

    private int end(int task) {
        return Math.min(factors.length, (task + 1) * FACTORS_PER_TASK);
    }
}
