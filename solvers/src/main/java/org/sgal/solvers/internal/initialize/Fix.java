package org.sgal.solvers.internal.initialize;

import java.util.Optional;
import org.sgal.graph.Factor;
import org.sgal.graph.Noise;
import org.sgal.graph.PositionMeasurement;
import org.sgal.graph.StampedResidual;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * A measured position of a point on the body: {@code (1 − share) ri + share rj + Ci a = z}.
 *
 * @param second the same as the first, unless the fix has a stamp between two frames
 * @param measured the mask of its axes
 */
record Fix(int first, int second, double share, Vector3 leverArm, Vector3 position, int measured, Noise noise) {
    /** The fix that a factor states, if any. */
    static Optional<Fix> of(Problem problem, int f) {
        Factor factor = problem.factor(f);
        Variables variables = problem.variables();
        int first = problem.variable(f, 0), second = first;
        if (!(factor.residual() instanceof PositionMeasurement fix)
                || !fix.isInGraphWorld()
                || !variables.isFrame(first)) {
            return Optional.empty();
        }
        double share = 0;
        Vector3 leverArm = fix.leverArm();
        if (fix instanceof StampedResidual stamped) {
            double[] given = variables.givenState();
            second = problem.variable(f, 1);
            SGal3 clock = stamped.clockVariable() < 0
                    ? SGal3.IDENTITY
                    : variables.frame(problem.variable(f, stamped.clockVariable()), given);
            double start = variables.frame(first, given).time();
            share = (stamped.stamp() + clock.time() - start)
                    / (variables.frame(second, given).time() - start);
            leverArm = leverArm.plus(clock.position());
        }
        int measured = fix.planar() ? Masks.PLANAR_POSITION : Masks.POSITION;
        return Double.isFinite(share)
                ? Optional.of(new Fix(first, second, share, leverArm, fix.position(), measured, factor.noise()))
                : Optional.empty();
    }
}
