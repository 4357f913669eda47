package org.sgal.solvers.internal.incremental;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.Loss;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.Masks;

/** A factor of the smoother, with its linearization. */
final class Term {
    /** The handle of a factor that marginalization made. */
    static final long NO_HANDLE = -1;

    final long handle;
    final Factor factor;
    /** The variable of each key. */
    final Node[] arguments;
    /** Those that have unknowns, each once. */
    final Node[] nodes;

    final int rows;
    final int unknowns;
    /** The Jacobian's columns for those, and then the error. */
    final double[] columns;
    /** Its share of the normal equations, in the form of a clique's update. */
    final double[] update;
    /** The loss's weight and cost at the linearization point. */
    double weight, cost;

    /** The chi2 that the linearization predicts at the estimates, and the chi2 of what it misses there. */
    double fit, excess;

    /** The clique into which it is summed. */
    @Nullable
    Clique clique;

    boolean live;
    long seen;

    Term(long handle, Factor factor, Node[] arguments) {
        this.handle = handle;
        this.factor = factor;
        this.arguments = arguments;
        List<Node> distinct = new ArrayList<>(arguments.length);
        int count = 0;
        for (Node node : arguments) {
            if (node.size() > 0 && !distinct.contains(node)) {
                distinct.add(node);
                count += node.size();
            }
        }
        nodes = distinct.toArray(new Node[0]);
        rows = factor.noise().dimension();
        unknowns = count;
        columns = new double[rows * (unknowns + 1)];
        update = new double[Clique.updateLength(unknowns)];
    }

    /** Whether it may bend even where nothing turns, unlike a relative pose with no loss. */
    boolean isGeneral() {
        int rigid = Problem.rigidComponents(factor);
        return isRobust() || rigid == 0 || (rigid & (Masks.VELOCITY | Masks.TIME)) != 0;
    }

    boolean isRobust() {
        return factor.loss().kind() != Loss.Kind.NONE;
    }

    /** The first of a variable's unknowns among the factor's. */
    int firstUnknown(Node node) {
        int first = 0;
        for (int k = 0; !nodes[k].equals(node); k++) {
            first += nodes[k].size();
        }
        return first;
    }

    /** The chi2 that a variable's step alone would give this factor, judged by the diagonal. */
    double strain(Node node) {
        int diagonal = Clique.triangle(unknowns + 1) + firstUnknown(node);
        double sum = 0;
        for (int k = 0; k < node.size(); k++) {
            sum += update[diagonal + k] * node.delta[k] * node.delta[k];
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
