package org.sgal.solvers.internal.incremental.tree;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node of the Bayes tree: the frontal variables, which are eliminated together, given the separator. It keeps its
 * columns of the Cholesky factor. It also keeps the update matrix that its whole subtree passes to its parent (iSAM2's
 * cached factor), so that the subtree need not be factored again.
 */
public final class Clique {
    private static final double[] EMPTY = {};
    private static final double[][] NO_ROWS = {};

    public final List<VariableNode> frontals = new ArrayList<>(4);
    public final List<FactorTerm> terms = new ArrayList<>(4);
    final List<Clique> children = new ArrayList<>(2);
    /** The variables of its ancestors on which the frontals depend. */
    VariableNode[] separator = {};

    @Nullable
    Clique parent;
    /** The numbers of unknowns of the frontals, and of the separator. */
    public int width, below;

    /** Row-major, with a row for each unknown and then one for the right side. The diagonal is inverted, or 0 if held. */
    public double[] panel = EMPTY;
    /** The packed lower triangle over the separator and the right side, then the diagonal before any subtraction. */
    public double[] update = EMPTY;
    /** After QR, the rows over the separator and the right side. The update then holds only the diagonal. */
    double[][] rows = NO_ROWS;
    /** Whether QR eliminated it, and whether its pivots need that. */
    boolean byQr, illConditioned;
    /** The least cost of its subtree's linear model over the subtree's variables, if the separator does not move. */
    double minimumCost;
    /** How many pivots were held for any reason. */
    int held;
    /** How many pivots were held because no factor constrains them. */
    public int freeDirections;

    /** Whether it awaits a new elimination, or has been merged into another. */
    public boolean obsolete;
    /** Whether it is new since the last substitution. */
    boolean fresh = true;
    /** The elimination after which its frontals' exact steps were last found. */
    long exactAt = -1;

    /** Whether an unknown of a frontal variable is held because no factor constrains it. */
    public boolean isFree(VariableNode node, int k) {
        int row = k;
        for (int f = 0; !frontals.get(f).equals(node); f++) {
            row += frontals.get(f).size();
        }
        return panel[row * (width + 1)] == 0 && !node.observable && !node.isAnchored(k);
    }

    /** Numbers the rows of its frontal matrix. */
    void assignOffsets() {
        int offset = 0;
        for (VariableNode node : frontals) {
            node.offset = offset;
            offset += node.size();
        }
        for (VariableNode node : separator) {
            node.offset = offset;
            offset += node.size();
        }
    }

    /** Call after its elimination. */
    void sumMinimumCost() {
        for (FactorTerm term : terms) {
            minimumCost += term.cost;
        }
        for (Clique child : children) {
            minimumCost += child.minimumCost;
        }
        for (int at = (width + below) * width, end = at + width; at < end; at++) {
            minimumCost -= panel[at] * panel[at];
        }
    }

    public static int triangle(int order) {
        return (int) ((long) order * (order + 1) / 2);
    }

    static int updateLength(int unknowns) {
        return triangle(unknowns + 1) + unknowns;
    }
}
