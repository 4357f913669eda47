package org.sgal.solvers.internal.linearize;

import gnu.trove.list.array.TIntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Loss;
import org.sgal.lie.internal.Frames;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.Masks;

/** A problem's cost and its derivatives. Near a state, the cost is {@code chi2 + 2 gᵀδ + δᵀHδ}. */
public final class Objective {
    private static final int[] SUBGROUPS = {Masks.PLANAR, Masks.POSE, Masks.ALL};

    /** Less work than this does not pay for waking a thread. */
    private static final int FACTORS_PER_THREAD = 1000;

    private static final int VARIABLES_PER_TASK = 4096;

    /** Work on the variables from one index up to another. */
    @FunctionalInterface
    public interface VariableRange {
        void run(int from, int to);
    }

    private final Problem problem;
    private final Workers workers;
    private final List<RelativeTerms> relative = new ArrayList<>();
    private final GeneralTerms general;
    private final double[] chi2;
    private final int ranges;
    private double[] resolution;
    private @Nullable Layout layout;

    public Objective(Problem problem, Workers workers) {
        this.problem = problem;
        this.workers = workers;
        chi2 = new double[problem.factorCount()];
        resolution = new double[chi2.length];
        ranges = Math.max(1, Math.min(workers.threads(), chi2.length / FACTORS_PER_THREAD));
        int[] subgroups = new int[chi2.length];
        double[] scratch = new double[Frames.SIZE];
        for (int f = 0; f < subgroups.length; f++) {
            subgroups[f] = RelativeTerms.subgroup(problem, f, scratch);
        }
        for (int subgroup : SUBGROUPS) {
            int[] factors = indicesOf(subgroups, subgroup);
            if (factors.length > 0) {
                relative.add(RelativeTerms.of(problem, subgroup, factors));
            }
        }
        general = new GeneralTerms(problem, indicesOf(subgroups, 0));
    }

    public Problem problem() {
        return problem;
    }

    public Workers workers() {
        return workers;
    }

    /** Divides all variables among the workers. */
    public void forVariables(VariableRange work) {
        int count = problem.variables().count();
        workers.forEach((count + VARIABLES_PER_TASK - 1) / VARIABLES_PER_TASK, (task, worker) -> {
            int from = task * VARIABLES_PER_TASK;
            work.run(from, Math.min(count, from + VARIABLES_PER_TASK));
        });
    }

    /** The number of factors that are evaluated through their residual, which costs much more than the specialized terms. */
    public int generalFactorCount() {
        return general.count();
    }

    /** The order of the unknowns. The first call finds it. */
    public Layout layout() {
        Layout known = layout;
        return known != null ? known : useLayout(Layout.of(problem));
    }

    /** Uses a layout that was computed for a problem with these variables and factors, and returns it. */
    public Layout useLayout(Layout other) {
        for (RelativeTerms terms : relative) {
            terms.computeAddresses(other);
        }
        general.computeAddresses(other);
        layout = other;
        return other;
    }

    /** From now on, multiplies the sigmas of the relative factors' position and velocity by this factor. */
    public void inflateTranslationSigmas(double factor) {
        for (RelativeTerms terms : relative) {
            terms.inflateTranslationSigmas(factor);
        }
        general.inflateTranslationSigmas(factor);
    }

    /** From now on, a factor whose chi2 is within its entry counts as satisfied: it adds nothing to the cost or the gradient. */
    public void setResolution(double[] byFactor) {
        resolution = byFactor;
    }

    /** Each factor's {@code eᵀΩe} at the state of the last call, until the next. */
    public double[] factorChi2() {
        return chi2;
    }

    /** From now on keeps no Jacobians between calls, for a caller that linearizes each state only once. */
    public void discardJacobians() {
        general.discardJacobians(workers.threads());
    }

    /** The sum of the factors' losses. */
    public double cost(double[] state) {
        if (general.count() > 0) {
            general.computeChi2(state, chi2, workers);
        }
        workers.forEach(ranges, (range, worker) -> {
            for (RelativeTerms terms : relative) {
                terms.computeChi2(state, chi2, start(range), start(range + 1));
            }
        });
        return total();
    }

    /** Returns the cost, writes g, and adds H to the panels of a Cholesky factor if they are given. */
    public double linearize(double[] state, double[] gradient, double @Nullable [] matrix) {
        Layout order = layout();
        Arrays.fill(gradient, 0);
        Evaluation pass = new Evaluation(state, chi2, resolution, gradient, matrix);
        for (int next = 0; next < general.batches(); next++) {
            int batch = next;
            if (general.count() > 0) {
                general.evaluate(batch, state, chi2, workers);
            }
            workers.forEach(ranges, (range, worker) -> {
                for (int k = 0; batch == 0 && k < relative.size(); k++) {
                    relative.get(k).add(pass, order, start(range), start(range + 1));
                }
                general.add(batch, pass, order, start(range), start(range + 1));
            });
        }
        return total();
    }

    private int start(int range) {
        return (int) ((long) problem.variables().count() * range / ranges);
    }

    private double total() {
        double sum = 0;
        for (int f = 0; f < chi2.length; f++) {
            if (chi2[f] <= resolution[f]) {
                continue;
            }
            Loss loss = problem.loss(f);
            // A bounded loss must not hide an infinite error.
            sum += !loss.isRobust() || !Double.isFinite(chi2[f]) ? chi2[f] : loss.cost(chi2[f]);
        }
        return sum;
    }

    private static int[] indicesOf(int[] values, int wanted) {
        TIntArrayList indices = new TIntArrayList();
        for (int k = 0; k < values.length; k++) {
            if (values[k] == wanted) {
                indices.add(k);
            }
        }
        return indices.toArray();
    }
}
