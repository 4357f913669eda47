package org.sgal.solvers.internal.outliers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sgal.solvers.internal.problem.DisjointSets;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;

/** Admits what the map so far predicts, the surest first, so that the doubtful cases meet the tightest map. */
final class Admission {
    /** A factor that is expelled this often stays out, so that the growth ends. */
    private static final int MAX_ADMISSIONS = 3;

    /** The expected number of false groups that the first round may admit. It sets the pace and not the gate. */
    private static final double FIRST_RISK = 0.05;

    /** Each round may risk this much more, so that the rounds number only the logarithm of the groups. */
    private static final double BOLDER = 1.3;

    private final Problem whole;
    private final List<List<LoopClosure>> clusters;
    private final Consensus consensus;
    private final Odds odds;
    private final int[] admissions;
    private final List<Group> admitted = new ArrayList<>();

    /** A group outside the map, as its best-predicted factor shows it. */
    private record Applicant(List<Integer> factors, int best, Innovation innovation) {}

    Admission(Problem whole, List<List<LoopClosure>> clusters, Consensus consensus, Odds odds) {
        this.whole = whole;
        this.clusters = clusters;
        this.consensus = consensus;
        this.odds = odds;
        admissions = new int[whole.factorCount()];
    }

    /** Grows the first map. */
    void start() {
        joinTracks();
        // Landmarks and position fixes have no neighbours to ask, and the odometry alone cannot predict them.
        List<Integer> others = IntStream.range(0, admissions.length)
                .filter(f -> !consensus.contains(f) && !LoopClosure.isClosure(whole, f))
                .boxed()
                .toList();
        if (!others.isEmpty() && consensus.isSound()) {
            others.forEach(f -> admit(new Group(List.of(f), 0)));
            consensus.solveThoroughly();
        }
        consensus.settle();
        grow(true);
    }

    /** Takes a group out and grows the map again. The group may return last. Gives the groups that were admitted. */
    List<Group> without(Group holder) {
        admitted.clear();
        List<Applicant> unopposed = unopposed();
        Arrays.fill(admissions, 0);
        // What the group does not keep out is no rival of it.
        unopposed.forEach(applicant -> applicant.factors.forEach(f -> admissions[f] = MAX_ADMISSIONS));
        for (int f : holder.factors()) {
            consensus.remove(f);
            admissions[f] = MAX_ADMISSIONS;
        }
        joinTracks();
        consensus.solve();
        grow(false);
        if (!admitted.isEmpty()) {
            holder.factors().forEach(f -> admissions[f] = MAX_ADMISSIONS - 1);
            grow(false);
        }
        return List.copyOf(admitted);
    }

    /** The number of groups outside the map. */
    int outsiders() {
        return candidates(Integer.MAX_VALUE).size();
    }

    /** The clusters that the map decisively predicts and that would change it, but that failed each time they were in. */
    List<Group> undecided() {
        return unopposed().stream()
                .filter(applicant -> applicant.factors.size() > 1 && wouldMoveTheMap(applicant.best))
                .map(this::group)
                .filter(group -> group.odds() > Odds.DECISIVE)
                .toList();
    }

    /** The groups outside the map that pass the gate. */
    private List<Applicant> unopposed() {
        return applicants(Integer.MAX_VALUE).stream()
                .filter(applicant -> excess(applicant) < 1)
                .toList();
    }

    private boolean wouldMoveTheMap(int f) {
        return whole.factor(f).noise().chi2(FactorJacobian.columns(whole, f, consensus.state())) > odds.widestCore(f);
    }

    /** Nothing can be predicted between tracks that nothing joins, so the largest groups between them come in. */
    private void joinTracks() {
        DisjointSets tracks = new DisjointSets(whole.variables().count());
        for (int f = 0; f < admissions.length; f++) {
            for (int slot = 1; consensus.contains(f) && slot < whole.arity(f); slot++) {
                tracks.join(whole.variable(f, 0), whole.variable(f, slot));
            }
        }
        for (List<LoopClosure> cluster : clusters) {
            if (cluster.stream().allMatch(link -> admissions[link.factor] < MAX_ADMISSIONS)
                    && cluster.stream().anyMatch(link -> tracks.find(link.earlier) != tracks.find(link.later))) {
                admit(new Group(LoopClosure.factors(cluster), odds.prior(cluster.get(0).factor)));
                // A lone closure from afar may well be false, so all such are heard, and the majority wins.
                if (cluster.size() > 1 || cluster.get(0).span <= ClosureClusters.WINDOW) {
                    cluster.forEach(link -> tracks.join(link.earlier, link.later));
                }
            }
        }
    }

