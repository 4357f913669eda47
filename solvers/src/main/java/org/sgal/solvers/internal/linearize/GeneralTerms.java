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
 * The factors that are evaluated through their residual. Their Jacobians are kept, since a step's last state is the next one's first; or they
 * are streamed in batches, which all use the same memory.
 */
final class GeneralTerms {
    private static final int FACTORS_PER_TASK = 256;
    /** A thread's part of a batch fits its cache. */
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
    /** Their values during the batch's calls, by the variable's index. Kept longer, they would be promoted to the old generation. */
    private final @Nullable Object[] values;

    private final int maxRows;
    private final int maxUnknowns;
    private final int maxVariables;
    /** Where each factor's blocks begin among the addresses. */
    private int[] firstAddress = {};
    /** For each factor, the address of its block for each pair of its variables. */
    private int[] addresses = {};

    /** The errors and Jacobians of one batch. */
    private double[][] columns;

    private double[] evaluatedAt = {};
    private double inflation = 1;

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
        maxRows = rows;
        maxUnknowns = unknowns;
        maxVariables = arity;
        arguments = argumentsByBatch();
        values = new Object[factors.length == 0 ? 0 : variables.count()];
    }

    int count() {
        return factors.length;
    }

    int batches() {
        return factors.length == 0 ? 1 : (factors.length - 1) / columns.length + 1;
    }

    void discardJacobians(int threads) {
        int batch = Math.min(factors.length, threads * TASKS_PER_THREAD * FACTORS_PER_TASK);
        if (batch < columns.length) {
            columns = new double[batch][];
            arguments = argumentsByBatch();
            evaluatedAt = new double[0];
        }
    }

    void inflateTranslationSigmas(double factor) {
        inflation = factor;
    }

    void computeAddresses(Layout layout) {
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
    void computeChi2(double[] state, double[] chi2, Workers workers) {
        if (Arrays.equals(state, evaluatedAt)) {
            reuseErrors(chi2);
            return;
        }
        for (int batch = 0; batch < batches(); batch++) {
            call(batch, state, chi2, workers, false);
        }
    }

    /** Fills in the chi2 of one batch, and computes its Jacobians. */
    void evaluate(int batch, double[] state, double[] chi2, Workers workers) {
        if (Arrays.equals(state, evaluatedAt)) {
            reuseErrors(chi2);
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

    private void reuseErrors(double[] chi2) {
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
            FactorJacobian jacobians = new FactorJacobian(problem);
            for (int k = first + task * FACTORS_PER_TASK, last = Math.min(end, k + FACTORS_PER_TASK); k < last; k++) {
                int f = factors[k];
                chi2[f] = chi2(
                        k,
                        withJacobians
                                ? jacobians.columns(f, valueOf, false, buffer(k, k - first))
                                : jacobians.error(f, valueOf));
            }
        });
        for (int v : arguments[batch]) {
            values[v] = null;
        }
    }

    private double[] buffer(int k, int place) {
        if (columns[place] == null || columns[place].length < lengths[k]) {
            columns[place] = new double[lengths[k]];
        }
        return columns[place];
    }

    private double chi2(int k, double[] error) {
        Noise noise = noises[k];
        int inflatedRows = inflatedRows(factors[k]);
        double[] scaled = inflatedRows == 0 ? error : Arrays.copyOf(error, noise.dimension());
        for (int row = 0; row < inflatedRows; row++) {
            scaled[row] /= inflation;
        }
        return noise.chi2(scaled);
    }

    /** Adds what a batch gives to a range of variables, after {@link #evaluate}. */
    void add(int batch, Evaluation pass, Layout layout, int from, int to) {
        double[] weightedError = new double[maxRows],
                information = new double[maxRows * maxRows],
                weighted = new double[maxRows * Math.max(1, maxUnknowns)];
        int[] heights = new int[maxVariables];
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
                    ShortProducts.weigh(rows, information, jacobian, 0, 1, weightedError);
                    loaded = true;
                }
                if (!(pass.chi2[f] <= pass.resolution[f])) {
                    ShortProducts.add(rows, weightedError, 0, jacobian, at, size, pass.gradient, layout.offset(v));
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

    /** Writes Ω under the loss's weight and the inflation. */
    private void load(int k, double weight, double[] information) {
        Noise noise = noises[k];
        int rows = noise.dimension(), inflatedRows = inflatedRows(factors[k]);
        noise.copyInformation(information);
        for (int at = 0; (weight != 1 || inflatedRows > 0) && at < rows * rows; at++) {
            information[at] *=
                    weight / (at / rows < inflatedRows ? inflation : 1) / (at % rows < inflatedRows ? inflation : 1);
        }
    }

    /** The rows of position and velocity of a relative measurement, which come first, while their sigmas are inflated. */
    private int inflatedRows(int f) {
        return inflation == 1 ? 0 : Integer.bitCount(problem.rigid(f) & (Masks.POSITION | Masks.VELOCITY));
    }
}
