package org.sgal.solvers.internal.covariance;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.observability.GaugeConstraint;
import org.sgal.solvers.internal.observability.NullSpaceFinder;
import org.sgal.solvers.internal.observability.Precision;

/**
 * Finds the unknowns that the null space moves, at a cost that does not grow with its dimension. A random right side
 * on all gauge constraints gives a random null vector z. If its curvature is {@code c = zᵀHz}, its entry for an
 * unknown with the variance σ² is off by at most {@code σ √c}, so a larger entry is a true motion.
 */
final class UnobservableUnknowns {
    /** The motions of several directions can cancel by chance in one vector, but hardly in all of these. */
    private static final int DRAWS = 3;

    /** An entry must be ten times its possible error. */
    private static final double MARGIN = 100;

    private UnobservableUnknowns() {}

    /** For equations that were last factored at this state, and the diagonal of their inverse. */
    static BitSet of(NormalEquations equations, double[] state, double[] variances) {
        BitSet unobservable = new BitSet();
        List<double[]> motions = equations.isSingular() ? draw(equations) : List.of();
        double[] curvature = equations.jacobian(state).curvature(motions);
        for (int d = 0; d < curvature.length; d++) {
            double[] motion = motions.get(d);
            double rounding = Precision.QR.zeroCurvature * NullSpaceFinder.scaledSquare(motion, equations.diagonal());
            for (int k = 0; k < motion.length; k++) {
                if (motion[k] * motion[k] > MARGIN * (curvature[d] + rounding) * variances[k]) {
                    unobservable.set(k);
                }
            }
        }
        return unobservable;
    }

    private static List<double[]> draw(NormalEquations equations) {
        Layout layout = equations.objective().layout();
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> motions = new ArrayList<>();
        for (int d = 0; d < DRAWS; d++) {
            double[] motion = new double[layout.dimension()];
            for (GaugeConstraint hold : equations.holds()) {
                hold.spring(layout.offset(hold.variable)).addTo(motion, random.nextGaussian());
            }
            equations.cholesky().solve(motion);
            motions.add(motion);
        }
        return motions;
    }
}
