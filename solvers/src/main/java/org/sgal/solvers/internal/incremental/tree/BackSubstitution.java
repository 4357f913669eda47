package org.sgal.solvers.internal.incremental.tree;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Solves for the steps from the root down, and stops where they hardly change: iSAM2's partial state update. */
public final class BackSubstitution {
    /** A rotation by this many radians always counts as a move. Under large noise it would not by its chi2. */
    private static final double MAX_ROTATION = 0.03;

    /** Robust weights change within one sigma, so their variables use a ten times smaller threshold. */
    private static final double ROBUST_FRACTION = 0.1 * 0.1;

    /** A linear model's error is quadratic in the step, so it is checked again after the step has changed by a half. */
    private static final double GROWTH = 0.5 * 0.5;

    /** A model error below this fraction of the threshold for a move is too small to cause a relinearization. */
    private static final double NEGLIGIBLE = 1e-4;

    private final ArrayDeque<Clique> pending = new ArrayDeque<>();
    private double[] x = {};
    private long pass;
    /** The cliques that the last pass solved, parents first, and their frontals' whole steps once those are scaled. */
    private final List<Clique> solved = new ArrayList<>();

    private final List<double[]> wholeSteps = new ArrayList<>();

    /**
     * Solves the new cliques, and the old ones below a variable that has moved. A variable has moved if the change of
     * its step exceeds the threshold, as a chi2 for each of its factors. Returns the moved variables whose factors
     * must be checked for relinearization.
     */
    public List<VariableNode> propagate(List<Clique> built, double threshold) {
        pass++;
        List<VariableNode> moved = new ArrayList<>();
        // Scaled steps solve no clique's equations.
        for (int k = 0; !wholeSteps.isEmpty() && k < solved.size(); k++) {
            Clique clique = solved.get(k);
            clique.fresh = true;
            if (clique.parent == null && !clique.obsolete) {
                pending.push(clique);
            }
        }
        solved.clear();
        wholeSteps.clear();
        for (Clique clique : built) {
            if (clique.parent == null) {
                pending.push(clique);
            }
        }
        while (!pending.isEmpty()) {
            Clique clique = pending.pop();
            boolean fresh = clique.fresh;
            clique.fresh = false;
            for (VariableNode node : clique.frontals) {
                System.arraycopy(node.delta, 0, node.previousDelta, 0, node.size());
            }
            solve(clique, false);
            solved.add(clique);
            for (VariableNode node : clique.frontals) {
                node.estimate = null;
                boolean rotated = hasRotated(node);
                if (rotated
                        || change(node, node.propagatedDelta)
                                > threshold * node.terms.size() * (node.robustTerms > 0 ? ROBUST_FRACTION : 1)) {
                    System.arraycopy(node.delta, 0, node.propagatedDelta, 0, node.size());
                    node.moved = pass;
                    // A check costs little compared with the elimination of this clique.
                    if (fresh || rotated || needsCheck(node, threshold)) {
                        System.arraycopy(node.delta, 0, node.checkedDelta, 0, node.size());
                        moved.add(node);
                    }
                }
            }
            for (Clique child : clique.children) {
                if (child.fresh || hasMoved(child.separator)) {
                    pending.push(child);
                }
            }
        }
        return moved;
    }

    /**
     * A variable's exact step. It solves the cliques above it that were not yet solved for this version of the tree.
     */
    public double[] exactDelta(VariableNode node, long version) {
        for (Clique clique = node.clique; clique != null && clique.exactAt != version; clique = clique.parent) {
            pending.push(clique);
        }
        while (!pending.isEmpty()) {
            Clique clique = pending.pop();
            solve(clique, true);
            clique.exactAt = version;
        }
        return node.exactDelta;
    }

    /** The cliques that the last pass solved. */
    public List<Clique> solved() {
        return solved;
    }

    /** The decrease of the cost that the linear model predicts for the last pass: {@code ‖Lᵀ Δδ‖²}. */
    public double predictedDecrease() {
        double total = 0;
        for (Clique clique : solved) {
            int width = clique.width, row = 0;
            x = ArrayPool.atLeast(x, width);
            Arrays.fill(x, 0, width, 0);
            for (VariableNode node : clique.frontals) {
                row = addChange(clique, node, row);
            }
            for (VariableNode node : clique.separator) {
                row = addChange(clique, node, row);
            }
            for (int j = 0; j < width; j++) {
                total += x[j] * x[j];
            }
        }
        return total;
    }

