package org.sgal.solvers.internal.outliers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.solvers.Phase;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.DisjointSets;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;

/**
 * Grows a set of factors that agree. It starts from the trusted ones and the large groups of closures that support each
 * other. Then it admits, the surest first, what the solution so far predicts, and expels what no longer fits. A factor
 * outside the set never enters a sparsity pattern.
 */
public final class OutlierSearch {
    /** A place mistaken for another gives a short run of closures that agree, so only a longer one is taken on trust. */
    private static final int SURE_GROUP = 8;

    /** A group this many times smaller than the largest is not needed to give the map its shape. */
    private static final int DWARFED = 20;

    /** What each doubling of a closure's group is worth against its chi2 and vagueness. */
    private static final double SUPPORT_BONUS = 5;

    private static final int MAX_ADMISSIONS = 3;
    private static final int MAX_ROUNDS = 40;

    private final Problem whole;
    private final Odometry odometry;
    private final Stopwatch stopwatch;
    private final Chi2Gate gate = new Chi2Gate();
    private final Consensus consensus;
    private final boolean[] trusted;
    private final int[] groupSize;
    private final int[] admissions;

    private record Applicant(int factor, double doubt) {}

    /** Trusts the factors that pass the test, or the odometry if there is none. */
    public OutlierSearch(
            Problem whole,
            @Nullable Predicate<Factor> trust,
            MinimizerOptions settings,
            Workers workers,
            Stopwatch stopwatch) {
        this.whole = whole;
        this.stopwatch = stopwatch;
        stopwatch.enter(Phase.INITIALIZATION);
        odometry = new Odometry(whole);
        trusted = trust == null ? odometry.trusted() : new boolean[whole.factorCount()];
        for (int f = 0; trust != null && f < trusted.length; f++) {
            trusted[f] = trust.test(whole.factor(f));
        }
        consensus = new Consensus(whole, trusted, gate, settings, workers, stopwatch);
        groupSize = new int[trusted.length];
        admissions = new int[trusted.length];
    }

    /** Returns the set that it ends with, which holds every factor if the search was cut short. */
    public Consensus run() {
        seed();
        consensus.settle();
        for (int round = 0; round < MAX_ROUNDS && consensus.isSound() && admitSome(round); round++) {
            consensus.settle();
        }
        if (!consensus.isSound()) {
            consensus.addAll();
        }
        return consensus;
    }

    private void seed() {
        List<LoopClosure> closures = new ArrayList<>();
        DisjointSets tracks = new DisjointSets(whole.variables().count());
        for (int f = 0; f < trusted.length; f++) {
            if (!trusted[f] && LoopClosure.isClosure(whole, f)) {
                closures.add(new LoopClosure(whole, f, odometry));
            } else if (trusted[f] && whole.arity(f) > 1) {
                tracks.join(whole.variable(f, 0), whole.variable(f, 1));
            }
        }
        if (!closures.isEmpty()) {
            consensus.settle();
            if (consensus.isSound()) {
                seed(ClosureClusters.groups(closures, odometry, consensus.posterior(), gate), tracks);
            }
        }
        // Landmarks and position fixes have no neighbours to ask, and the odometry alone cannot predict them.
        for (int f = 0; f < trusted.length; f++) {
            if (!trusted[f] && !LoopClosure.isClosure(whole, f)) {
                admit(f);
            }
        }
    }

    /** Takes the sure groups and, since nothing can be predicted between unjoined tracks, the best that join them. */
    private void seed(List<List<LoopClosure>> groups, DisjointSets tracks) {
        int sure = Math.max(SURE_GROUP, groups.get(0).size() / DWARFED);
        for (List<LoopClosure> group : groups) {
            boolean joins = group.stream().anyMatch(link -> tracks.find(link.earlier) != tracks.find(link.later));
            for (LoopClosure closure : group) {
                groupSize[closure.factor] = group.size();
                if (joins || group.size() >= sure) {
                    admit(closure.factor);
                    // A lone closure from afar may well be false, so all such are heard, and the majority wins.
                    if (group.size() > 1 || closure.span <= ClosureClusters.WINDOW) {
                        tracks.join(closure.earlier, closure.later);
                    }
                }
            }
        }
    }

    /**
     * Admits the surer half of the factors that pass the gate, and all that are beyond doubt. The prediction is linear
     * and misses that a path can curl, so if none passes, the one that comes nearest is judged by a solve.
     */
    private boolean admitSome(int round) {
        List<Applicant> applicants = new ArrayList<>();
        Posterior posterior = null;
        int nearest = -1;
        double leastExcess = Double.POSITIVE_INFINITY;
        for (int f = 0; f < trusted.length; f++) {
            if (!consensus.contains(f) && admissions[f] < MAX_ADMISSIONS) {
                posterior = posterior == null ? consensus.posterior() : posterior;
                Innovation innovation = posterior.innovation(whole, f);
                double limit = gate.of(whole.factor(f).noise().dimension());
                if (innovation.chi2() < limit) {
                    double support = SUPPORT_BONUS * Math.log(Math.max(1, groupSize[f])) / Math.log(2);
                    applicants.add(new Applicant(f, innovation.chi2() + innovation.vagueness() - support - limit));
                } else if (innovation.chi2() / limit < leastExcess) {
                    leastExcess = innovation.chi2() / limit;
                    nearest = f;
                }
            }
        }
        stopwatch.enter(Phase.INITIALIZATION);
        if (applicants.isEmpty() && nearest >= 0) {
            admissions[nearest]++;
            return consensus.tryOut(nearest);
        }
        applicants.sort(Comparator.comparingDouble(Applicant::doubt));
        boolean anySure = !applicants.isEmpty() && applicants.get(0).doubt() < 0;
        for (int k = 0; k < applicants.size(); k++) {
            if (applicants.get(k).doubt() < 0 || (2 * k < applicants.size() && (!anySure || round > MAX_ROUNDS / 2))) {
                admit(applicants.get(k).factor());
            }
        }
        return !applicants.isEmpty();
    }

    private void admit(int f) {
        admissions[f]++;
        consensus.add(f);
    }
}
