package org.sgal.solvers.internal.linearize;

import gnu.trove.list.array.TIntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import org.sgal.graph.Noise;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/** The factors that must be called. Their Jacobians are kept, since a step's last state is the next one's first. */
final class GeneralTerms {
    private static final int FACTORS_PER_TASK = 256;

    private final Problem problem;
    private final Variables variables;
    private final int[] factors;
    private final Noise[] noises;
    private final int[] sizes;
    private final double[][] columns;
    /** The variables that these factors take. */
    private final int[] arguments;
    /** Their values at the state of the last call, by the variable's index. */
    private final Object[] values;

    private final int mostRows;
    private final int mostUnknowns;
    private final int mostVariables;
    /** Where each factor's blocks begin among the addresses. */
    private int[] firstAddress = {};
    /** For each factor, the address of its block for each pair of its variables. */
    private int[] addresses = {};

    private double[] evaluatedAt = {};
    private double slack = 1;

    GeneralTerms(Problem problem, int[] factors) {
        this.problem = problem;
        this.factors = factors;
        variables = problem.variables();
        columns = new double[factors.length][];
        noises = new Noise[factors.length];
        sizes = variables.sizes();
        BitSet taken = new BitSet();
        int rows = 0, unknowns = 0, arity = 0;
        for (int k = 0; k < factors.length; k++) {
            int f = factors[k];
            noises[k] = problem.factor(f).noise();
            rows = Math.max(rows, noises[k].dimension());
            arity = Math.max(arity, problem.arity(f));
            for (int slot = 0; slot < problem.arity(f); slot++) {
                taken.set(problem.variable(f, slot));
                unknowns = Math.max(unknowns, variables.size(problem.variable(f, slot)));
            }
        }
        mostRows = rows;
        mostUnknowns = unknowns;
        mostVariables = arity;
        arguments = taken.stream().toArray();
        values = new Object[taken.length()];
    }

    int count() {
        return factors.length;
    }

    void slacken(double factor) {
        slack = factor;
    }

    void locate(Layout layout) {
        TIntArrayList found = new TIntArrayList();
        firstAddress = new int[factors.length];
        for (int k = 0; k < factors.length; k++) {
            int f = factors[k];
            firstAddress[k] = found.size();
            for (int slot = 0; slot < problem.arity(f); slot++) {
                for (int other = 0; other < problem.arity(f); other++) {
                    int v = problem.variable(f, slot), w = problem.variable(f, other);
                    found.add(
                            variables.size(v) == 0 || layout.offset(w) < layout.offset(v)
                                    ? Layout.ABSENT
                                    : w == v ? layout.diagonal(v) : layout.address(w, v));
                }
            }
        }
        addresses = found.toArray();
    }

    /** Fills in the chi2 of the factors. */
    void measure(double[] state, double[] chi2, Workers workers) {
        call(state, chi2, workers, false);
    }

    /** The same, and keeps their Jacobians. */
    void evaluate(double[] state, double[] chi2, Workers workers) {
        call(state, chi2, workers, true);
    }

    private void call(double[] state, double[] chi2, Workers workers, boolean withJacobians) {
        boolean known = Arrays.equals(state, evaluatedAt);
        for (int k = 0; !known && k < arguments.length; k++) {
            values[arguments[k]] = variables.value(arguments[k], state);
        }
        IntFunction<Object> valueOf = v -> values[v];
        workers.forEach((factors.length + FACTORS_PER_TASK - 1) / FACTORS_PER_TASK, (task, worker) -> {
            FactorJacobian caller = new FactorJacobian(problem);
            for (int k = task * FACTORS_PER_TASK; k < Math.min(factors.length, (task + 1) * FACTORS_PER_TASK); k++) {
                int f = factors[k];
                if (withJacobians && !known) {
                    columns[k] = caller.columns(
                            f, valueOf, false, columns[k] == null ? FactorJacobian.allocate(problem, f) : columns[k]);
                }
                chi2[f] = chi2(k, known || withJacobians ? columns[k] : caller.error(f, valueOf));
            }
        });
        if (withJacobians && !known) {
            evaluatedAt = state.clone();
        }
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

    /** Adds what belongs to a range of variables, after {@link #evaluate}. */
    void add(Evaluation pass, Layout layout, int from, int to) {
        double[] pull = new double[mostRows],
                information = new double[mostRows * mostRows],
                weighted = new double[mostRows * Math.max(1, mostUnknowns)];
        int[] heights = new int[mostVariables];
        for (int k = 0; k < factors.length; k++) {
            int f = factors[k], rows = noises[k].dimension(), arity = problem.arity(f);
            for (int slot = 0; slot < arity; slot++) {
                heights[slot] = sizes[problem.variable(f, slot)];
            }
            double[] jacobian = columns[k];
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
                    addBlocks(k, slot, heights, weighted, layout.stride(v), pass.matrix);
                }
            }
        }
    }

    /** Adds the factor's blocks in the columns of one of its variables, from the diagonal block down. */
    private void addBlocks(int k, int slot, int[] heights, double[] weighted, int stride, double[] matrix) {
        int rows = noises[k].dimension(), arity = problem.arity(factors[k]), first = firstAddress[k] + slot * arity;
        for (int other = 0, at = rows; other < arity; at += rows * heights[other++]) {
            int address = addresses[first + other];
            if (address != Layout.ABSENT) {
                ShortProducts.addBlock(
                        rows, columns[k], at, heights[other], weighted, 0, heights[slot], matrix, address, stride);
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
