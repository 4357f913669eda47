package org.sgal.solvers.internal.incremental;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Variables that are eliminated together, as in a Bayes tree. It keeps its columns of the Cholesky factor, and the
 * update that its whole subtree passes to its parent, so that the subtree need not be factored again.
 */
final class Clique {
    private static final double[] EMPTY = {};

    final List<Node> frontals = new ArrayList<>(4);
    final List<Term> terms = new ArrayList<>(4);
    final List<Clique> children = new ArrayList<>(2);
    /** The later variables that it touches. */
    Node[] separator = {};

    @Nullable
    Clique parent;
    /** The unknowns of the frontals, and of the separator. */
    int width, below;

    /** Row-major, with a row for each unknown and then one for the right side. The diagonal is inverted, or 0 if held. */
    double[] panel = EMPTY;
    /** The packed lower triangle over the separator and the right side, then the diagonal before any subtraction. */
    double[] update = EMPTY;
    /** The pivots that were held because nothing constrains them. */
    int freeDirections;

    /** Whether it awaits a new elimination, or has been merged into another. */
    boolean obsolete;
    /** Whether it is new since the last substitution. */
    boolean fresh = true;
    /** The elimination after which its frontals' exact steps were last found. */
    long exactAt = -1;

    static int triangle(int order) {
        return (int) ((long) order * (order + 1) / 2);
    }

    static int updateLength(int unknowns) {
        return triangle(unknowns + 1) + unknowns;
    }
}
