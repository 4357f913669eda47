package org.sgal.solvers.internal.incremental.optimize;

import java.util.Arrays;
import java.util.function.Function;
import org.sgal.graph.Noise;
import org.sgal.solvers.internal.incremental.tree.ArrayPool;
import org.sgal.solvers.internal.incremental.tree.Clique;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.linearize.ShortProducts;
import org.sgal.solvers.internal.problem.FactorEvaluator;
import org.sgal.solvers.internal.variable.Workspace;

/** Evaluates the smoother's factors. */
final class Linearizer {
    final Workspace workspace = new Workspace();

    private final FactorEvaluator evaluator = new FactorEvaluator();
    private double[] raw = {};
    private double[] information = {};
    private double[] weighted = {};

    /** Linearizes at the linearization points, and returns whether all is finite. */
    boolean linearize(FactorTerm term) {
        return linearize(term, node -> node.pointValue, true);
    }

    /** Linearizes at the linearization points or at the estimates, and returns whether all is finite. */
    boolean linearize(FactorTerm term, Function<VariableNode, Object> values, boolean atPoints) {
        int rows = term.rows, all = 0;
        for (VariableNode node : term.arguments) {
            all += node.size();
        }
        raw = ArrayPool.atLeast(raw, rows * (1 + all));
        try {
            bind(term, values);
            evaluator.columns(term.model, false, raw);
        } catch (RuntimeException e) {
            throw failure(term, e);
        }
        gather(term, all);
        term.numerical = evaluator.uncertainty() > 0;
        double chi2 = term.factor.noise().chi2(raw);
        term.chi2 = chi2;
        // A weight changes within a sigma, so it is taken at the estimates and not at the linearization points.
        double current = atPoints && term.isRobust() ? term.predictedChi2() : chi2;
        term.weight = term.factor.loss().weight(current);
        term.cost = term.factor.loss().cost(current) + term.weight * (chi2 - current);
        return Double.isFinite(chi2 + multiply(term));
    }

    /** The error at the estimates, until the next call. It is NaN where the residual is not defined. */
    double[] error(FactorTerm term) {
        try {
            bind(term, node -> node.estimate(workspace));
            return evaluator.error(term.model);
        } catch (RuntimeException e) {
            throw failure(term, e);
        }
    }

    /** The error for a factor whose last linearization was not finite. */
    IllegalArgumentException notFinite(FactorTerm term) {
        String reason = evaluator.undefinedBecause();
        return new IllegalArgumentException(term
                + (reason.isEmpty()
                        ? " has an error or a Jacobian that is not finite; check its formula and its variables' values"
                        : " is not defined at its variables' values: " + reason
                                + "; use other initial guesses, or leave it out"));
    }

    private void bind(FactorTerm term, Function<VariableNode, Object> values) {
        evaluator.begin();
        for (VariableNode node : term.arguments) {
            evaluator.bind(node.kind, values.apply(node), node.given, 0);
        }
    }

    /** Copies the columns, and sums those of a variable that the factor takes twice. */
    private void gather(FactorTerm term, int all) {
        int rows = term.rows;
        System.arraycopy(raw, 0, term.columns, rows * term.unknowns, rows);
        if (all == term.unknowns) {
            System.arraycopy(raw, rows, term.columns, 0, rows * all);
            return;
        }
        Arrays.fill(term.columns, 0, rows * term.unknowns, 0);
        int at = rows;
        for (VariableNode node : term.arguments) {
            for (int k = 0, to = node.size() == 0 ? 0 : rows * term.firstUnknown(node); k < rows * node.size(); k++) {
                term.columns[to + k] += raw[at++];
            }
        }
    }

    /** Computes the factor's term of the normal equations, and returns its trace. */
    double multiply(FactorTerm term) {
        int rows = term.rows, n = term.unknowns;

        weighted = ArrayPool.atLeast(weighted, rows * (n + 1));
        weigh(term);
        Arrays.fill(term.update, 0);
        double trace = 0;
        for (int i = 0; i <= n; i++) {
            ShortProducts.add(rows, term.columns, i * rows, weighted, 0, i + 1, term.update, Clique.triangle(i));
            if (i < n) {
                double diagonal = term.update[Clique.triangle(i) + i];
                term.update[Clique.triangle(n + 1) + i] = diagonal;
                trace += diagonal;
            }
        }
        return trace;
    }

    /** Multiplies the columns by the weighted information. */
    private void weigh(FactorTerm term) {
        int rows = term.rows;
        Noise noise = term.factor.noise();
        if (term.isMarginalPrior() && noise.form() == Noise.Form.SIGMAS) {
            // A prior can have thousands of rows, and its information is diagonal.
            for (int row = 0; row < rows; row++) {
                double weight = term.weight * noise.information(row, row);
                for (int at = row; at < term.columns.length; at += rows) {
                    weighted[at] = weight * term.columns[at];
                }
            }
            return;
        }
        information = ArrayPool.atLeast(information, rows * rows);
        noise.copyInformation(information);
        for (int k = 0; term.weight != 1 && k < rows * rows; k++) {
            information[k] *= term.weight;
        }
        ShortProducts.weigh(rows, information, term.columns, 0, term.unknowns + 1, weighted);
    }

    private static IllegalArgumentException failure(FactorTerm term, RuntimeException cause) {
        return new IllegalArgumentException(term + " cannot be evaluated: " + cause.getMessage(), cause);
    }
}