    private void grow(boolean triesNearest) {
        for (double risk = FIRST_RISK; consensus.isSound(); risk *= BOLDER) {
            List<Applicant> applicants = applicants(MAX_ADMISSIONS);
            if (!admitSurest(applicants, risk) && !(triesNearest && tryNearest(applicants))) {
                return;
            }
            consensus.settle();
        }
    }

    private boolean admitSurest(List<Applicant> applicants, double allowedRisk) {
        double[] chances = new double[admissions.length];
        Arrays.setAll(chances, f -> consensus.contains(f) ? 1 : 0);
        for (Applicant applicant : applicants) {
            double chance = 1 / (1 + Math.exp(-odds.evidence(applicant.best, applicant.innovation)));
            applicant.factors.forEach(f -> chances[f] = chance);
        }
        odds.estimatePriors(chances);
        List<Group> passing = applicants.stream()
                .filter(applicant -> excess(applicant) < 1)
                .map(this::group)
                .sorted(Comparator.comparingDouble(group -> -group.odds()))
                .toList();
        double risk = 0;
        for (Group group : passing) {
            risk += 1 / (1 + Math.exp(group.odds()));
            if (risk > allowedRisk && !group.equals(passing.get(0))) {
                break;
            }
            admit(group);
        }
        return !passing.isEmpty();
    }

    /** The prediction is linear and misses that a path can curl, so the factor that comes nearest is judged by a solve. */
    private boolean tryNearest(List<Applicant> applicants) {
        Applicant nearest = applicants.stream()
                .min(Comparator.comparingDouble(this::excess))
                .orElse(null);
        if (nearest == null) {
            return false;
        }
        admissions[nearest.best]++;
        return consensus.tryOut(nearest.best, odds.gate(nearest.best, nearest.innovation.vagueness()));
    }

    private List<Applicant> applicants(int admissionLimit) {
        List<List<Integer>> candidates = candidates(admissionLimit);
        if (candidates.isEmpty()) {
            return List.of();
        }
        Posterior posterior = consensus.posterior();
        Comparator<Applicant> byOdds =
                Comparator.comparingDouble(applicant -> odds.of(applicant.best, applicant.innovation));
        return candidates.stream()
                .flatMap(factors -> factors.stream()
                        .map(f -> new Applicant(factors, f, posterior.innovation(whole, f)))
                        .filter(applicant -> Double.isFinite(applicant.innovation.chi2()))
                        .max(byOdds)
                        .stream())
                .toList();
    }

    /** The clusters that are wholly outside the map, and the other factors outside it one by one. */
    private List<List<Integer>> candidates(int admissionLimit) {
        List<List<Integer>> candidates = new ArrayList<>();
        boolean[] listed = new boolean[admissions.length];
        for (List<LoopClosure> cluster : clusters) {
            List<Integer> factors = LoopClosure.factors(cluster);
            if (factors.stream().noneMatch(consensus::contains)) {
                factors.forEach(f -> listed[f] = true);
                if (factors.stream().allMatch(f -> admissions[f] < admissionLimit)) {
                    candidates.add(factors);
                }
            }
        }
        for (int f = 0; f < admissions.length; f++) {
            if (!listed[f] && !consensus.contains(f) && admissions[f] < admissionLimit) {
                candidates.add(List.of(f));
            }
        }
        return candidates;
    }

    private Group group(Applicant applicant) {
        return new Group(applicant.factors, odds.of(applicant.best, applicant.innovation));
    }

    private double excess(Applicant applicant) {
        return odds.excess(applicant.best, applicant.innovation);
    }

    private void admit(Group group) {
        if (admissions[group.factors().get(0)] > 0) {
            admitted.removeIf(earlier -> earlier.factors().equals(group.factors()));
        }
        admitted.add(group);
        for (int f : group.factors()) {
            admissions[f]++;
            consensus.add(f);
        }
    }
}
