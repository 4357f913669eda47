package org.sgal.solvers.internal.initialize;

import static org.sgal.lie.internal.Frames.QUATERNION;

import java.util.Arrays;
import java.util.List;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.IterationListener;
import org.sgal.solvers.Phase;
import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.initialize.Intersection.Side;
import org.sgal.solvers.internal.minimize.Minimizer;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.problem.Variables;

/** Decides which initial guesses get a solve, and keeps the result with the lowest cost. */
public final class MultiStart {
    /** Given values within this factor of the solution's cost are good enough to get their own solve. */
    private static final double GOOD_COST_RATIO = 100;

    /** A later result replaces an earlier one only below this fraction of its cost. */
    private static final double CLEARLY_LOWER = 1 - 1e-5;

    private final NormalEquations equations;
    private final MinimizerOptions settings;
    private final Stopwatch stopwatch;
    private final Problem problem;
    private final Edges edges;
    private final PointObservations observations;
    private final double[] given;
    private final double[] linear;
    private int updates;
    private boolean cancelled;

    private MultiStart(NormalEquations equations, double[] given, MinimizerOptions settings, Stopwatch stopwatch) {
        stopwatch.enter(Phase.INITIALIZATION);
        this.equations = equations;
        this.given = given;
        this.settings = settings;
        this.stopwatch = stopwatch;
        problem = equations.objective().problem();
        edges = new Edges(problem);
        observations = new PointObservations(problem, edges);
        linear = LinearGuess.of(edges, observations, equations.objective(), given);
    }

    /** The state from which {@link #solve} minimizes first: the computed guess, unless the given one costs no more. */
    public static double[] initialGuess(
            NormalEquations equations, double[] given, MinimizerOptions settings, Stopwatch stopwatch) {
        double givenCost = equations.objective().cost(given);
        MinimizerResult computed = new MultiStart(equations, given, settings, stopwatch).computedGuess();
        return givenCost <= computed.cost() ? given : computed.state();
    }

    /** Tries the computed and the given guess, and then the costly ones while the fit is poor. */
    public static MinimizerResult solve(
            NormalEquations equations,
            double[] given,
            double givenCost,
            MinimizerOptions settings,
            Stopwatch stopwatch) {
        MultiStart guesses = new MultiStart(equations, given, settings, stopwatch);
        MinimizerResult best = guesses.fromComputedAndGiven(givenCost);
        // A low iteration limit asks for a quick answer, and explains a high chi2.
        boolean stoppedEarly = best.status() == Status.MAX_ITERATIONS
                && settings.maxIterations() < SolverOptions.defaults().maxIterations();
        return stoppedEarly || !guesses.fitsPoorly(best)
                ? best
                : guesses.fromMirrorImages(guesses.fromIncrementalGuess(best));
    }

    /** Omits the costly guesses, for a caller that changes the factors and solves again from its last result. */
    public static MinimizerResult solveAgain(
            NormalEquations equations, double[] last, double lastCost, MinimizerOptions settings, Stopwatch stopwatch) {
        MultiStart guesses = new MultiStart(equations, last, settings, stopwatch);
        MinimizerResult best = guesses.fromComputedAndGiven(lastCost);
        // A removed factor may have moved a point far along its ray, and only the user's value restores its depth.
        return guesses.fitsPoorly(best) && guesses.observations.hasPointWithoutDepth()
                ? guesses.alsoFrom(guesses.problem.variables().givenState(), best)
                : best;
    }

    /** The linear guess, after continuation where that is needed. */
    private MinimizerResult computedGuess() {
        double cost = equations.objective().cost(linear);
        return !Arrays.equals(linear, given) && Continuation.isNeeded(edges, equations.objective(), linear, cost)
                ? Continuation.run(equations, linear, cost, settings, stopwatch)
                : new MinimizerResult(linear, cost, Status.EVALUATED, List.of());
    }

    /** Solves from the one with the lower cost, and from the other too if that may reach another minimum. */
    private MinimizerResult fromComputedAndGiven(double givenCost) {
        if (Arrays.equals(linear, given)) {
            return minimize(given);
        }
        MinimizerResult computed = computedGuess();
        boolean givenFirst = givenCost <= computed.cost();
        if (computed.status() == Status.CANCELLED) {
            return givenFirst ? new MinimizerResult(given, givenCost, Status.CANCELLED, computed.history()) : computed;
        }
        MinimizerResult first = minimize(givenFirst ? given : computed.state());
        double[] other = givenFirst ? computed.state() : given;
        stopwatch.enter(Phase.INITIALIZATION);
        // Robust losses and factors that the linear guess ignores may favour the other guess.
        boolean reliable = first.status() == Status.CONVERGED && edges.areWholeProblem() && !fitsPoorly(first);
        boolean givenIsFarWorse = !givenFirst && givenCost > GOOD_COST_RATIO * first.cost();
        if (first.status() == Status.CANCELLED
                || (reliable
                        && (haveSameWinding(first.state(), other)
                                || (givenIsFarWorse && !hasLargeRotationError(first))))) {
            return first.after(computed.history());
        }
        MinimizerResult second = minimize(other);
        MinimizerResult best = (givenFirst ? better(first, second) : better(second, first)).after(computed.history());
        return second.status() == Status.CANCELLED ? asCancelled(best) : best;
    }

