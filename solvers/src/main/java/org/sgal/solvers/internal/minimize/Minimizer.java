package org.sgal.solvers.internal.minimize;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.IterationListener;
import org.sgal.solvers.Phase;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.linearize.Retraction;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.rank.NormalEquations;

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

    private final NormalEquations equations;
    private final Objective objective;
    private final Settings settings;
    private final Stopwatch stopwatch;
    private final ReusePolicy policy;
    private final StepFinder finder;
    private final Restraint restraint;
    private final List<Iteration> history = new ArrayList<>();
    private final double[] step;
    private Point current;
    private Point trial;
    private double roundingCost;

    private static final class Point {
        final double[] state;
        final double[] gradient;
        double cost;

        Point(double[] state, int unknowns) {
            this.state = state;
            gradient = new double[unknowns];
        }
    }

    public static Outcome minimize(NormalEquations equations, double[] start, Settings settings, Stopwatch stopwatch) {
        Minimizer minimizer = new Minimizer(equations, start, settings, stopwatch);
        Status status = minimizer.descend();
        return new Outcome(minimizer.current.state, minimizer.current.cost, status, minimizer.history);
    }

    private Minimizer(NormalEquations equations, double[] start, Settings settings, Stopwatch stopwatch) {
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
        while (status == null) {
            status = stepWithNewFactor();
        }
        return status;
    }

    /** Returns null to go on. */
    private @Nullable Status stepWithNewFactor() {
        if (history.size() >= settings.maxIterations()) {
            return Status.MAX_ITERATIONS;
        }
        double damping = restraint.damping();
        current.cost = equations.factor(current.state, current.gradient, damping);
        if (Double.isNaN(current.cost)) {
            return Status.NOT_FINITE;
        }
        stopwatch.enter(Phase.STEP);
        roundingCost = Rounding.cost(objective, current.state, equations.diagonal());
        double predicted = finder.first(current.state, current.gradient, step);
        if (damping == 0 && predicted <= roundingCost) {
            return Status.CONVERGED;
        }
        restraint.notePrediction(predicted);
        for (boolean factored = true; ; factored = false) {
            double gain = tryStep(factored, true);
            if (!proceeds()) {
                return Status.CANCELLED;
            }
            if (damping == 0 && factored && predicted <= negligible() && !(gain > negligible())) {
                return Status.CONVERGED;
            }
            if (gain > 0) {
                boolean restrained = restraint.isActive();
                double ratio = gain / predicted;
                restraint.succeed(ratio);
                if (!restrained && ratio > 0.25 && gain > negligible() && !equations.isSingular()) {
                    return stepWithOldFactor(predicted);
                }
                // A small gain ends the solve unless the restraint, and not the cost's shape, kept it small.
                return gain <= negligible() && ratio > 0.1 && (!restrained || ratio < 0.9) ? Status.CONVERGED : null;
            }
            if (predicted <= 1e-3 * negligible() || !restraint.fail()) {
                return restraint.firstPrediction() <= STALL_MARGIN * negligible()
                        ? Status.CONVERGED
                        : Status.NO_PROGRESS;
            }
            if (!restraint.shortens() || history.size() >= settings.maxIterations()) {
                return null;
            }
            predicted *= Restraint.SHORTENING;
            for (int k = 0; k < step.length; k++) {
                step[k] *= Restraint.SHORTENING;
            }
        }
    }

    private @Nullable Status stepWithOldFactor(double lastPredicted) {
        double previous = lastPredicted;
        for (boolean fresh = true; history.size() < settings.maxIterations(); fresh = false) {
            stopwatch.enter(Phase.STEP);
            double predicted = finder.next(current.state, current.gradient, step);
            if (predicted <= roundingCost) {
                return predicted >= 0 ? Status.CONVERGED : null;
            }
            double remaining = REUSE_MARGIN * negligible() / predicted;
            boolean last = remaining >= 1;
            if (!last && (predicted > 2 * current.cost || !policy.reuses(predicted / previous, fresh, remaining))) {
                return null;
            }
            double gain = tryStep(false, !last);
            if (!proceeds()) {
                return Status.CANCELLED;
            }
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

    /** Takes the step if it lowers the cost, and returns by how much it does. */
    private double tryStep(boolean factored, boolean withGradient) {
        stopwatch.enter(Phase.STEP);
        boolean finite = Retraction.apply(objective, current.state, step, trial.state);
        stopwatch.enter(Phase.LINEARIZATION);
        if (!finite) {
            trial.cost = Double.NaN;
        } else {
            trial.cost =
                    withGradient ? objective.linearize(trial.state, trial.gradient, null) : objective.cost(trial.state);
        }
        double gain = current.cost - trial.cost;
        if (gain > 0) {
            Point left = current;
            current = trial;
            trial = left;
        }
        history.add(new Iteration(
                history.size() + 1, current.cost, restraint.damping(), gain > 0, factored, stopwatch.elapsed()));
        return gain;
    }

    private boolean proceeds() {
        IterationListener listener = settings.listener();
        return (listener == null || listener.proceed(history.get(history.size() - 1)))
                && !Thread.currentThread().isInterrupted();
    }

    /** The gain that is too small to matter. */
    private double negligible() {
        return Math.max(settings.tolerance(), LEAST_TOLERANCE) * current.cost + 100 * roundingCost;
    }
}
