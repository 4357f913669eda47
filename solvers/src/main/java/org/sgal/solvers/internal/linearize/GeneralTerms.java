package org.sgal.solvers.internal.linearize;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Noise;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * The factors that must be called. Their Jacobians are kept, since a step's last state is the next one's first; or they
 * are streamed in batches, which all use the same memory.
 */
final class GeneralTerms {
    private static final int FACTORS_PER_TASK = 256;
    /** A thread's share of a batch fits its cache. */
    private static final int TASKS_PER_THREAD = 4;

    private final Problem problem;
    private final Variables variables;
    private final int[] factors;
    private final Noise[] noises;
    /** How many numbers each factor's error and Jacobian have. */
    private final int[] lengths;

    private final int[] sizes;

    /** The variables that each batch takes. */
    private int[][] arguments;
    /** Their values during the batch's calls, by the variable's index. Kept longer, they would age into the old heap. */
    private final @Nullable Object[] values;

    private final int mostRows;
    private final int mostUnknowns;
    private final int mostVariables;
    /** Where each factor's blocks begin among the addresses. */
    private int[] firstAddress = {};
    /** For each factor, the address of its block for each pair of its variables. */
    private int[] addresses = {};

    /** The errors and Jacobians of one batch. */
    private double[][] columns;

    private double[] evaluatedAt = {};
    private double slack = 1;

    GeneralTerms(Problem problem, int[] factors) {
        this.problem = problem;
        this.factors = factors;
        variables = problem.variables();
        columns = new double[factors.length][];
        noises = new Noise[factors.length];
        lengths = new int[factors.length];
        sizes = variables.sizes();

        int rows = 0, unknowns = 0, arity = 0;
        for (int k = 0; k < factors.length; k++) {
            int f = factors[k];
            noises[k] = problem.factor(f).noise();
            lengths[k] = FactorJacobian.length(problem, f);
            rows = Math.max(rows, noises[k].dimension());
            arity = Math.max(arity, problem.arity(f));
            for (int slot = 0; slot < problem.arity(f); slot++) {

                unknowns = Math.max(unknowns, variables.size(problem.variable(f, slot)));
            }
        }
        mostRows = rows;
        mostUnknowns = unknowns;
        mostVariables = arity;
        arguments = argumentsByBatch();
        values = new Object[factors.length == 0 ? 0 : variables.count()];
    }

    int count() {
        return factors.length;
    }

    int batches() {
        return factors.length == 0 ? 1 : (factors.length - 1) / columns.length + 1;
    }

    void stream(int threads) {
        int batch = Math.min(factors.length, threads * TASKS_PER_THREAD * FACTORS_PER_TASK);
        if (batch < columns.length) {
            columns = new double[batch][];
            arguments = argumentsByBatch();
            evaluatedAt = new double[0];
        }
    }

    void slacken(double factor) {
        slack = factor;
    }

    void locate(Layout layout) {
        firstAddress = new int[factors.length + 1];
        for (int k = 0; k < factors.length; k++) {
            firstAddress[k + 1] = firstAddress[k] + problem.arity(factors[k]) * problem.arity(factors[k]);
        }
        addresses = new int[firstAddress[factors.length]];
        for (int k = 0, at = 0; k < factors.length; k++) {
            int f = factors[k];
            for (int slot = 0; slot < problem.arity(f); slot++) {
                for (int other = 0; other < problem.arity(f); other++) {
                    int v = problem.variable(f, slot), w = problem.variable(f, other);
                    addresses[at++] = variables.size(v) == 0 || layout.offset(w) < layout.offset(v)
                            ? Layout.ABSENT
                            : w == v ? layout.diagonal(v) : layout.address(w, v);
                }
            }
        }
    }

    /** Fills in the chi2 of the factors. */
    void measure(double[] state, double[] chi2, Workers workers) {
        if (Arrays.equals(state, evaluatedAt)) {
            recall(chi2);
            return;
        }
        for (int batch = 0; batch < batches(); batch++) {
            call(batch, state, chi2, workers, false);
        }
    }

    /** The same for one batch, with its Jacobians. */
    void evaluate(int batch, double[] state, double[] chi2, Workers workers) {
        if (Arrays.equals(state, evaluatedAt)) {
            recall(chi2);
            return;
        }
        call(batch, state, chi2, workers, true);
        if (batches() == 1) {
            evaluatedAt = state.clone();
        }
    }

    private int end(int batch) {
        return Math.min(factors.length, (batch + 1) * columns.length);
    }

    private void recall(double[] chi2) {
        for (int k = 0; k < factors.length; k++) {
            chi2[factors[k]] = chi2(k, columns[k]);
        }
    }

