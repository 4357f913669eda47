package org.sgal.solvers.internal.outliers;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Loss;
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
    private final Odds odds;
    private final MinimizerOptions settings;
    private final Workers workers;
    private final Stopwatch stopwatch;
    private List<List<LoopClosure>> clusters = List.of();
    private List<Group> groups = List.of();
    private List<Group> suspects = List.of();
    private double[] state;
    private Status status = Status.CONVERGED;

    /** Those of the members, or null if they have changed since. */
    private @Nullable NormalEquations equations;

    /** Whether they were factored at the state. */
    private boolean factored;

    /** A settled consensus, to return to. */
    static final class Snapshot {
        private final boolean[] members;
        private final double[] state;
        private final List<Group> groups;
        private final List<Group> suspects;

        private Snapshot(Consensus consensus) {
            members = consensus.members.clone();
            state = consensus.state;
            groups = consensus.groups;
            suspects = consensus.suspects;
        }

        boolean contains(int f) {
            return members[f];
        }

        List<Group> groups() {
            return groups;
        }
    }

    Consensus(
            Problem whole,
            boolean[] trusted,
            Odds odds,
            MinimizerOptions settings,
            Workers workers,
            Stopwatch stopwatch) {
        this.whole = whole;
        this.trusted = trusted;
        this.odds = odds;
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

    /** From now on, the members of each cluster are also tested as one. */
    void judgeTogether(List<List<LoopClosure>> found) {
        clusters = found;
    }

    /** The members that are closures, in their clusters, with the odds that the rest gave them when last settled. */
    List<Group> groups() {
        return groups;
    }

    /** Those of the groups that bend the map and may well be false. */
    List<Group> suspects() {
        return suspects;
    }

    Snapshot snapshot() {
        return new Snapshot(this);
    }

    void restore(Snapshot snapshot) {
        System.arraycopy(snapshot.members, 0, members, 0, members.length);
        state = snapshot.state;
        groups = snapshot.groups;
        suspects = snapshot.suspects;
        equations = null;
        status = status == Status.CANCELLED ? status : Status.CONVERGED;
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

    /** Solves with one more factor, and keeps it if the cost rises by less than the gate. Returns whether it did. */
    boolean tryOut(int f, double gate) {
        double[] before = state;
        double limit = equations().objective().cost(before) + gate;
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
        groups = List.of();
        suspects = List.of();
        while (isSound()) {
            solve();
            if (!isSound() || questionedMembers() == 0) {
                return;
            }
            CrossCheck check =
                    new CrossCheck(new LeaveOut(factored(), state, members.length), clusters, members, trusted);
            if (!expel(check)) {
                // Only now are the errors free of the strain of false factors, and fit to learn from.
                check.teach(odds);
                if (!expel(check)) {
                    groups = check.groups(odds);
                    suspects = check.suspects(odds);
                    return;
                }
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

    /** Solves as a plain solve would, with the costly starts that landmarks and fixes may need. */
    void solveThoroughly() {
        double cost = equations().objective().cost(state);
        take(MultiStart.solve(equations(), state, cost, settings, stopwatch));
    }

    void solve() {
        double cost = equations().objective().cost(state);
        take(MultiStart.solveAgain(equations(), state, cost, settings.rough(ITERATIONS, TOLERANCE), stopwatch));
        if (isSound()) {
            odds.measureFalseErrors(state);
        }
    }

    private int questionedMembers() {
        int count = 0;
        for (int f = 0; f < members.length; f++) {
            count += members[f] && !trusted[f] ? 1 : 0;
        }
        return count;
    }

    /** Returns whether any member went. True ones that a false one strained may go too, and can come back. */
    private boolean expel(CrossCheck check) {
        CrossCheck.Verdict verdict = check.worst(odds, NARROWING);
        Objective objective = equations().objective();
        double worst = worstExcess(objective);
        // A robust loss would let a false run outvote the true closures that it strains.
        if (worst > 1 && !verdict.blamesGroup() && expelMisfits(graduate(objective, worst))) {
            return true;
        }
        verdict.factors().forEach(this::remove);
        return !verdict.factors().isEmpty();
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

    void remove(int f) {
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
        return odds.gate(problem.givenIndex(f), 0);
    }
}
