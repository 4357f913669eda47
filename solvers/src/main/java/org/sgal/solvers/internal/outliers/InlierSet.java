package org.sgal.solvers.internal.outliers;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.internal.dense.Whitening;
import org.sgal.solvers.Phase;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.gauge.Anchors;
import org.sgal.solvers.internal.initialize.MultiStart;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.minimize.Minimizer;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;

/** The factors that are inliers so far, and their solution: the map. Other factors cause no fill-in. */
final class InlierSet {
    // The tests need only a rough solution.
    private static final int ITERATIONS = 50;
    private static final double TOLERANCE = 1e-4;

    private final Problem whole;
    private final boolean[] trusted;
    private final boolean[] inliers;
    private final DMatrixRMaj[] roots;
    private final HypothesisTest test;
    private final MinimizerOptions settings;
    private final Workers workers;
    private final Stopwatch stopwatch;
    private double[] state;
    private Status status = Status.CONVERGED;

    // Computed on demand, and dropped when the inliers or the state change.
    private @Nullable NormalEquations equations;
    private @Nullable PosteriorSamples samples;

    /** A state of the search to return to. */
    @SuppressWarnings("ArrayRecordComponent")
    record Snapshot(
            boolean[] inliers, double[] state, @Nullable PosteriorSamples samples) {}

    /** Begins with the trusted factors. The test is told of each new map. */
    InlierSet(
            Problem whole,
            boolean[] trusted,
            HypothesisTest test,
            MinimizerOptions settings,
            Workers workers,
            Stopwatch stopwatch) {
        this.whole = whole;
        this.trusted = trusted;
        this.test = test;
        this.settings = settings;
        this.workers = workers;
        this.stopwatch = stopwatch;
        inliers = trusted.clone();
        state = whole.variables().givenState();
        roots = new DMatrixRMaj[inliers.length];
        Arrays.setAll(roots, f -> squareRoot(whole.factor(f).noise()));
    }

    Problem whole() {
        return whole;
    }

    double[] state() {
        return state;
    }

    /** How the last solve ended. */
    Status status() {
        return status;
    }

    /** False once a solve was cancelled or met a cost that is not finite. */
    boolean canContinue() {
        return status != Status.CANCELLED && status != Status.NOT_FINITE;
    }

    boolean contains(int f) {
        return inliers[f];
    }

    boolean containsUntrusted(int f) {
        return inliers[f] && !trusted[f];
    }

    void add(int f) {
        set(f, true);
    }

    void remove(int f) {
        set(f, false);
    }

    Snapshot snapshot() {
        return new Snapshot(inliers.clone(), state, samples);
    }

    /** Also recovers from a cost that was not finite, which the discarded factors caused. */
    void restore(Snapshot snapshot) {
        System.arraycopy(snapshot.inliers, 0, inliers, 0, inliers.length);
        state = snapshot.state;
        samples = snapshot.samples;
        equations = null;
        status = status == Status.CANCELLED ? status : Status.CONVERGED;
    }

    /** The cost function of the inliers. */
    Objective objective() {
        return equations().objective();
    }

    /** Solves from the present map and from a linear initial guess, in case outliers led to a local minimum. Then updates the test's model of outliers. */
    void solve() {
        double cost = objective().cost(state);
        accept(MultiStart.solveAgain(equations(), state, cost, settings.rough(ITERATIONS, TOLERANCE), stopwatch));
        if (canContinue()) {
            test.simulateOutliers(state);
        }
    }

    /** Solves as a plain solve would, with the costly initial guesses that landmarks and positions may need. */
    void solveFromAllGuesses() {
        accept(MultiStart.solve(equations(), state, objective().cost(state), settings, stopwatch));
    }

    /** The inliers' equations under other losses. */
    NormalEquations withLosses(Loss[] losses) {
        Objective robust = new Objective(objective().problem().withLosses(losses), workers);
        robust.useLayout(objective().layout());
        return new NormalEquations(robust, stopwatch);
    }

    /** Moves the map by some iterations on other equations. */
    void iterate(NormalEquations other, int iterations) {
        accept(Minimizer.minimize(other, state, settings.rough(iterations, TOLERANCE), stopwatch));
    }

    /** Solves other equations from the user's values, and takes the result as the map if its cost there is lower. */
    void tryGivenValues(NormalEquations other) {
        double cost = other.objective().cost(state);
        double[] given = whole.variables().givenState();
        MinimizerResult result = Minimizer.minimize(other, given, settings.rough(ITERATIONS, TOLERANCE), stopwatch);
        if (result.cost() < cost || result.status() == Status.CANCELLED) {
            accept(result);
        }
    }

    /** The uncertainty of the map. */
    PosteriorSamples samples() {
        if (samples == null) {
            equations().examine(state);
            stopwatch.enter(Phase.INITIALIZATION);
            samples = new PosteriorSamples(whole, roots, equations(), state);
        }
        return samples;
    }

    private void set(int f, boolean inlier) {
        inliers[f] = inlier;
        equations = null;
        samples = null;
    }

    private void accept(MinimizerResult result) {
        state = result.state();
        status = result.status();
        samples = null;
    }

    private NormalEquations equations() {
        if (equations == null) {
            stopwatch.enter(Phase.SETUP);
            Problem anchored = new Anchors(whole.subset(inliers)).anchored();
            equations = new NormalEquations(new Objective(anchored, workers), stopwatch);
        }
        return equations;
    }

    /** Rows of zeros make it square where the information is only semidefinite. */
    private static DMatrixRMaj squareRoot(Noise noise) {
        int size = noise.dimension();
        double[] rows =
                Whitening.root(noise).stream().flatMapToDouble(Arrays::stream).toArray();
        return DMatrixRMaj.wrap(size, size, Arrays.copyOf(rows, size * size));
    }
}
