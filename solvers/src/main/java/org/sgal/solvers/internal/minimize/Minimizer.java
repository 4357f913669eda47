package org.sgal.solvers.internal.minimize;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.IterationListener;
import org.sgal.solvers.Phase;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.linearize.Retraction;
import org.sgal.solvers.internal.problem.Stopwatch;

/**
 * One descent from one start. It takes Gauss–Newton steps, damps or shortens them only after one fails, and reuses a
 * Cholesky factor for as long as that is the cheaper way down.
 */
public final class Minimizer {
    /** Sums of many terms cannot show a smaller change. */
    private static final double LEAST_TOLERANCE = 1e-13;

    /** An old factor may underrate what is left to gain, so it must show this much less. */
    private static final double REUSE_MARGIN = 0.25;

    /** When no step helps, a predicted gain within this many tolerances is put down to rounding or a kink. */
    private static final double STALL_MARGIN = 10;
    /** An error may gather ten roundings, which is this factor in chi2. */
    private static final double ROUNDING_MARGIN = 100;

    private final NormalEquations equations;
    private final Objective objective;
    private final MinimizerOptions settings;
    private final Stopwatch stopwatch;
    private final ReusePolicy policy;
    private final StepFinder finder;
    private final Restraint restraint;
    private final List<Iteration> history = new ArrayList<>();
    private final double[] step;
    private Point current;
    private Point trial;
    /** What is left of the cost that rounding may explain. */
    private double roundingCost;
    /** Whether the objective leaves out the factors that are met to their last bits. */
    private boolean resolves;

    private boolean cancelled;

    private static final class Point {
        final double[] state;
        final double[] gradient;
        double cost;
        boolean hasGradient;

        Point(double[] state, int unknowns) {
            this.state = state;
            gradient = new double[unknowns];
        }
    }

    public static MinimizerResult minimize(
            NormalEquations equations, double[] start, MinimizerOptions settings, Stopwatch stopwatch) {
        Minimizer minimizer = new Minimizer(equations, start, settings, stopwatch);
        Status status = minimizer.descend();
        if (minimizer.resolves) {
            minimizer.objective.setResolution(
                    new double[minimizer.objective.problem().factorCount()]);
        }
        return new MinimizerResult(minimizer.current.state, minimizer.current.cost, status, minimizer.history);
    }

    private Minimizer(NormalEquations equations, double[] start, MinimizerOptions settings, Stopwatch stopwatch) {
        this.equations = equations;
        this.settings = settings;
        this.stopwatch = stopwatch;
        objective = equations.objective();
        policy = new ReusePolicy(objective);
        finder = new StepFinder(equations, start.length, policy.secants());
        restraint = new Restraint(settings.damps());
        step = new double[objective.layout().dimension()];
        current = new Point(start.clone(), step.length);
        trial = new Point(new double[start.length], step.length);
    }

    private Status descend() {
        Status status = null;
        while (status == null && !cancelled) {
            status = stepWithNewFactor();
        }
        return cancelled || status == null ? Status.CANCELLED : status;
    }

    /** This and the next three return null to go on. */
    private @Nullable Status stepWithNewFactor() {
        if (!mayStep()) {
            return Status.MAX_ITERATIONS;
        }
        double damping = restraint.damping();

        current.cost = equations.factor(current.state, current.gradient, damping);
        if (Double.isNaN(current.cost)) {
            return Status.NOT_FINITE;
        }
        stopwatch.enter(Phase.STEP);
        weighRounding();
        double predicted = finder.first(current.state, current.gradient, step);
        if (damping == 0 && (predicted <= 0 || current.cost <= roundingCost)) {
            return Status.CONVERGED;
        }
        restraint.notePrediction(predicted);
        double gain = tryStep(current.state, step, true, policy.expectsReuse(predicted, current.cost));
        if (damping == 0 && predicted <= negligible() && !(gain > negligible())) {
            return Status.CONVERGED;
        }
        return gain > 0 ? afterSuccess(gain, predicted) : afterFailure(gain, predicted);
    }

    /** Where rounding is not far below the tolerance, it is judged factor by factor. */
    private void weighRounding() {
        roundingCost = 0;
        if (!resolves
                && ROUNDING_MARGIN * Rounding.cost(objective, current.state, equations.diagonal()) <= negligible()) {
            return;
        }
        resolves = true;
        double[] resolution = Rounding.costByFactor(objective.problem(), current.state);
        objective.setResolution(resolution);
        current.cost = objective.linearize(current.state, current.gradient, null);
        for (int f = 0; f < resolution.length; f++) {
            double chi2 = objective.factorChi2()[f];
            roundingCost += chi2 > resolution[f] && chi2 <= ROUNDING_MARGIN * resolution[f] ? chi2 : 0;
        }
    }