    private int addChange(Clique clique, VariableNode node, int first) {
        int width = clique.width;
        for (int k = 0, row = first; k < node.size(); k++, row++) {
            double change = node.delta[k] - node.previousDelta[k];
            for (int j = 0, end = Math.min(row, width); j < end; j++) {
                x[j] += change * clique.panel[row * width + j];
            }
            if (row < width && clique.panel[row * (width + 1)] != 0) {
                x[row] += change / clique.panel[row * (width + 1)];
            }
        }
        return first + node.size();
    }

    /** Sets the steps to where the last pass would have left them with its changes multiplied by a length. */
    public void scaleStep(double length) {
        int next = 0;
        for (Clique clique : solved) {
            for (VariableNode node : clique.frontals) {
                if (next == wholeSteps.size()) {
                    wholeSteps.add(node.delta.clone());
                }
                double[] whole = wholeSteps.get(next++), start = node.previousDelta;
                Arrays.setAll(
                        node.delta,
                        k -> length == 0
                                ? start[k]
                                : length == 1 ? whole[k] : start[k] + length * (whole[k] - start[k]));
                node.estimate = null;
            }
        }
    }

    private void solve(Clique clique, boolean exact) {
        int width = clique.width, at = width * width;
        double[] panel = clique.panel;
        x = ArrayPool.atLeast(x, width);
        double[] sum = x;
        System.arraycopy(panel, at + clique.below * width, sum, 0, width);
        for (VariableNode node : clique.separator) {
            double[] step = exact ? node.exactDelta : node.delta;
            int k = 0;
            for (; k + 3 <= step.length; k += 3, at += 3 * width) {
                double a = step[k], b = step[k + 1], c = step[k + 2];
                for (int j = 0; j < width; j++) {
                    sum[j] += a * panel[at + j] + b * panel[at + width + j] + c * panel[at + 2 * width + j];
                }
            }
            for (; k < step.length; k++, at += width) {
                for (int j = 0; j < width; j++) {
                    sum[j] += step[k] * panel[at + j];
                }
            }
        }
        for (int i = width - 1; i >= 0; i--) {
            double step = -sum[i] * panel[i * width + i];
            sum[i] = step;
            for (int j = 0; j < i; j++) {
                sum[j] += step * panel[i * width + j];
            }
        }
        int offset = 0;
        for (VariableNode node : clique.frontals) {
            System.arraycopy(sum, offset, exact ? node.exactDelta : node.delta, 0, node.size());
            offset += node.size();
        }
    }

    private boolean hasMoved(VariableNode[] separator) {
        for (VariableNode node : separator) {
            if (node.moved == pass) {
                return true;
            }
        }
        return false;
    }

    private static boolean hasRotated(VariableNode node) {
        for (int k = 0; k < node.size(); k++) {
            if (Math.abs(node.delta[k] - node.checkedDelta[k]) > MAX_ROTATION && node.isAngle(k)) {
                return true;
            }
        }
        return false;
    }

    private static double change(VariableNode node, double[] since) {
        double sum = 0;
        for (int k = 0; k < node.size(); k++) {
            double change = node.delta[k] - since[k];
            sum += node.diagonal[k] * change * change;
        }
        return sum;
    }

    private static boolean needsCheck(VariableNode node, double threshold) {
        if (node.robustTerms > 0) {
            return true;
        }
        double length = length(node);
        // The model error of a relative pose is about the step times its angle.
        return change(node, node.checkedDelta) > GROWTH * length
                && (node.generalTerms > 0 || squaredAngle(node) * length > NEGLIGIBLE * threshold * node.terms.size());
    }

    private static double squaredAngle(VariableNode node) {
        double sum = 0;
        for (int k = 0; k < node.size(); k++) {
            sum += node.isAngle(k) ? node.delta[k] * node.delta[k] : 0;
        }
        return sum;
    }

    private static double length(VariableNode node) {
        double sum = 0;
        for (int k = 0; k < node.size(); k++) {
            sum += node.diagonal[k] * node.delta[k] * node.delta[k];
        }
        return sum;
    }
}
