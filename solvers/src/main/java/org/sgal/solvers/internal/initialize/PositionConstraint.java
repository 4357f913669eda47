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
 * A measured position z of a point on a body: {@code (1 − fraction) ri + fraction rj + Ci leverArm = z}.
 *
 * @param second equal to the first, unless the measurement's time lies between two frames
 * @param measured the mask of the measured axes
 */
record PositionConstraint(
        int first, int second, double fraction, Vector3 leverArm, Vector3 position, int measured, Noise noise) {
    /** The constraint that a factor states, if any. */
    static Optional<PositionConstraint> of(Problem problem, int f) {
        Factor factor = problem.factor(f);
        Variables variables = problem.variables();
        int first = problem.variable(f, 0), second = first;
        if (!(factor.residual() instanceof PositionMeasurement measurement)
                || !measurement.isInGraphWorld()
                || !variables.isFrame(first)) {
            return Optional.empty();
        }
        double fraction = 0;
        Vector3 leverArm = measurement.leverArm();
        if (measurement instanceof StampedResidual stamped) {
            double[] given = variables.givenState();
            second = problem.variable(f, 1);
            SGal3 clock = stamped.clockVariable() < 0
                    ? SGal3.IDENTITY
                    : variables.frame(problem.variable(f, stamped.clockVariable()), given);
            double start = variables.frame(first, given).time();
            fraction = (stamped.stamp() + clock.time() - start)
                    / (variables.frame(second, given).time() - start);
            leverArm = leverArm.plus(clock.position());
        }
        int measured = measurement.planar() ? Masks.PLANAR_POSITION : Masks.POSITION;
        return Double.isFinite(fraction)
                ? Optional.of(new PositionConstraint(
                        first, second, fraction, leverArm, measurement.position(), measured, factor.noise()))
                : Optional.empty();
    }
}
