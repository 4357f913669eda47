package org.sgal.solvers.internal.incremental.tree;

import java.util.Arrays;
import org.sgal.graph.Role;
import org.sgal.graph.internal.dense.Tolerances;

/** Decides which pivots of a clique are held, and whether the normal equations are accurate enough for it. */
final class Pivots {
    /** Below this fraction of its diagonal entry, a Cholesky pivot has lost ten digits. QR is then used instead. */
    static final double ILL_CONDITIONED = Tolerances.RANK / 8;
    /** Below this fraction, a Cholesky pivot is a free direction. */
    private static final double FREE_CHOLESKY = 8 * Tolerances.ROUNDING;
    /** Below this fraction, a squared pivot of QR is a free direction. */
    static final double FREE_QR = Tolerances.ROUNDING * Tolerances.RANK;

    private Pivots() {}

    /** The largest pivot at which an unknown is held. An observable one is held only when rounding has cancelled it. */
    static double minimum(VariableNode node, int k, boolean qr) {
        if (node.isAnchored(k)) {
            return Double.POSITIVE_INFINITY;
        }
        double diagonal = node.diagonal[k], lost = 4 * Tolerances.EPSILON;
        if (node.observable) {
            return (qr ? lost * lost : lost) * diagonal;
        }
        // No linear model is valid for an angle whose sigma exceeds a radian, so such an angle is held too.
        return Math.max(
                (qr ? FREE_QR : FREE_CHOLESKY) * diagonal,
                node.isAngle(k) ? Math.min(1, Tolerances.SIGNIFICANT * diagonal) : 0);
    }

    /** Counts the held pivots of an eliminated clique, and judges its conditioning. */
    static void examine(Clique clique) {
        int row = 0;
        for (VariableNode node : clique.frontals) {
            for (int k = 0; k < node.size(); k++, row++) {
                double inverse = clique.panel[row * (clique.width + 1)];
                clique.held += inverse == 0 ? 1 : 0;
                clique.freeDirections += inverse == 0 && !node.observable && !node.isAnchored(k) ? 1 : 0;
                // The depth of a distant landmark is weak by itself, and affects no other variable.
                if (!node.isAnchored(k) && node.kind.role() != Role.LANDMARK) {
                    double least = ILL_CONDITIONED * node.diagonal[k];
                    clique.illConditioned |= inverse == 0
                            ? node.observable || hasFactorBelow(node, least)
                            : least * inverse * inverse > 1;
                }
            }
        }
    }

    /** Whether a factor is so weak that the pivot may be held only because rounding has lost that factor. */
    private static boolean hasFactorBelow(VariableNode node, double bound) {
        for (int t = 0; bound > 0 && t < node.terms.size(); t++) {
            FactorTerm term = node.terms.get(t);
            int first = Clique.triangle(term.unknowns + 1) + term.firstUnknown(node);
            double largest =
                    Arrays.stream(term.update, first, first + node.size()).max().orElseThrow();
            if (largest > 0 && largest < bound && !term.factor.loss().isRobust() && !term.isMarginalPrior()) {
                return true;
            }
        }
        return false;
    }
}