    private int[][] argumentsByBatch() {
        int[][] byBatch = new int[batches()][];
        BitSet taken = new BitSet();
        for (int batch = 0; batch < byBatch.length; batch++) {
            for (int k = batch * columns.length; k < end(batch); k++) {
                for (int slot = 0; slot < problem.arity(factors[k]); slot++) {
                    taken.set(problem.variable(factors[k], slot));
                }
            }
            byBatch[batch] = taken.stream().toArray();
            taken.clear();
        }
        return byBatch;
    }

    private void call(int batch, double[] state, double[] chi2, Workers workers, boolean withJacobians) {
        int first = batch * columns.length, end = end(batch);
        for (int v : arguments[batch]) {
            values[v] = variables.value(v, state);
        }
        IntFunction<Object> valueOf = v -> Objects.requireNonNull(values[v]);
        workers.forEach((end - first + FACTORS_PER_TASK - 1) / FACTORS_PER_TASK, (task, worker) -> {
            FactorJacobian caller = new FactorJacobian(problem);
            for (int k = first + task * FACTORS_PER_TASK, last = Math.min(end, k + FACTORS_PER_TASK); k < last; k++) {
                int f = factors[k];
                chi2[f] = chi2(
                        k,
                        withJacobians
                                ? caller.columns(f, valueOf, false, room(k, k - first))
                                : caller.error(f, valueOf));
            }
        });
        for (int v : arguments[batch]) {
            values[v] = null;
        }
    }

    private double[] room(int k, int place) {
        if (columns[place] == null || columns[place].length < lengths[k]) {
            columns[place] = new double[lengths[k]];
        }
        return columns[place];
    }

    private double chi2(int k, double[] error) {
        Noise noise = noises[k];
        int slackRows = slackRows(factors[k]);
        double[] eased = slackRows == 0 ? error : Arrays.copyOf(error, noise.dimension());
        for (int row = 0; row < slackRows; row++) {
            eased[row] /= slack;
        }
        return noise.chi2(eased);
    }

    /** Adds what a batch gives to a range of variables, after {@link #evaluate}. */
    void add(int batch, Evaluation pass, Layout layout, int from, int to) {
        double[] pull = new double[mostRows],
                information = new double[mostRows * mostRows],
                weighted = new double[mostRows * Math.max(1, mostUnknowns)];
        int[] heights = new int[mostVariables];
        for (int first = batch * columns.length, k = first, end = end(batch); k < end; k++) {
            int f = factors[k], rows = noises[k].dimension(), arity = problem.arity(f);
            for (int slot = 0; slot < arity; slot++) {
                heights[slot] = sizes[problem.variable(f, slot)];
            }
            double[] jacobian = columns[k - first];
            boolean loaded = false;
            for (int slot = 0, at = rows; slot < arity; at += rows * heights[slot++]) {
                int v = problem.variable(f, slot), size = heights[slot];
                if (v < from || v >= to || size == 0) {
                    continue;
                }
                if (!loaded) {
                    load(k, problem.loss(f).weight(pass.chi2[f]), information);
                    ShortProducts.weigh(rows, information, jacobian, 0, 1, pull);
                    loaded = true;
                }
                if (!(pass.chi2[f] <= pass.resolution[f])) {
                    ShortProducts.add(rows, pull, 0, jacobian, at, size, pass.gradient, layout.offset(v));
                }
                if (pass.matrix != null) {
                    ShortProducts.weigh(rows, information, jacobian, at, size, weighted);
                    addBlocks(k, slot, heights, jacobian, weighted, layout.stride(v), pass.matrix);
                }
            }
        }
    }

    /** Adds the factor's blocks in the columns of one of its variables, from the diagonal block down. */
    private void addBlocks(
            int k, int slot, int[] heights, double[] jacobian, double[] weighted, int stride, double[] matrix) {
        int rows = noises[k].dimension(), arity = problem.arity(factors[k]), first = firstAddress[k] + slot * arity;
        for (int other = 0, at = rows; other < arity; at += rows * heights[other++]) {
            int address = addresses[first + other];
            if (address != Layout.ABSENT) {
                ShortProducts.addBlock(
                        rows, jacobian, at, heights[other], weighted, 0, heights[slot], matrix, address, stride);
            }
        }
    }

    /** Writes Ω under the loss's weight and the slack. */
    private void load(int k, double weight, double[] information) {
        Noise noise = noises[k];
        int rows = noise.dimension(), slackRows = slackRows(factors[k]);
        noise.copyInformation(information);
        for (int at = 0; (weight != 1 || slackRows > 0) && at < rows * rows; at++) {
            information[at] *= weight / (at / rows < slackRows ? slack : 1) / (at % rows < slackRows ? slack : 1);
        }
    }

    /** The rows of position and velocity of a relative measurement, which come first, while there is slack. */
    private int slackRows(int f) {
        return slack == 1 ? 0 : Integer.bitCount(problem.rigid(f) & (Masks.POSITION | Masks.VELOCITY));
    }
}
