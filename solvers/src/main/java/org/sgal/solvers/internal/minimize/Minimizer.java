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
    private boolean wasSingular;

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
        if (!areParameters(variables)) {
            return descent(start, Double.POSITIVE_INFINITY).run();
        }
        MinimizerResult result = fitWithRestarts(start);
        for (int k = 0; k < equations.diagonal().length && wasSingular && result.isFinal(); k++) {
            // The second term keeps the search from following the rounding errors of an exact fit.
            double scale = result.cost() + Math.min(1, equations.objective().cost(start));
            double negligible = Math.max(options.tolerance(), Tolerances.SIGNIFICANT) * scale;
            if (result.cost() <= negligible || !equations.examine(result.state())) {
                break;
            }
            NullSpaceSearch search = new NullSpaceSearch(equations, result, negligible);
            double[] lower = search.lowerState();
            if (lower == null) {
                // A good fit may be flat too, as under a bound that is inactive.
                return search.plateau() >= 0
                                && result.isFarAboveNoise(
                                        equations.objective().problem().degreesOfFreedom())
                        ? result.onPlateau(search.plateau())
                        : result;
            }
            result = fitWithRestarts(lower);
        }
        return result;
    }

    /** Steps that are too long lead onto a plateau, so a fit that ends on one is repeated with a smaller trust region. */
    private MinimizerResult fitWithRestarts(double[] start) {
        MinimizerResult best = fit(start, options.damps() ? FIRST_RADII[0] : Double.POSITIVE_INFINITY);
        for (int k = 1; options.damps() && k < FIRST_RADII.length && best.plateau() >= 0; k++) {
            MinimizerResult other = fit(start, FIRST_RADII[k]);
            best = other.cost() < best.cost() ? other : kept(best, other);
        }
        return best;
    }

    /**
     * A direction that the normal equations cannot resolve is held, and may be the floor of a narrow valley. So a small
     * problem goes on without the hold. If the cost falls, the Jacobian stays singular and no minimum lies along the
     * way, the valley has no end in reach.
     */
    private MinimizerResult fit(double[] start, double firstRadius) {
        MinimizerResult held = descent(start, firstRadius).run();
        boolean singular = equations.isSingular();
        wasSingular |= singular;
        if (!options.damps() || held.status() != Status.CONVERGED || !singular || !Descent.isSmall(equations)) {
            return held;
        }
        // At a multiple root the Jacobian is singular, and the errors vanish to half of their digits only.
        double exact = Tolerances.EPSILON * Math.min(1, equations.objective().cost(start));
        if (held.cost() <= exact) {
            return held;
        }
        if (history.size() >= options.maxIterations()) {
            return held.withStatus(Status.MAX_ITERATIONS);
        }
        int variable = variables.indexOf(equations.unobservable().getFirst().variable());
        equations.holdNullSpace(false);
        Descent descent = descent(held.state(), firstRadius);
        MinimizerResult free = descent.run();
        equations.holdNullSpace(true);
        if (!(free.cost() < (1 - Tolerances.HALF_PRECISION) * held.cost())) {
            return kept(held, free);
        }
        boolean endless = free.isFinal() && free.cost() > exact && !descent.endsAtVertex(held.cost());
        return endless && equations.examine(free.state()) && equations.isSingular() ? free.onPlateau(variable) : free;
    }

    private Descent descent(double[] start, double firstRadius) {
        return new Descent(equations, start, options, firstRadius, history, stopwatch);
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
