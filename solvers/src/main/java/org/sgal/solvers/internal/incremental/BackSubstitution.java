package org.sgal.solvers.internal.incremental;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** Solves for the steps from the root down, and only as far as they are wanted. */
final class BackSubstitution {
    /** Where the noise is large, a turn by this many radians bends the errors well within the threshold. */
    private static final double TURN = 0.03;

    /** A loss bends within a sigma, where a residual hardly does. So its variables count a tenth of the move. */
    private static final double ROBUST_SHARE = 0.1 * 0.1;

    /** What a linearization misses is quadratic in the step, so it hardly changes until the step has by a half. */
    private static final double GROWTH = 0.5 * 0.5;

    /** A miss of this share of the least move is within a factor's part of the monitor's budget. */
    private static final double NEGLIGIBLE = 1e-4;

    private final ArrayDeque<Clique> pending = new ArrayDeque<>();
    private double[] x = {};
    private long pass;

    /**
     * Solves the new cliques, and the old ones below a variable that has moved. It has if the change of its step costs its
     * factors more than the threshold each. Returns those of them whose factors must be checked.
     */
    List<Node> propagate(List<Clique> built, double threshold) {
        pass++;
        List<Node> moved = new ArrayList<>();
        for (Clique clique : built) {
            if (clique.parent == null) {
                pending.push(clique);
            }
        }
        while (!pending.isEmpty()) {
            Clique clique = pending.pop();
            boolean fresh = clique.fresh;
            clique.fresh = false;
            solve(clique, false);
            for (Node node : clique.frontals) {
                node.estimate = null;
                boolean turned = hasTurned(node);
                if (turned
                        || change(node, node.passedDelta)
                                > threshold * node.terms.size() * (node.robustTerms > 0 ? ROBUST_SHARE : 1)) {
                    System.arraycopy(node.delta, 0, node.passedDelta, 0, node.size());
                    node.moved = pass;
                    // Beside a new elimination, a check costs little.
                    if (fresh || turned || needsCheck(node, threshold)) {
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

    /** Finds a variable's exact step, by solving the cliques above it that have not been since this elimination. */
    double[] exactDelta(Node node, long version) {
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

    private void solve(Clique clique, boolean exact) {
        int width = clique.width, at = width * width;
        double[] panel = clique.panel;
        x = Linearizer.atLeast(x, width);
        double[] sum = x;
        System.arraycopy(panel, at + clique.below * width, sum, 0, width);
        for (Node node : clique.separator) {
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
        for (Node node : clique.frontals) {
            System.arraycopy(sum, offset, exact ? node.exactDelta : node.delta, 0, node.size());
            offset += node.size();
        }
    }

    private boolean hasMoved(Node[] separator) {
        for (Node node : separator) {
            if (node.moved == pass) {
                return true;
            }
        }
        return false;
    }

    private static boolean hasTurned(Node node) {
        for (int k = 0; k < node.size(); k++) {
            if (Math.abs(node.delta[k] - node.checkedDelta[k]) > TURN && node.isAngle(k)) {
                return true;
            }
        }
        return false;
    }

    private static double change(Node node, double[] since) {
        double sum = 0;
        for (int k = 0; k < node.size(); k++) {
            double change = node.delta[k] - since[k];
            sum += node.stiffness[k] * change * change;
        }
        return sum;
    }

    private static boolean needsCheck(Node node, double threshold) {
        if (node.robustTerms > 0) {
            return true;
        }
        double length = length(node);
        // A relative pose misses by about the step times its angle.
        return change(node, node.checkedDelta) > GROWTH * length
                && (node.generalTerms > 0 || squaredAngle(node) * length > NEGLIGIBLE * threshold * node.terms.size());
    }

    private static double squaredAngle(Node node) {
        double sum = 0;
        for (int k = 0; k < node.size(); k++) {
            sum += node.isAngle(k) ? node.delta[k] * node.delta[k] : 0;
        }
        return sum;
    }

    private static double length(Node node) {
        double sum = 0;
        for (int k = 0; k < node.size(); k++) {
            sum += node.stiffness[k] * node.delta[k] * node.delta[k];
        }
        return sum;
    }
}
