package org.sgal.solvers.internal.incremental.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.MarginalResidual;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.Masks;

/** A factor of the smoother, with its linearization. */
public final class FactorTerm {
    /** The handle of a marginal prior. */
    public static final long NO_HANDLE = -1;

    public final long handle;
    public final Factor factor;
    /** What is evaluated: the factor, or a marginal prior with a second-order correction. */
    public final Factor model;
    /** The variable of each key. */
    public final VariableNode[] arguments;
    /** The arguments that have unknowns, each once. */
    public final VariableNode[] nodes;

    public final int rows;
    public final int unknowns;
    /** The Jacobian's columns for the nodes, and then the error. */
    public final double[] columns;
    /** Its term of the normal equations, in the layout of {@link Clique#update}. */
    public final double[] update;
    /** The loss's weight, and the linear model's cost at the linearization point. */
    public double weight, cost;
    /** Its chi2 there, before the loss. */
    public double chi2;

    /** The cost that the linear model predicts at the estimates, and the chi2 of that model's error there. */
    public double fit, modelError;

    /** Its true cost at the estimates minus the linear model's, and the part of that which line searches excuse. */
    public double nonlinearCost, correctable;
    /** Whether its Jacobian comes from finite differences. */
    public boolean numerical;
    /** Its place in the order of arrival, from 1, and the last change whose undo log holds it. */
    public long sequence, savedIn;

    /** The clique into which it is summed. */
    @Nullable
    public Clique clique;

    public boolean live;
    public long seen;

    public FactorTerm(long handle, Factor factor, VariableNode[] arguments) {
        this(handle, factor, factor, arguments);
    }

    public FactorTerm(long handle, Factor factor, Factor model, VariableNode[] arguments) {
        this.model = model;
        this.handle = handle;
        this.factor = factor;
        this.arguments = arguments;
        List<VariableNode> distinct = new ArrayList<>(arguments.length);
        int count = 0;
        for (VariableNode node : arguments) {
            if (node.size() > 0 && !distinct.contains(node)) {
                distinct.add(node);
                count += node.size();
            }
        }
        nodes = distinct.toArray(new VariableNode[0]);
        rows = factor.noise().dimension();
        unknowns = count;
        columns = new double[rows * (unknowns + 1)];
        update = new double[Clique.updateLength(unknowns)];
    }

    /** Lists it with its variables. */
    public void link() {
        live = true;
        for (VariableNode node : arguments) {
            if (node.terms.isEmpty() || !node.terms.getLast().equals(this)) {
                node.terms.add(this);
                node.count(this, 1);
            }
        }
    }

    public void unlink() {
        live = false;
        for (VariableNode node : arguments) {
            if (node.terms.remove(this)) {
                node.count(this, -1);
            }
        }
    }

    /** Forgets its place in the tree and its last check. */
    public void reset() {
        clique = null;
        seen = 0;
        fit = 0;
        modelError = 0;
        nonlinearCost = 0;
        correctable = 0;
    }

    /** Writes the change of its error that the linear model predicts at the estimates. */
    public void predictChange(double[] out) {
        Arrays.fill(out, 0, rows, 0);
        int at = 0;
        for (VariableNode node : nodes) {
            for (int k = 0; k < node.size(); k++, at += rows) {
                for (int row = 0; row < rows; row++) {
                    out[row] += columns[at + row] * node.delta[k];
                }
            }
        }
    }

    /** Its cost at the estimates, by the linear model. */
    public double predictedCost() {
        return factor.loss().cost(predictedChi2());
    }

    /** Its chi2 at the estimates, by the linear model. */
    public double predictedChi2() {
        double[] error = new double[rows];
        predictChange(error);
        Arrays.setAll(error, row -> error[row] + columns[rows * unknowns + row]);
        return factor.noise().chi2(error);
    }

    /** Whether it may be nonlinear even in a step with no rotation, unlike a relative pose with no loss. */
    boolean isGeneral() {
        int rigid = Problem.rigidComponents(factor);
        return isRobust() || rigid == 0 || (rigid & (Masks.VELOCITY | Masks.TIME)) != 0;
    }

    public boolean isRobust() {
        return factor.loss().isRobust();
    }

    public boolean isMarginalPrior() {
        return factor.residual() instanceof MarginalResidual;
    }

    /** The first of a variable's unknowns among the factor's. */
    public int firstUnknown(VariableNode node) {
        int first = 0;
        for (int k = 0; !nodes[k].equals(node); k++) {
            first += nodes[k].size();
        }
        return first;
    }

    /** The chi2 that a variable's step alone would give this factor, judged by the diagonal. */
    public double stepChi2(VariableNode node) {
        int diagonal = Clique.triangle(unknowns + 1) + firstUnknown(node);
        double sum = 0;
        for (int k = 0; k < node.size(); k++) {
            sum += update[diagonal + k] * node.delta[k] * node.delta[k];
        }
        return sum;
    }

    /** The sum of {@link #stepChi2(VariableNode)} over its variables. */
    public double stepChi2() {
        double sum = 0;
        for (VariableNode node : nodes) {
            sum += stepChi2(node);
        }
        return sum;
    }

    @Override
    public String toString() {
        return (handle == NO_HANDLE ? "the factor " : "factor " + handle + ", ")
                + factor
                + (handle == NO_HANDLE ? "" : ",");
    }
}
