package org.sgal.solvers.internal.outliers;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Loss;
import org.sgal.solvers.Phase;
import org.sgal.solvers.Status;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.gauge.Anchors;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.minimize.Minimizer;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.start.MultiStart;

/** The factors that are believed so far, and their solution. */
public final class Consensus {
    private static final int ITERATIONS = 50;
    private static final double TOLERANCE = 1e-4;
    private static final int ITERATIONS_PER_SCALE = 6;

    /** Each stage of graduated non-convexity narrows the loss by this factor in chi2. */
    private static final double NARROWING = 3;

    private final Problem whole;
    private final boolean[] trusted;
    private final boolean[] members;
    private final Chi2Gate gate;
    private final MinimizerOptions settings;
    private final Workers workers;
    private final Stopwatch stopwatch;
    private double[] state;
    private Status status = Status.CONVERGED;

    /** Those of the members, or null if they have changed since. */
    private @Nullable NormalEquations equations;

    /** Whether they were factored at the state. */
    private boolean factored;

    Consensus(
            Problem whole,
            boolean[] trusted,
            Chi2Gate gate,
            MinimizerOptions settings,
            Workers workers,
            Stopwatch stopwatch) {
        this.whole = whole;
        this.trusted = trusted;
        this.gate = gate;
        this.settings = settings;
        this.workers = workers;
        this.stopwatch = stopwatch;
        members = trusted.clone();
        state = whole.variables().givenState();
    }

    /** Whether each factor is believed. */
    public boolean[] members() {
        return members;
    }

    /** The number of factors that were not trusted. */
    public int questioned() {
        int count = 0;
        for (boolean sure : trusted) {
            count += sure ? 0 : 1;
        }
        return count;
    }

    public double[] state() {
        return state;
    }

    /** How the last solve ended. */
    public Status status() {
        return status;
    }

    /** Whether the search may go on. */
    public boolean isSound() {
        return status != Status.CANCELLED && status != Status.NOT_FINITE;
    }

    boolean contains(int f) {
        return members[f];
    }

    void add(int f) {
        members[f] = true;
        equations = null;
    }

    /** Believes all factors, as a search that was cut short has decided against none. */
    void addAll() {
        Arrays.fill(members, true);
        equations = null;
    }

    /** Solves with one more factor, and keeps it if the cost rises by less than its gate. Returns whether it did. */
    boolean tryOut(int f) {
        double[] before = state;
        double limit = equations().objective().cost(before) + gate(whole, f);
        add(f);
        solve();
        if (equations().objective().cost(state) < limit) {
            return true;
        }
        remove(f);
        state = before;
        // A factor that cannot be solved for is false, and no reason to give up the others.
        status = status == Status.CANCELLED ? status : Status.CONVERGED;
        return false;
    }

    /** Solves, and expels members until all that are not trusted fit. */
    void settle() {
        while (isSound()) {
            solve();
            Objective objective = equations().objective();
            gate.observeFit(objective.cost(state), objective.problem().degreesOfFreedom());
            double worst = worstExcess(objective);
            if (!isSound() || !(worst > 1 ? expelMisfits(graduate(objective, worst)) : expelBenders(objective))) {
                return;
            }
        }
    }

    /** The uncertainty of the variables of the factors that are not members. */
    Posterior posterior() {
        boolean[] wanted = new boolean[whole.variables().count()];
        for (int f = 0; f < members.length; f++) {
            for (int slot = 0; !members[f] && slot < whole.arity(f); slot++) {
                wanted[whole.variable(f, slot)] = true;
            }
        }
        return new Posterior(factored(), state, wanted);
    }

    private void solve() {
        double cost = equations().objective().cost(state);
        take(MultiStart.solve(equations(), state, cost, settings.rough(ITERATIONS, TOLERANCE), stopwatch));
    }

    /** Graduated non-convexity: solves under a Geman–McClure loss that narrows from nearly convex to the gate. */
    private Objective graduate(Objective plain, double worst) {
        Problem problem = plain.problem();
        Loss[] losses = new Loss[problem.factorCount()];
        Arrays.setAll(losses, problem::loss);
        narrow(problem, losses, worst);
        Objective robust = new Objective(problem.withLosses(losses), workers);
        robust.adopt(plain.layout());
        NormalEquations robustEquations = new NormalEquations(robust, stopwatch);
        for (double width = worst; isSound(); width = Math.max(1, width / NARROWING)) {
            narrow(problem, losses, width);
            take(Minimizer.minimize(
                    robustEquations, state, settings.rough(ITERATIONS_PER_SCALE, TOLERANCE), stopwatch));
            if (width == 1) {
                break;
            }
        }
        return robust;
    }

    private void narrow(Problem problem, Loss[] losses, double width) {
        for (int f = 0; f < losses.length; f++) {
            if (!trusted[problem.givenIndex(f)]) {
                losses[f] = Loss.gemanMcClure(Math.min(Math.sqrt(width * gate(problem, f)), Float.MAX_VALUE));
            }
        }
    }

    /** The highest chi2 of an untrusted member, as a multiple of its gate. */
    private double worstExcess(Objective objective) {
        objective.cost(state);
        Problem problem = objective.problem();
        double worst = 0;
        for (int f = 0; f < problem.factorCount(); f++) {
            if (!trusted[problem.givenIndex(f)]) {
                worst = Math.max(worst, objective.factorChi2()[f] / gate(problem, f));
            }
        }
        return worst;
    }

    /** Expels those whose removal would lower the cost most. True ones that they strained can come back. */
    private boolean expelBenders(Objective objective) {
        Problem problem = objective.problem();
        double[] own = objective.factorChi2().clone(), excess = new double[own.length];
        double worst = 0;
        LeaveOneOut others = null;
        for (int f = 0; f < own.length; f++) {
            if (!trusted[problem.givenIndex(f)] && LeaveOneOut.MAX_GAIN * own[f] > gate(problem, f)) {
                others = others == null ? new LeaveOneOut(factored(), state) : others;
                excess[f] = others.chi2(f) / gate(problem, f);
                worst = excess[f] > worst ? excess[f] : worst;
            }
        }
        for (int f = 0; f < own.length; f++) {
            if (excess[f] > Math.max(1, worst / NARROWING)) {
                remove(problem.givenIndex(f));
            }
        }
        return worst > 1;
    }

    private boolean expelMisfits(Objective objective) {
        objective.cost(state);
        Problem problem = objective.problem();
        boolean any = false;
        for (int f = 0; isSound() && f < problem.factorCount(); f++) {
            if (!trusted[problem.givenIndex(f)] && objective.factorChi2()[f] > gate(problem, f)) {
                remove(problem.givenIndex(f));
                any = true;
            }
        }
        return any;
    }

    private void remove(int f) {
        members[f] = false;
        equations = null;
    }

    private NormalEquations factored() {
        if (!factored || equations == null) {
            factored = equations().examine(state);
        }
        stopwatch.enter(Phase.INITIALIZATION);
        return equations();
    }

    private NormalEquations equations() {
        if (equations == null) {
            stopwatch.enter(Phase.SETUP);
            equations = new NormalEquations(
                    new Objective(new Anchors(whole.subset(members)).anchored(), workers), stopwatch);
        }
        return equations;
    }

    private void take(MinimizerResult outcome) {
        state = outcome.state();
        status = outcome.status();
        factored = false;
    }

    private double gate(Problem problem, int f) {
        return gate.of(problem.factor(f).noise().dimension());
    }
}
