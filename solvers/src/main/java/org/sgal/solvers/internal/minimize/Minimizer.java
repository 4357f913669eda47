package org.sgal.solvers.internal.minimize;

import org.jspecify.annotations.Nullable;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.problem.Stopwatch;

/**
 * Minimizes the cost from one start. Each round factors the normal equations and tries their step. {@link StoppingRule}
 * says when to stop, {@link StepPolicy} what follows a rejected step, and {@link FactorReuse} how far to go on without
 * a new factorization.
 */
public final class Minimizer {
    private final Iterates iterates;
    private final StoppingRule stopping;
    private final StepPolicy policy;
    private final FactorReuse reuse;

    private Minimizer(NormalEquations equations, double[] start, MinimizerOptions options, Stopwatch stopwatch) {
        ReusePolicy costs = new ReusePolicy(equations.objective());
        iterates = new Iterates(equations, start, costs.secants(), options, stopwatch);
        stopping = new StoppingRule(equations, iterates, options.tolerance());
        policy = new StepPolicy(iterates, stopping, options.damps());
        reuse = new FactorReuse(equations, iterates, stopping, costs);
    }

    public static MinimizerResult minimize(
            NormalEquations equations, double[] start, MinimizerOptions options, Stopwatch stopwatch) {
        Minimizer minimizer = new Minimizer(equations, start, options, stopwatch);
        Status status = null;
        while (status == null) {
            status = minimizer.iterates.mayStep() ? minimizer.round() : Status.MAX_ITERATIONS;
        }
        status = status == Status.CONVERGED ? minimizer.confirm() : status;
        minimizer.stopping.restoreObjective();
        return minimizer.iterates.result(status);
    }

    /** At the edge of a residual's domain the steps shrink to nothing too. An undamped model tells that from a minimum. */
    private Status confirm() {
        boolean blocked = iterates.gainSinceBlocked() <= stopping.negligible();
        return blocked && iterates.factor(0) ? stopping.stalled(iterates.solve()) : Status.CONVERGED;
    }

    /** One factorization and the steps that use it. Returns null to go on. */
    private @Nullable Status round() {
        boolean damped = policy.damping() > 0;
        if (!iterates.factor(policy.damping())) {
            return Status.NOT_FINITE;
        }
        stopping.estimateRounding();
        double predicted = iterates.solve();
        if (!damped && stopping.isStationary(predicted)) {
            return Status.CONVERGED;
        }
        double gain =
                predicted > stopping.negligible() ? iterates.tryFullStepAhead() : iterates.tryFullStep(true, true);
        if ((!damped || policy.staysSlightlyDamped()) && stopping.isConverged(predicted, gain)) {
            return Status.CONVERGED;
        }
        if (!(gain > 0)) {
            return policy.recover(predicted, gain);
        }
        policy.accept(gain / predicted);
        if (damped) {
            return stopping.isConvergedAfterShortStep(predicted, gain) ? Status.CONVERGED : null;
        }
        return reuse.descend(predicted, gain) ? Status.CONVERGED : null;
    }
}
