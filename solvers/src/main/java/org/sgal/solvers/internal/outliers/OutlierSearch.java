package org.sgal.solvers.internal.outliers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.Finding;
import org.sgal.solvers.OutlierCode;
import org.sgal.solvers.Phase;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;

/**
 * Finds the factors that agree. It grows a map from the trusted ones, and then gives the rivals of its least certain
 * groups a hearing. A factor outside the map never enters a sparsity pattern.
 */
public final class OutlierSearch {

    /** Each costs a few solves. */
    private static final int MAX_CHALLENGES = 12;

    private final Problem whole;
    private final Odometry odometry;
    private final Odds odds;
    private final Consensus consensus;
    private final boolean[] trusted;
    private final List<Doubt> doubts = new ArrayList<>();

    /** Trusts the factors that pass the test, or the odometry if there is none. */
    public OutlierSearch(
            Problem whole,
            @Nullable Predicate<Factor> trust,
            MinimizerOptions settings,
            Workers workers,
            Stopwatch stopwatch) {
        this.whole = whole;
        stopwatch.enter(Phase.INITIALIZATION);
        odometry = new Odometry(whole);
        trusted = trust == null ? odometry.trusted() : new boolean[whole.factorCount()];
        for (int f = 0; trust != null && f < trusted.length; f++) {
            trusted[f] = trust.test(whole.factor(f));
        }
        odds = new Odds(whole, trusted);
        consensus = new Consensus(whole, trusted, odds, settings, workers, stopwatch);
    }

    /** Classifies all factors. Those that pass the test are trusted, or the odometry if there is no test. */
    public static Classification classify(
            Problem whole,
            @Nullable Predicate<Factor> trust,
            MinimizerOptions settings,
            Workers workers,
            Stopwatch stopwatch) {
        OutlierSearch search = new OutlierSearch(whole, trust, settings, workers, stopwatch);
        Consensus found = search.run();
        List<Finding> findings = new ArrayList<>();
        int rejected = 0;
        for (boolean inlier : found.members()) {
            rejected += inlier ? 0 : 1;
        }
        if (rejected > 1 && 2 * rejected > found.questioned()) {
            findings.add(Finding.of(
                            OutlierCode.MAJORITY_REJECTED,
                            rejected + " of the " + found.questioned() + " factors that were not trusted were"
                                    + " rejected; if they are true, the odometry is wrong or its noise is understated")
                    .with("count", rejected)
                    .with("tested", found.questioned()));
        }
        for (Doubt doubt : search.doubts) {
            if (doubt.stands(found)) {
                OutlierCode code = doubt.kept().isEmpty()
                        ? OutlierCode.DOUBTFUL_OUTLIERS
                        : doubt.rejected().isEmpty()
                                ? OutlierCode.DOUBTFUL_INLIERS
                                : OutlierCode.COMPETING_LOOP_CLOSURES;
                findings.add(Finding.of(code, doubt.describe(whole)));
            }
        }
        return new Classification(found.members(), found.state(), found.status(), findings);
    }

    /** Returns the set that it ends with, which holds every factor if the search was cut short. */
    public Consensus run() {
        List<List<LoopClosure>> clusters = clusters();
        consensus.judgeTogether(clusters);
        odds.knowClusters(clusters);
        Admission admission = new Admission(whole, clusters, consensus, odds);
        admission.start();
        challengeTheWeakest(admission);
        consensus.suspects().forEach(group -> doubts.add(Doubt.of(List.of(group), List.of(), group.odds())));
        if (consensus.isSound()) {
            admission.undecided().forEach(group -> doubts.add(Doubt.of(List.of(), List.of(group), 0)));
        } else {
            consensus.addAll();
            doubts.clear();
        }
        return consensus;
    }

    /** After the search, a sentence for each choice between two maps that the data did not settle. */
    public List<String> doubts() {
        return doubts.stream()
                .filter(doubt -> doubt.stands(consensus))
                .map(doubt -> doubt.describe(whole))
                .toList();
    }

    private List<List<LoopClosure>> clusters() {
        List<LoopClosure> closures = new ArrayList<>();
        for (int f = 0; f < trusted.length; f++) {
            if (!trusted[f] && LoopClosure.isClosure(whole, f)) {
                closures.add(new LoopClosure(whole, f, odometry));
            }
        }
        if (closures.isEmpty()) {
            return List.of();
        }
        consensus.settle();
        return consensus.isSound()
                ? ClosureClusters.groups(closures, odometry, consensus.posterior(), odds)
                : List.of();
    }

    /** A false group that came in while the map was vague keeps out the true ones that would have exposed it. */
    private void challengeTheWeakest(Admission admission) {
        boolean[] challenged = new boolean[trusted.length];
        for (int count = 0; count < MAX_CHALLENGES && consensus.isSound() && admission.outsiders() > 0; count++) {
            double safe = Odds.DECISIVE + Math.log(admission.outsiders());
            Group weakest = consensus.groups().stream()
                    .filter(group ->
                            group.odds() < safe && group.factors().stream().noneMatch(f -> challenged[f]))
                    .min(Comparator.comparingDouble(Group::odds))
                    .orElse(null);
            if (weakest == null) {
                return;
            }
            weakest.factors().forEach(f -> challenged[f] = true);
            challenge(weakest, admission);
        }
    }

    /** Grows the map without a group, and keeps the likelier of the two maps. */
    private void challenge(Group holder, Admission admission) {
        Consensus.Snapshot before = consensus.snapshot();
        List<Group> gained = admission.without(holder).stream()
                .filter(group -> group.factors().stream().anyMatch(f -> consensus.contains(f) && !before.contains(f)))
                .toList();
        List<Group> lost = before.groups().stream()
                .filter(group -> group.factors().stream().noneMatch(consensus::contains))
                .toList();
        double lead = sum(gained) - sum(lost);
        boolean overturned = !gained.isEmpty() && lead > (lost.isEmpty() ? Odds.DECISIVE : 0);
        if (!gained.isEmpty() && !lost.isEmpty() && Math.abs(lead) < Odds.DECISIVE) {
            doubts.add(overturned ? Doubt.of(gained, lost, lead) : Doubt.of(lost, gained, -lead));
        }
        if (!overturned) {
            consensus.restore(before);
        }
    }

    private static double sum(List<Group> groups) {
        return groups.stream().mapToDouble(Group::odds).sum();
    }
}
