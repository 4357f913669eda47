package org.sgal.solvers.internal.minimize;

import java.util.ArrayList;
import java.util.List;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Minimizes the cost from one initial guess. That is one {@link Descent}, unless a fit of parameters ends on a plateau
 * or with a singular Jacobian.
 */
public final class Minimizer {
    /** The first radius of the trust region in each attempt, relative to the size of the initial guess. */
    private static final double[] FIRST_RADII = {1, 0.1, 0.01};

    private final NormalEquations equations;
    private final Variables variables;
    private final MinimizerOptions options;
    private final Stopwatch stopwatch;
    private final List<Iteration> history = new ArrayList<>();

    private Minimizer(NormalEquations equations, MinimizerOptions options, Stopwatch stopwatch) {
        this.equations = equations;
        this.options = options;
        this.stopwatch = stopwatch;
        variables = equations.objective().problem().variables();
    }

    public static MinimizerResult minimize(
            NormalEquations equations, double[] start, MinimizerOptions options, Stopwatch stopwatch) {
        return new Minimizer(equations, options, stopwatch).run(start);
    }

    private MinimizerResult run(double[] start) {
        if (!options.damps() || !areParameters(variables)) {
            return descend(start, Double.POSITIVE_INFINITY);
        }
        MinimizerResult best = fit(start, FIRST_RADII[0]);
        // Steps that are too long lead onto a plateau.
        for (int k = 1; k < FIRST_RADII.length && best.plateau() >= 0; k++) {
            MinimizerResult other = fit(start, FIRST_RADII[k]);
            best = other.cost() < best.cost() ? other : kept(best, other);
        }
        return best;
    }

    /**
     * A direction that the normal equations cannot resolve is held, and may be the floor of a narrow valley. So a small
     * problem goes on without the hold. If the cost falls and the Jacobian stays singular, the valley has no end in reach.
     */
    private MinimizerResult fit(double[] start, double firstRadius) {
        MinimizerResult held = descend(start, firstRadius);
        if (held.status() != Status.CONVERGED || !equations.isSingular() || !Descent.isSmall(equations)) {
            return held;
        }
        // At a multiple root the Jacobian is singular, and the errors vanish to half of their digits only.
        double exact = Tolerances.EPSILON * Math.min(1, equations.objective().cost(start));
        if (held.cost() <= exact) {
            return held;
        }
        int singular = variables.indexOf(equations.unobservable().getFirst().variable());
        equations.holdNullSpace(false);
        MinimizerResult free = descend(held.state(), firstRadius);
        equations.holdNullSpace(true);
        if (!(free.cost() < (1 - Tolerances.HALF_PRECISION) * held.cost())) {
            return kept(held, free);
        }
        boolean stopped = free.status() == Status.CONVERGED || free.status() == Status.NO_PROGRESS;
        return stopped && free.cost() > exact && equations.examine(free.state()) && equations.isSingular()
                ? new MinimizerResult(free.state(), free.cost(), Status.NO_PROGRESS, history, singular)
                : free;
    }

    private MinimizerResult descend(double[] start, double firstRadius) {
        return new Descent(equations, start, options, firstRadius, history, stopwatch).run();
    }

    /** The result of an earlier attempt, after a later one did no better. */
    private MinimizerResult kept(MinimizerResult earlier, MinimizerResult later) {
        return later.status() == Status.CANCELLED
                ? new MinimizerResult(earlier.state(), earlier.cost(), Status.CANCELLED, history)
                : new MinimizerResult(earlier.state(), earlier.cost(), earlier.status(), history, earlier.plateau());
    }

    /** Whether no unknown belongs to an element of SGal(3) or to a variable in the world, whose origin is arbitrary. */
    static boolean areParameters(Variables variables) {
        for (int v = 0; v < variables.count(); v++) {
            if (variables.size(v) > 0
                    && (variables.isFrame(v) || variables.role(v).isInWorld())) {
                return false;
            }
        }
        return true;
    }
}
