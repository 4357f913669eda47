package org.sgal.solvers.internal.start;

import static org.sgal.lie.internal.Frames.QUATERNION;

import java.util.Arrays;
import java.util.List;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.Phase;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.minimize.Minimizer;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.problem.Variables;

/** Solves from the better of the given start and a linear one, and from the other too where it may end lower. */
public final class MultiStart {
    /** Two states whose rotations all agree to half a radian lead to the same minimum: no loop winds differently. */
    private static final double NEAR_COSINE = Math.cos(0.5 / 2);

    /** A link that the solution misses by a radian hints at a local minimum. */
    private static final double TWISTED_ANGLE = 1;

    /** Given values within this factor of the solution's cost were good, and so deserve their own solve. */
    private static final double GOOD_COST = 100;

    private static final double CLEARLY_LOWER = 1 - 1e-5;

    private MultiStart() {}

    public static MinimizerResult solve(
            NormalEquations equations,
            double[] given,
            double givenCost,
            MinimizerOptions settings,
            Stopwatch stopwatch) {
        stopwatch.enter(Phase.INITIALIZATION);
        RelativeMeasurements links =
                new RelativeMeasurements(equations.objective().problem());
        double[] linear = linear(links, equations.objective(), given);
        if (Arrays.equals(linear, given)) {
            return Minimizer.minimize(equations, given, settings, stopwatch);
        }
        double linearCost = equations.objective().cost(linear);
        List<Iteration> stages = List.of();
        if (Continuation.isNeeded(links, equations.objective(), linear, linearCost)) {
            MinimizerResult eased = Continuation.run(equations, linear, linearCost, settings, stopwatch);
            linear = eased.state();
            stages = eased.history();
            linearCost = equations.objective().cost(linear);
            if (eased.status() == Status.CANCELLED) {
                return new MinimizerResult(
                        givenCost <= linearCost ? given : linear, linearCost, Status.CANCELLED, stages);
            }
        }
        boolean linearFirst = !(givenCost <= linearCost);
        MinimizerResult first = Minimizer.minimize(equations, linearFirst ? linear : given, settings, stopwatch);
        double[] other = linearFirst ? given : linear;
        stopwatch.enter(Phase.INITIALIZATION);
        boolean settled = first.status() == Status.CONVERGED
                && links.areWholeProblem()
                && (areNear(links.variables, first.state(), other)
                        || (linearFirst && givenCost > GOOD_COST * first.cost() && !isTwisted(links, first.state())));
        if (settled || first.status() == Status.CANCELLED) {
            return first.after(stages);
        }
        MinimizerResult second = Minimizer.minimize(equations, other, settings, stopwatch);
        MinimizerResult best = (linearFirst ? better(second, first) : better(first, second)).after(stages);
        return second.status() == Status.CANCELLED
                ? new MinimizerResult(best.state(), best.cost(), Status.CANCELLED, best.history())
                : best;
    }

    /** The start that the measurements give. What they do not reach stays as given. */
    private static double[] linear(RelativeMeasurements links, Objective objective, double[] given) {
        if (links.count == 0) {
            return given;
        }
        double[] state = given.clone();
        new ChordalRotations(links, objective.layout(), state).solve(objective);
        if (Alignment.applies(links)) {
            double[] shape = state.clone();
            for (LinearField field : LinearField.values()) {
                field.solve(links, objective, shape, false);
            }
            Alignment.turn(links, shape, state);
            links.variables.restoreHeld(state);
        }
        for (LinearField field : LinearField.values()) {
            field.solve(links, objective, state, true);
        }
        for (double value : state) {
            if (!Double.isFinite(value)) {
                return given;
            }
        }
        links.variables.restoreHeld(state);
        return state;
    }

    /** A tie goes to the given start, whose unobservable directions are the user's. */
    private static MinimizerResult better(MinimizerResult fromGiven, MinimizerResult fromLinear) {
        boolean rescued = fromLinear.status() == Status.CONVERGED && fromGiven.status() != Status.CONVERGED;
        double bar = rescued ? fromGiven.cost() / CLEARLY_LOWER : CLEARLY_LOWER * fromGiven.cost() - 1e-12;
        return fromLinear.cost() < bar || (Double.isNaN(bar) && !Double.isNaN(fromLinear.cost()))
                ? fromLinear
                : fromGiven;
    }

    private static boolean areNear(Variables variables, double[] a, double[] b) {
        for (int v = 0; v < variables.count(); v++) {
            int at = variables.at(v) + QUATERNION;
            if (variables.isFrame(v) && RelativeMeasurements.halfAngleCosine(a, at, b, at) < NEAR_COSINE) {
                return false;
            }
        }
        return true;
    }

    private static boolean isTwisted(RelativeMeasurements links, double[] state) {
        return links.shareMissedBy(TWISTED_ANGLE, state) > 0;
    }
}
