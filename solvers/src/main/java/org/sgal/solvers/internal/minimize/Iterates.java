package org.sgal.solvers.internal.minimize;

import java.util.Arrays;
import java.util.List;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.IterationListener;
import org.sgal.solvers.Phase;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.linearize.Retraction;
import org.sgal.solvers.internal.problem.Stopwatch;

/**
 * The best point so far, the step from it and the trial point. Each {@code try} method counts as one iteration, accepts
 * the trial if it lowers the cost, and returns the decrease, or NaN where the cost is undefined.
 */
final class Iterates {
    private final NormalEquations equations;
    private final Objective objective;
    private final QuasiNewton steps;
    private final InverseDepth points;
    private final MinimizerOptions options;
    private final Stopwatch stopwatch;
    private final List<Iteration> history;
    private final double[] step;
    private final double[] displacement;
    private final double[] largestDiagonal;
    private Point current;
    private Point trial;
    private double damping;
    private double[] scale = {};
    private double predicted;
    private boolean cancelled;

    /** Whether the equations hold the current point's matrix, not yet factored. */
    private boolean assembled;

    /** The cost at the last point from which a step led to an undefined cost. */
    private double costWhenUndefined = Double.POSITIVE_INFINITY;

    /** What is computed at a trial point. */
    private enum Need {
        COST,
        GRADIENT,
        MATRIX
    }

    private static final class Point {
        final double[] state;
        final double[] gradient;
        double cost;

        Point(double[] state, double[] gradient) {
            this.state = state;
            this.gradient = gradient;
        }
    }

    Iterates(
            NormalEquations equations,
            double[] start,
            int secants,
            MinimizerOptions options,
            List<Iteration> history,
            Stopwatch stopwatch) {
        this.history = history;
        this.equations = equations;
        this.options = options;
        this.stopwatch = stopwatch;
        objective = equations.objective();
        steps = new QuasiNewton(equations, start.length, secants);
        points = new InverseDepth(objective, start);
        if (points.isUsed()) {
            objective.discardJacobians();
        }
        step = new double[objective.layout().dimension()];
        displacement = new double[step.length];
        largestDiagonal = new double[step.length];
        current = new Point(start.clone(), new double[step.length]);
        trial = new Point(new double[start.length], new double[step.length]);
    }

    double cost() {
        return current.cost;
    }

    double[] state() {
        return current.state;
    }

    /** The gradient at the last point where it was computed, which may be the one before the last step. */
    double[] gradient() {
        return current.gradient;
    }

    double[] step() {
        return step;
    }

    /** The decrease that the undamped model predicts for the step of the last {@link #solve}. */
    double predicted() {
        return predicted;
    }

    /** The sum of the accepted steps. */
    double[] displacement() {
        return displacement;
    }

    /** The largest diagonal of the normal matrix at any accepted point. */
    double[] largestDiagonal() {
        return largestDiagonal;
    }

    boolean usesInverseDepth() {
        return points.isUsed();
    }

    /** The decrease since a step last led to an undefined cost; infinite if none did. */
    double decreaseSinceUndefined() {
        return costWhenUndefined - current.cost;
    }

    boolean mayStep() {
        return !cancelled && history.size() < options.maxIterations();
    }

    MinimizerResult result(Status status, int plateau) {
        return new MinimizerResult(
                current.state, current.cost, cancelled ? Status.CANCELLED : status, history, cancelled ? -1 : plateau);
    }

    /** Linearizes and factors at the current point. Returns whether all was finite. */
    boolean factor(double newDamping, double[] newScale) {
        damping = newDamping;
        scale = newScale;
        double cost = assembled ? current.cost : equations.assemble(current.state, current.gradient);
        current.cost = equations.factor(current.state, current.gradient, cost, damping, scale);
        assembled = false;
        double[] diagonal = equations.diagonal();
        for (int k = 0; k < diagonal.length; k++) {
            largestDiagonal[k] = Math.max(largestDiagonal[k], diagonal[k]);
        }
        stopwatch.enter(Phase.STEP);
        return !Double.isNaN(current.cost);
    }

    /** Updates the cost and the gradient after a change to the objective. */
    void reevaluate() {
        current.cost = objective.linearize(current.state, current.gradient, null);
    }

