package org.sgal.solvers.internal.minimize;

import java.util.ArrayList;
import java.util.List;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.IterationListener;
import org.sgal.solvers.Phase;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.linearize.Retraction;
import org.sgal.solvers.internal.problem.Stopwatch;

/** The best point so far, the step from it and the trial point. A trial is accepted if it lowers the cost. */
final class Iterates {
    private final NormalEquations equations;
    private final Objective objective;
    private final QuasiNewton steps;
    private final SightedPoints points;
    private final MinimizerOptions options;
    private final Stopwatch stopwatch;
    private final List<Iteration> history = new ArrayList<>();
    private final double[] step;
    private Point current;
    private Point trial;
    private double damping;
    private boolean cancelled;
    /** Whether the equations hold the current point's matrix, not yet factored. */
    private boolean assembled;

    /** What is computed at a trial point. Only an undamped factor is used again, and only that needs the gradient. */
    private enum Need {
        COST,
        GRADIENT,
        MATRIX
    }

    /** The cost at the last point from which a step led to an undefined cost. */
    private double costWhenBlocked = Double.POSITIVE_INFINITY;

    private static final class Point {
        final double[] state;
        final double[] gradient;
        double cost;

        Point(double[] state, int unknowns) {
            this.state = state;
            gradient = new double[unknowns];
        }
    }

    Iterates(NormalEquations equations, double[] start, int secants, MinimizerOptions options, Stopwatch stopwatch) {
        this.equations = equations;
        this.options = options;
        this.stopwatch = stopwatch;
        objective = equations.objective();
        steps = new QuasiNewton(equations, start.length, secants);
        points = new SightedPoints(objective, start);
        if (points.exist()) {
            objective.stream();
        }
        step = new double[objective.layout().dimension()];
        current = new Point(start.clone(), step.length);
        trial = new Point(new double[start.length], step.length);
    }

    double cost() {
        return current.cost;
    }

    double[] state() {
        return current.state;
    }

    boolean hasSightedPoints() {
        return points.exist();
    }

    /** What was gained since a step last led to an undefined cost; infinite if none did. */
    double gainSinceBlocked() {
        return costWhenBlocked - current.cost;
    }

    boolean mayStep() {
        return !cancelled && history.size() < options.maxIterations();
    }

    MinimizerResult result(Status status) {
        return new MinimizerResult(current.state, current.cost, cancelled ? Status.CANCELLED : status, history);
    }

    /** Linearizes and factors at the current point. Returns whether all was finite. */
    boolean factor(double newDamping) {
        damping = newDamping;
        current.cost = assembled
                ? equations.factorAssembled(current.state, current.gradient, damping, current.cost)
                : equations.factor(current.state, current.gradient, damping);
        assembled = false;
        stopwatch.enter(Phase.STEP);
        return !Double.isNaN(current.cost);
    }

    /** Updates the cost and the gradient after a change to the objective. */
    void reevaluate() {
        current.cost = objective.linearize(current.state, current.gradient, null);
    }

    /** Computes a new factor's step, and returns the gain that the undamped model predicts: −gᵀδ + λ δᵀDδ. */
    double solve() {
        double predicted = steps.first(current.state, current.gradient, step);
        double[] diagonal = equations.diagonal();
        for (int k = 0; damping > 0 && k < step.length; k++) {
            predicted += damping * diagonal[k] * step[k] * step[k];
        }
        return predicted;
    }

    /** Computes a step with the old factor after an accepted full step, and returns its predicted gain. */
    double solveWithOldFactor() {
        stopwatch.enter(Phase.STEP);
        return steps.next(current.state, current.gradient, step);
    }

    /** This and the next three return the gain: the decrease in cost, or NaN where the cost is undefined. */
    double tryFullStep(boolean newFactor, boolean withGradient) {
        return tryStep(current.state, step, newFactor, withGradient && damping == 0 ? Need.GRADIENT : Need.COST);
    }

    /**
     * A full step that is likely to be accepted and followed by another. A damped factor is not used again, so the trial
     * may take its place, and the sightings are then evaluated once for both purposes.
     */
    double tryFullStepAhead() {
        return damping > 0 && points.exist()
                ? tryStep(current.state, step, true, Need.MATRIX)
                : tryFullStep(true, true);
    }

    double tryHalvedStep() {
        for (int k = 0; k < step.length; k++) {
            step[k] /= 2;
        }
        return tryStep(current.state, step, false, Need.COST);
    }

    /** Factors at the rejected trial point and steps on from there. The gain is that of both steps together. */
    double trySecondStep() {
        double[] rejected = trial.state.clone(), second = new double[step.length];
        if (Double.isNaN(equations.factor(rejected, trial.gradient, damping))) {
            return Double.NaN;
        }
        steps.first(rejected, trial.gradient, second);
        return tryStep(rejected, second, true, Need.COST);
    }

    private double tryStep(double[] from, double[] along, boolean factored, Need need) {
        stopwatch.enter(Phase.STEP);
        boolean finite = Retraction.apply(objective, from, along, trial.state);
        if (finite) {
            points.bend(from, along, trial.state, options.tolerance() * current.cost);
        }
        stopwatch.enter(Phase.LINEARIZATION);
        trial.cost = !finite
                ? Double.NaN
                : switch (need) {
                    case COST -> objective.cost(trial.state);
                    case GRADIENT -> objective.linearize(trial.state, trial.gradient, null);
                    case MATRIX -> equations.assemble(trial.state, trial.gradient);
                };
        double gain = current.cost - trial.cost;
        if (!Double.isFinite(gain)) {
            costWhenBlocked = current.cost;
        }
        assembled = need == Need.MATRIX && gain > 0;
        if (gain > 0) {
            Point previous = current;
            current = trial;
            trial = previous;
        }
        Iteration iteration =
                new Iteration(history.size() + 1, current.cost, damping, gain > 0, factored, stopwatch.elapsed());
        history.add(iteration);
        IterationListener listener = options.listener();
        cancelled = (listener != null && !listener.proceed(iteration))
                || Thread.currentThread().isInterrupted();
        return gain;
    }
}
