package org.sgal.solvers.internal.initialize;

import static org.sgal.lie.internal.Frames.QUATERNION;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.IterationListener;
import org.sgal.solvers.Phase;
import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.initialize.Intersection.Side;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.minimize.Minimizer;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.problem.Problem;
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

    /** A chi2 that is this many of its standard deviations above its mean may be that of a local minimum. */
    private static final double DOUBTFUL_SIGMAS = 3;

    private final NormalEquations equations;
    private final MinimizerOptions settings;
    private final Stopwatch stopwatch;
    private final Links links;
    private final Sightings sightings;
    private final double[] given;
    private final double[] linearStart;
    private int updates;
    private boolean cancelled;

    private MultiStart(NormalEquations equations, double[] given, MinimizerOptions settings, Stopwatch stopwatch) {
        stopwatch.enter(Phase.INITIALIZATION);
        this.equations = equations;
        this.given = given;
        this.settings = settings;
        this.stopwatch = stopwatch;
        links = new Links(equations.objective().problem());
        sightings = new Sightings(equations.objective().problem(), links);
        linearStart = linear(links, sightings, equations.objective(), given);
    }

    /** Takes few solves, and so suits a caller that solves again and again from its last result. */
    public static MinimizerResult solveAgain(
            NormalEquations equations,
            double[] given,
            double givenCost,
            MinimizerOptions settings,
            Stopwatch stopwatch) {
        MultiStart starts = new MultiStart(equations, given, settings, stopwatch);
        MinimizerResult best = starts.fromLinearAndGiven(givenCost);
        // Factors that are gone by now may have thrown a point to where only its stored value brings it back.
        return starts.isDoubtful(best) && starts.sightings.leaveADepthOpen()
                ? starts.challenge(best, starts.links.variables.givenState())
                : best;
    }

    /** The same, and then by {@link Growth} and from new places of the points, if the fit is poor. */
    public static MinimizerResult solve(
            NormalEquations equations,
            double[] given,
            double givenCost,
            MinimizerOptions settings,
            Stopwatch stopwatch) {
        MultiStart starts = new MultiStart(equations, given, settings, stopwatch);
        MinimizerResult best = starts.fromLinearAndGiven(givenCost);
        // Who allows few iterations wants a quick answer, and a high chi2 then says nothing.
        boolean cutShort = best.status() == Status.MAX_ITERATIONS
                && settings.maxIterations() < SolverOptions.defaults().maxIterations();
        if (!cutShort && starts.isDoubtful(best)) {
            best = starts.fromGrowth(best);
            best = starts.fromNewPlaces(best);
        }
        return best;
    }

    private MinimizerResult fromLinearAndGiven(double givenCost) {
        double[] linear = linearStart;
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
                && !isDoubtful(first)
                && (areNear(links.variables, first.state(), other)
                        || (linearFirst && givenCost > GOOD_COST * first.cost() && !isTwisted(links, first.state())));
        if (settled || first.status() == Status.CANCELLED) {
            return first.after(stages);
        }
        MinimizerResult second = Minimizer.minimize(equations, other, settings, stopwatch);
        MinimizerResult best = (linearFirst ? better(second, first) : better(first, second)).after(stages);
        return second.status() == Status.CANCELLED ? asCancelled(best) : best;
    }

    private MinimizerResult fromGrowth(MinimizerResult best) {
        Problem problem = equations.objective().problem();
        if (!Growth.applies(problem, sightings)) {
            return best;
        }
        stopwatch.enter(Phase.INITIALIZATION);
        // Where no factor states the motion, the given values are all that tells it.
        double[] start = links.includeOdometry() ? linearStart : given;
        return Growth.run(problem, sightings, start, () -> proceeds(best))
                .map(grown -> challenge(best, grown))
                .orElseGet(() -> cancelled ? asCancelled(best) : best);
    }

    /**
     * A point may have settled at its mirror image, which solved frames reveal. But several can bend a flat path to suit
     * them, so they are also tried all above it and all below.
     */
    private MinimizerResult fromNewPlaces(MinimizerResult first) {
        MinimizerResult best = first;
        double[] last = {};
        for (Side side : List.of(Side.BEST, Side.ABOVE, Side.BELOW, Side.BEST)) {
            if (!sightings.points().isEmpty() && isDoubtful(best)) {
                stopwatch.enter(Phase.INITIALIZATION);
                double[] state = best.state().clone();
                sightings.placeAll(state, false, side);
                best = Arrays.equals(state, last) ? best : challenge(best, state);
                last = state;
            }
        }
        return best;
    }

    private MinimizerResult challenge(MinimizerResult best, double[] start) {
        MinimizerResult other = Minimizer.minimize(equations, start, settings, stopwatch);
        return other.status() == Status.CANCELLED ? asCancelled(better(best, other)) : better(best, other);
    }

    private static MinimizerResult asCancelled(MinimizerResult result) {
        return new MinimizerResult(result.state(), result.cost(), Status.CANCELLED, result.history());
    }

    /** The listener hears of each update of a growing graph as of a step that has not lowered chi2. */
    private boolean proceeds(MinimizerResult best) {
        IterationListener listener = settings.listener();
        Iteration update =
                new Iteration(best.history().size() + ++updates, best.cost(), 0, false, true, stopwatch.elapsed());
        cancelled = (listener != null && !listener.proceed(update))
                || Thread.currentThread().isInterrupted();
        return !cancelled;
    }

    /** Whether another start may end lower. Chordal relaxation has used all that a pose graph says. */
    private boolean isDoubtful(MinimizerResult result) {
        if (links.arePoseGraph() || result.status() == Status.CANCELLED) {
            return false;
        }
        double freedom = freedom(equations.objective());
        return result.cost() > freedom + DOUBTFUL_SIGMAS * Math.sqrt(2 * freedom);
    }

    /** The start that the measurements give. What they do not reach stays as given. */
    private static double[] linear(Links links, Sightings sightings, Objective objective, double[] given) {
        if (links.count == 0 && links.fixes.isEmpty() && sightings.points().isEmpty()) {
            return given;
        }
        double[] state = given.clone();
        new ChordalRotations(links, objective.layout(), state).solve(objective);
        for (LinearField field : LinearField.values()) {
            field.solve(links, objective, state);
        }
        if (!isFinite(state)) {
            return given;
        }
        links.variables.restoreHeld(state);
        List<Fix> fixes = new ArrayList<>(links.fixes);
        fixes.addAll(sightings.resect(state));
        // A start that already fits has nothing to gain, and keeps its free directions exactly.
        if ((links.arePartial() || !fixes.isEmpty()) && !(objective.cost(state) <= freedom(objective))) {
            JointRelaxation.solve(links, fixes, objective, state);
        }
        sightings.placeAll(state, true, Side.BEST);
        return state;
    }

    private static double freedom(Objective objective) {
        return (double) Math.max(1, objective.problem().degreesOfFreedom());
    }

    private static boolean isFinite(double[] state) {
        for (double value : state) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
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
            if (variables.isFrame(v) && Links.halfAngleCosine(a, at, b, at) < NEAR_COSINE) {
                return false;
            }
        }
        return true;
    }

    private static boolean isTwisted(Links links, double[] state) {
        return links.shareMissedBy(TWISTED_ANGLE, state) > 0;
    }
}
