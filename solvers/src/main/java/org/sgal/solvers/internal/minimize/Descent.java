package org.sgal.solvers.internal.minimize;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.problem.Stopwatch;

/**
 * One run of Gauss–Newton or Levenberg–Marquardt. Each round factors the normal equations and tries their step. {@link
 * TrustRegion} chooses the damping, {@link StoppingRule} decides when to stop, and {@link FactorReuse} takes further
 * steps without a new factorization.
 */
final class Descent {
    /** Up to this many unknowns, a factorization costs no more than evaluating the residuals. */
    static final int SMALL = 50;

    /** How often a large problem halves a rejected step, and how many poor second steps it allows. */
    private static final int RETRIES = 2;

    private final NormalEquations equations;
    private final Iterates iterates;
    private final TrustRegion region;
    private final StoppingRule stopping;
    private final FactorReuse reuse;

    private final boolean damps;
    private final boolean small;

    private int poorSecondSteps;
    private boolean hasStepped;
    private double costAtReset = Double.POSITIVE_INFINITY;

    /** Appends its iterations to a history, and ends when that has reached the limit. */
    Descent(
            NormalEquations equations,
            double[] start,
            MinimizerOptions options,
            double firstRadius,
            List<Iteration> history,
            Stopwatch stopwatch) {
        this.equations = equations;
        damps = options.damps();
        small = isSmall(equations);
        ReusePolicy costs = new ReusePolicy(equations.objective());
        iterates = new Iterates(equations, start, costs.secants(), options, history, stopwatch);
        boolean bundle = damps && iterates.usesInverseDepth();
        region = new TrustRegion(equations, firstRadius, bundle);
        stopping = new StoppingRule(equations, iterates, options.tolerance(), small);
        reuse = new FactorReuse(equations, iterates, stopping, costs);
        poorSecondSteps = bundle ? RETRIES : 0;
    }

    static boolean isSmall(NormalEquations equations) {
        return equations.diagonal().length <= SMALL;
    }

    MinimizerResult run() {
        if (!iterates.mayStep()) {
            iterates.reevaluate();
        }
        Status status = null;
        while (status == null) {
            status = iterates.mayStep() ? round() : stopping.atIterationLimit();
        }
        // Steps also shrink to nothing at the boundary of a residual's domain, where the undamped model shows the
        // slope.
        if (status == Status.CONVERGED && stopping.isAtBoundary() && factorUndamped()) {
            status = stopping.isWithinNoise(iterates.predicted()) ? status : Status.NO_PROGRESS;
        }
        boolean stopped = status == Status.CONVERGED || status == Status.NO_PROGRESS;
        int flat = stopped && !stopping.isExact() ? Plateau.find(equations, iterates, stopping.negligible()) : -1;
        stopping.restoreObjective();
        return iterates.result(flat < 0 ? status : Status.NO_PROGRESS, flat);
    }

    /**
     * Whether the cost rises back to its initial value as far beyond the result as the start was before it. That is so
     * at the vertex of a parabola, however ill-conditioned the problem is.
     */
    boolean endsAtVertex(double initialCost) {
        double mismatch = iterates.costAlong(iterates.displacement(), 1) - initialCost;
        return Math.abs(mismatch) < TrustRegion.POOR_RATIO * (initialCost - iterates.cost());
    }

    /** One linearization and the steps that use it. Returns null to go on. */
    private @Nullable Status round() {
        if (!iterates.factor(region.damping(), region.scale())) {
            return Status.NOT_FINITE;
        }
        region.rescale();

        stopping.estimateRounding();
        if (stopping.isExact()) {
            return Status.CONVERGED;
        }
        iterates.solve();
        if (damps && !region.fit(iterates)) {
            return Status.NOT_FINITE;
        }

        boolean binding = region.isBinding();
        double predicted = iterates.predicted();
        // An initial guess near zero gives a first radius within which the cost cannot change.
        if (!hasStepped && predicted <= stopping.negligible() && region.widen()) {
            return null;
        }
        hasStepped = true;
        if (binding ? stopping.isTooShort(predicted) : predicted <= 0) {
            return binding ? stall() : Status.CONVERGED;
        }
        double decrease = iterates.tryStep(predicted > stopping.negligible());
        if (stopping.isConverged(predicted, decrease, binding)) {
            return Status.CONVERGED;
        }
        if (!(decrease > 0)) {
            return stopping.isStalled(predicted, decrease) ? stall() : recover(predicted, decrease);
        }
        boolean reusable = region.damping() == 0 && !small;
        adapt(decrease / predicted);
        return reusable && reuse.descend(predicted, decrease) ? Status.CONVERGED : null;
    }

    /** After a rejected step: tries a second step, then backtracks, and then shrinks the trust region. */
    private @Nullable Status recover(double predicted, double decrease) {
        // The watchdog technique (Chamberlain et al., 1982) accepts two steps that together lower the cost. In a narrow
        // curved valley a good step raises the cost, and the next one corrects it.
        if (Double.isFinite(decrease) && poorSecondSteps < RETRIES && iterates.mayStep()) {
            double together = iterates.trySecondStep(region);
            poorSecondSteps += (small && damps) || together > predicted / 2 ? 0 : 1;
            if (together > 0) {
                adapt(together / predicted);
                return null;
            }
        }
        // Backtracking needs no factorization, but a damped step has the better direction.
        int halvings = !damps ? Integer.MAX_VALUE : small ? 0 : RETRIES;
        double fraction = 1;
        for (int k = 0; k < halvings && iterates.mayStep(); k++) {
            fraction /= 2;
            double expected = predicted * fraction * (2 - fraction);
            if (stopping.isTooShort(expected) || fraction < Math.ulp(1.0)) {
                return stall();
            }
            double shortDecrease = iterates.tryHalvedStep();
            if (stopping.isStalled(expected, shortDecrease)) {
                return stall();
            }
            if (shortDecrease > 0) {
                if (!prefersUndamped()) {
                    region.shrink(fraction);
                }
                return stopping.isConverged(expected, shortDecrease, true) ? Status.CONVERGED : null;
            }
        }
        if (halvings == 0) {
            region.update(decrease / predicted);
        } else {
            region.shrink(fraction / 2);
        }
        return null;
    }

    /** Adapts the trust region after an accepted step. */
    private void adapt(double ratio) {
        if (damps && (ratio >= TrustRegion.POOR_RATIO || !prefersUndamped())) {
            region.update(ratio);
        }
    }

    /** Damping slows the soft modes of a large graph most, so it waits until undamped steps have failed repeatedly. */
    private boolean prefersUndamped() {
        return !damps || (!small && region.damping() == 0 && poorSecondSteps < RETRIES);
    }

    /** Decides what it means that even the shortest step fails. Returns null to go on with a new trust region. */
    private @Nullable Status stall() {
        if (!factorUndamped()) {
            return Status.NOT_FINITE;
        }
        if (stopping.isWithinNoise(iterates.predicted())
                || stopping.isStationary(equations.diagonal())
                || stopping.isResidualNoisy()) {
            return Status.CONVERGED;
        }
        if (stopping.isAtBoundary()) {
            return Status.NO_PROGRESS;
        }
        if (damps && costAtReset - iterates.cost() > stopping.negligible()) {
            costAtReset = iterates.cost();
            region.reset();
            return null;
        }
        return stopping.isStationary(iterates.largestDiagonal()) ? Status.CONVERGED : Status.NO_PROGRESS;
    }

    private boolean factorUndamped() {
        boolean finite = iterates.factor(0, region.scale());
        if (finite) {
            iterates.solve();
        }
        return finite;
    }
}