    /** Computes the step of a new factor, and its predicted decrease {@code −gᵀδ + λ δᵀDδ}. */
    void solve() {
        predicted = steps.first(current.state, current.gradient, step);
        double[] diagonal = equations.diagonal();
        for (int k = 0; damping > 0 && k < step.length; k++) {
            predicted += damping * Math.max(diagonal[k], scale[k]) * step[k] * step[k];
        }
    }

    /** Computes a step with the old factor after an accepted full step, and returns its predicted decrease. */
    double solveWithOldFactor() {
        stopwatch.enter(Phase.STEP);
        return steps.next(current.state, current.gradient, step);
    }

    /**
     * Tries the step of a new factor. An undamped factor may be used again, which needs the gradient. A damped one is
     * not, so bundle adjustment assembles the next matrix at once and evaluates its residuals only once.
     */
    double tryStep(boolean anotherFollows) {
        Need damped = anotherFollows && points.isUsed() ? Need.MATRIX : Need.COST;
        return attempt(current.state, step, true, damping == 0 ? Need.GRADIENT : damped);
    }

    double tryStepOfOldFactor(boolean anotherFollows) {
        return attempt(current.state, step, false, anotherFollows ? Need.GRADIENT : Need.COST);
    }

    double tryHalvedStep() {
        Arrays.setAll(step, k -> step[k] / 2);
        return attempt(current.state, step, false, Need.COST);
    }

    /** Factors at the rejected trial point and steps on from there. The decrease is that of both steps together. */
    double trySecondStep(TrustRegion region) {
        double[] rejected = trial.state.clone(), second = new double[step.length];
        double[] diagonal = equations.diagonal().clone();
        double cost = equations.factor(
                rejected, trial.gradient, equations.assemble(rejected, trial.gradient), damping, scale);
        if (!Double.isNaN(cost)) {
            steps.first(rejected, trial.gradient, second);
        }
        System.arraycopy(diagonal, 0, equations.diagonal(), 0, diagonal.length);
        double decrease = !Double.isNaN(cost) && region.contains(second)
                ? attempt(rejected, second, true, Need.COST)
                : Double.NaN;
        if (decrease > 0) {
            QuasiNewton.addScaled(1, step, displacement);
        }
        return decrease;
    }

    /** The cost after a multiple of a step from the current point, or NaN. It is not an iteration. */
    double costAlong(double[] direction, double multiple) {
        double[] scaled =
                Arrays.stream(direction).map(entry -> multiple * entry).toArray();
        return Retraction.apply(objective, current.state, scaled, trial.state)
                ? objective.cost(trial.state)
                : Double.NaN;
    }

    private double attempt(double[] from, double[] along, boolean factored, Need need) {
        stopwatch.enter(Phase.STEP);
        boolean finite = Retraction.apply(objective, from, along, trial.state);
        if (finite) {
            points.retract(from, along, trial.state, options.tolerance() * current.cost);
        }
        stopwatch.enter(Phase.LINEARIZATION);
        trial.cost = !finite
                ? Double.NaN
                : switch (need) {
                    case COST -> objective.cost(trial.state);
                    case GRADIENT -> objective.linearize(trial.state, trial.gradient, null);
                    case MATRIX -> equations.assemble(trial.state, trial.gradient);
                };
        double decrease = current.cost - trial.cost;
        if (Double.isNaN(decrease)) {
            costWhenUndefined = current.cost;
        }
        assembled = need == Need.MATRIX && decrease > 0;
        if (decrease > 0) {
            if (need == Need.COST) {
                System.arraycopy(current.gradient, 0, trial.gradient, 0, step.length);
            }
            Point previous = current;
            current = trial;
            trial = previous;
            QuasiNewton.addScaled(1, along, displacement);
        }
        Iteration iteration =
                new Iteration(history.size() + 1, current.cost, damping, decrease > 0, factored, stopwatch.elapsed());
        history.add(iteration);
        IterationListener listener = options.listener();
        cancelled = (listener != null && !listener.proceed(iteration))
                || Thread.currentThread().isInterrupted();
        return decrease;
    }
}