    private @Nullable Status afterSuccess(double gain, double predicted) {
        boolean restrained = restraint.isActive();
        double ratio = gain / predicted;
        restraint.succeed(ratio);
        if (gain > negligible()) {
            // What the quadratic model got wrong is about what is left to gain.
            boolean reuses = !restrained
                    && ratio > 0.25
                    && !equations.isSingular()
                    && reuses(Math.abs(gain - predicted), predicted, true);
            return reuses ? stepWithOldFactor(predicted) : null;
        }
        // A small gain ends the solve unless the restraint, and not the cost's shape, kept it small.
        return ratio > 0.1 && (!restrained || ratio < 0.9) ? Status.CONVERGED : null;
    }

    private @Nullable Status afterFailure(double loss, double predicted) {
        if (Double.isFinite(loss) && mayStep() && restraint.leaps()) {
            double gain = leap();
            restraint.noteLeap(gain / predicted);
            if (gain > 0) {
                return null;
            }
        }
        for (double expected = predicted; mayStep(); ) {
            if (!(expected > 1e-3 * negligible()) || !restraint.fail()) {
                return restraint.firstPrediction() <= STALL_MARGIN * negligible() + roundingCost
                        ? Status.CONVERGED
                        : Status.NO_PROGRESS;
            }
            if (!restraint.shortens()) {
                break;
            }
            expected *= Restraint.SHORTENING;
            for (int k = 0; k < step.length; k++) {
                step[k] *= Restraint.SHORTENING;
            }
            double gain = tryStep(current.state, step, false, false);
            if (gain > 0) {
                return afterSuccess(gain, expected);
            }
        }
        return null;
    }

    private @Nullable Status stepWithOldFactor(double lastPredicted) {
        if (!current.hasGradient) {
            objective.linearize(current.state, current.gradient, null);
        }
        double previous = lastPredicted;
        for (boolean fresh = true; mayStep(); fresh = false) {
            stopwatch.enter(Phase.STEP);
            double predicted = finder.next(current.state, current.gradient, step);
            if (predicted <= 0) {
                return predicted == 0 ? Status.CONVERGED : null;
            }
            boolean last = predicted <= REUSE_MARGIN * negligible();
            if (!reuses(predicted, previous, fresh)) {
                return null;
            }
            double gain = tryStep(current.state, step, false, !last);
            if (last && Math.abs(gain) <= REUSE_MARGIN * negligible()) {
                return Status.CONVERGED;
            }
            if (last || !(gain > 0.25 * predicted)) {
                return null;
            }
            previous = predicted;
        }
        return null;
    }

    /** Whether to go on with the old factor when this much is left to gain, after a step that promised so much. */
    private boolean reuses(double left, double promised, boolean fresh) {
        double remaining = REUSE_MARGIN * negligible() / left;
        return remaining >= 1 || (left < current.cost && policy.reuses(left / promised, fresh, remaining));
    }

    /**
     * Takes a second step from where a failed one ended. In a curved valley the first has gone the right way, but left
     * the floor, and the second comes back down. Returns the gain of both together.
     */
    private double leap() {
        double[] hillside = trial.state.clone(), descent = new double[step.length];
        if (Double.isNaN(equations.factor(hillside, trial.gradient, restraint.damping()))) {
            return 0;
        }
        finder.first(hillside, trial.gradient, descent);
        return tryStep(hillside, descent, true, false);
    }

    /** Takes the step if it lowers the cost, and returns by how much it does. */
    private double tryStep(double[] from, double[] along, boolean factored, boolean withGradient) {
        stopwatch.enter(Phase.STEP);
        boolean finite = Retraction.apply(objective, from, along, trial.state);
        stopwatch.enter(Phase.LINEARIZATION);
        if (!finite) {
            trial.cost = Double.NaN;
        } else {
            trial.cost =
                    withGradient ? objective.linearize(trial.state, trial.gradient, null) : objective.cost(trial.state);
        }
        trial.hasGradient = withGradient;
        double gain = current.cost - trial.cost;
        if (gain > 0) {
            Point left = current;
            current = trial;
            trial = left;
        }
        Iteration iteration = new Iteration(
                history.size() + 1, current.cost, restraint.damping(), gain > 0, factored, stopwatch.elapsed());
        history.add(iteration);
        IterationListener listener = settings.listener();
        cancelled = (listener != null && !listener.proceed(iteration))
                || Thread.currentThread().isInterrupted();
        return gain;
    }

    private boolean mayStep() {
        return !cancelled && history.size() < settings.maxIterations();
    }

    /** The gain that is too small to matter. */
    private double negligible() {
        return Math.max(settings.tolerance(), LEAST_TOLERANCE) * current.cost;
    }
}