    private MinimizerResult fromIncrementalGuess(MinimizerResult best) {
        if (!IncrementalGuess.applies(problem, observations)) {
            return best;
        }
        stopwatch.enter(Phase.INITIALIZATION);
        // Without odometry, only the given values tell the motion.
        return IncrementalGuess.of(
                        problem, observations, edges.includeOdometry() ? linear : given, () -> proceeds(best))
                .map(guess -> alsoFrom(guess, best))
                .orElseGet(() -> cancelled ? asCancelled(best) : best);
    }

    /**
     * Locates the points again from the solved poses, which exposes a point at its mirror image. Several such points can
     * bend a flat trajectory until they fit, so all are also tried above it, and all below it.
     */
    private MinimizerResult fromMirrorImages(MinimizerResult first) {
        MinimizerResult best = first;
        double[] last = {};
        for (Side side : List.of(Side.BEST, Side.ABOVE, Side.BELOW, Side.BEST)) {
            if (!observations.points().isEmpty() && fitsPoorly(best)) {
                stopwatch.enter(Phase.INITIALIZATION);
                double[] guess = best.state().clone();
                observations.locateAll(guess, false, side);
                best = Arrays.equals(guess, last) ? best : alsoFrom(guess, best);
                last = guess;
            }
        }
        return best;
    }

    private MinimizerResult alsoFrom(double[] guess, MinimizerResult best) {
        MinimizerResult other = minimize(guess);
        return other.status() == Status.CANCELLED ? asCancelled(better(best, other)) : better(best, other);
    }

    private MinimizerResult minimize(double[] guess) {
        return Minimizer.minimize(equations, guess, settings, stopwatch);
    }

    /** Reports an update of the incremental guess to the listener, as a rejected step, so that it can cancel. */
    private boolean proceeds(MinimizerResult best) {
        IterationListener listener = settings.listener();
        Iteration update =
                new Iteration(best.history().size() + ++updates, best.cost(), 0, false, true, stopwatch.elapsed());
        cancelled = (listener != null && !listener.proceed(update))
                || Thread.currentThread().isInterrupted();
        return !cancelled;
    }

    /**
     * Whether chi2 is over three standard deviations above its mean. A pose graph never counts, since the other guesses
     * use nothing that its linear guess does not.
     */
    private boolean fitsPoorly(MinimizerResult result) {
        if (edges.arePoseGraph() || result.status() == Status.CANCELLED) {
            return false;
        }
        double mean = LinearGuess.expectedChi2(equations.objective());
        return result.cost() > mean + 3 * Math.sqrt(2 * mean);
    }

    /** States whose rotations all agree lead to the same minimum, because no loop winds differently in them. */
    private boolean haveSameWinding(double[] a, double[] b) {
        Variables variables = problem.variables();
        double cosine = Math.cos(Edges.WINDING_ANGLE / 2);
        for (int v = 0; v < variables.count(); v++) {
            int at = variables.at(v) + QUATERNION;
            if (variables.isFrame(v) && Edges.halfAngleCosine(a, at, b, at) < cosine) {
                return false;
            }
        }
        return true;
    }

    /** A large rotation error that remains in a solution suggests a local minimum. */
    private boolean hasLargeRotationError(MinimizerResult result) {
        return edges.fractionMissedBy(2 * Edges.WINDING_ANGLE, result.state()) > 0;
    }

    /** A tie goes to the preferred result, which keeps the user's values in unobservable directions, if it converged. */
    private static MinimizerResult better(MinimizerResult preferred, MinimizerResult other) {
        boolean onlyOtherConverged = other.status() == Status.CONVERGED && preferred.status() != Status.CONVERGED;
        double bar = onlyOtherConverged ? preferred.cost() / CLEARLY_LOWER : CLEARLY_LOWER * preferred.cost() - 1e-12;
        return other.cost() < bar || (Double.isNaN(bar) && !Double.isNaN(other.cost())) ? other : preferred;
    }

    private static MinimizerResult asCancelled(MinimizerResult result) {
        return new MinimizerResult(result.state(), result.cost(), Status.CANCELLED, result.history());
    }
}
