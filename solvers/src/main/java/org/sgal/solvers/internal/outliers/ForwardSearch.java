package org.sgal.solvers.internal.outliers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sgal.solvers.internal.problem.DisjointSets;
import org.sgal.solvers.internal.problem.Problem;

/**
 * Grows the inlier set in rounds. Each round adds the most probable of the candidates that the map predicts, and then
 * runs {@link OutlierRemoval}. The doubtful candidates are thus tested last, against the most precise map. A candidate
 * is a cluster with no inlier in it, or any other single factor that is not an inlier.
 */
final class ForwardSearch {
    /** A removal may have been caused by an outlier nearby, so a factor may be added this often. */
    private static final int MAX_ATTEMPTS = 3;

    /** The expected number of outliers that the first round may add. It sets the pace, and not the gate. */
    private static final double FIRST_RISK = 0.05;

    /** The allowed risk grows by this factor in each round, so the rounds grow with the logarithm of the candidates. */
    private static final double RISK_GROWTH = 1.3;

    private final Problem whole;
    private final List<List<LoopClosure>> clusters;
    private final InlierSet inliers;
    private final HypothesisTest test;
    private final OutlierRemoval removal;

    /** By factor: how often it has been added. Setting it to the maximum keeps a factor out. */
    private final int[] attempts;

    /** The last test of each candidate that was added. */
    private final Map<List<Integer>, TestResult> added = new LinkedHashMap<>();

    ForwardSearch(List<List<LoopClosure>> clusters, InlierSet inliers, HypothesisTest test, OutlierRemoval removal) {
        this.clusters = clusters;
        this.inliers = inliers;
        this.test = test;
        this.removal = removal;
        whole = inliers.whole();
        attempts = new int[whole.factorCount()];
    }

    /** Grows the first map from the trusted factors. */
    void run() {
        connectComponents();
        // The odometry cannot predict landmark observations or absolute positions, so they all begin as inliers.
        int[] others = IntStream.range(0, attempts.length)
                .filter(f -> !inliers.contains(f) && !LoopClosure.isClosure(whole, f))
                .toArray();
        if (others.length > 0 && inliers.canContinue()) {
            Arrays.stream(others).forEach(f -> addUntested(List.of(f)));
            inliers.solveFromAllGuesses();
        }
        removal.run();
        grow(true);
    }

    /** Removes factors, grows the map without them, and then lets them return. Gives the candidates that were added. */
    List<TestResult> runWithout(List<Integer> excluded) {
        added.clear();
        Arrays.fill(attempts, 0);
        // A candidate that passes even with the excluded factors in the map was not masked by them, so it stays out.
        predict(candidates()).stream()
                .filter(TestResult::passes)
                .forEach(result -> setAttempts(result.factors(), MAX_ATTEMPTS));
        excluded.forEach(inliers::remove);
        setAttempts(excluded, MAX_ATTEMPTS);
        connectComponents();
        inliers.solve();
        grow(false);
        if (!added.isEmpty()) {
            setAttempts(excluded, MAX_ATTEMPTS - 1);
            grow(false);
        }
        return List.copyOf(added.values());
    }

    /** The number of candidates that contradict the map. */
    long countContradicting() {
        return predict(candidates()).stream().filter(result -> !result.passes()).count();
    }

    /** Nothing can be predicted between connected components, so the largest clusters that join them are added. */
    private void connectComponents() {
        DisjointSets components = new DisjointSets(whole.variables().count());
        for (int f = 0; f < attempts.length; f++) {
            for (int slot = 1; inliers.contains(f) && slot < whole.arity(f); slot++) {
                components.join(whole.variable(f, 0), whole.variable(f, slot));
            }
        }
        for (List<LoopClosure> cluster : clusters) {
            if (cluster.stream().allMatch(closure -> attempts[closure.factor] < MAX_ATTEMPTS)
                    && cluster.stream()
                            .anyMatch(closure -> components.find(closure.earlier) != components.find(closure.later))) {
                addUntested(LoopClosure.factors(cluster));
                // A single closure between distant poses is weak evidence, so all are added and the majority decides.
                if (cluster.size() > 1 || cluster.getFirst().span <= ClosureClusters.NEIGHBOURHOOD) {
                    cluster.forEach(closure -> components.join(closure.earlier, closure.later));
                }
            }
        }
    }

    private void grow(boolean retriesNearMiss) {
        for (double risk = FIRST_RISK; inliers.canContinue(); risk *= RISK_GROWTH) {
            List<TestResult> results =
                    predict(candidates().stream().filter(this::mayTry).toList());
            estimatePriors(results);
            results = results.stream().map(test::reapply).toList();
            if (!addMostProbable(results, risk) && !(retriesNearMiss && solveWithNearestMiss(results))) {
                return;
            }
            removal.run();
        }
    }

    private void estimatePriors(List<TestResult> candidates) {
        double[] probabilities = new double[attempts.length];
        Arrays.setAll(probabilities, f -> inliers.contains(f) ? 1 : 0);
        for (TestResult result : candidates) {
            double probability = probability(test.logLikelihoodRatio(result.representative(), result.innovation()));
            result.factors().forEach(f -> probabilities[f] = probability);
        }
        test.estimatePriors(probabilities);
    }

    /**
     * Adds at least one candidate that passes, and more up to an expected number of outliers. A candidate with low leverage
     * cannot move the map, so it need not wait. Returns false if none passes.
     */
    private boolean addMostProbable(List<TestResult> candidates, double allowedRisk) {
        List<TestResult> passing = candidates.stream()
                .filter(TestResult::passes)
                .sorted(Comparator.comparingDouble(TestResult::logRatio).reversed())
                .toList();
        double risk = 0;
        for (int k = 0; k < passing.size(); k++) {
            risk += probability(-passing.get(k).logRatio());
            if (k == 0 || risk <= allowedRisk || !test.hasHighLeverage(passing.get(k))) {
                add(passing.get(k));
            }
        }
        return !passing.isEmpty();
    }

    /**
     * The prediction is linear, and fails where closing a loop bends a path far. So the candidate that fails by the
     * least gets a nonlinear solve, and stays if the cost rises by less than its gate. Returns whether it stays.
     */
    private boolean solveWithNearestMiss(List<TestResult> candidates) {
        if (candidates.isEmpty()) {
            return false;
        }
        TestResult nearest = Collections.min(candidates, Comparator.comparingDouble(TestResult::gateRatio));
        InlierSet.Snapshot before = inliers.snapshot();
        double limit = inliers.objective().cost(inliers.state()) + nearest.gate();
        attempts[nearest.representative()]++;
        inliers.add(nearest.representative());
        inliers.solve();
        if (inliers.objective().cost(inliers.state()) < limit) {
            return true;
        }
        inliers.restore(before);
        return false;
    }

    /** Tests each candidate against the map. The most probable factor of a cluster represents it. */
    private List<TestResult> predict(List<List<Integer>> candidates) {
        return candidates.stream()
                .flatMap(factors -> factors.stream()
                        .map(f -> test.apply(factors, f, inliers.samples().predict(f)))
                        .filter(result -> Double.isFinite(result.innovation().chi2()))
                        .max(Comparator.comparingDouble(TestResult::logRatio))
                        .stream())
                .toList();
    }

    private List<List<Integer>> candidates() {
        List<List<Integer>> candidates = new ArrayList<>();
        boolean[] listed = new boolean[attempts.length];
        for (List<LoopClosure> cluster : clusters) {
            List<Integer> factors = LoopClosure.factors(cluster);
            if (factors.stream().noneMatch(inliers::contains)) {
                factors.forEach(f -> listed[f] = true);
                candidates.add(factors);
            }
        }
        for (int f = 0; f < attempts.length; f++) {
            if (!listed[f] && !inliers.contains(f)) {
                candidates.add(List.of(f));
            }
        }
        return candidates;
    }

    /** Single closures of a cluster get one attempt fewer: each can pass by itself, while together they always fail. */
    private boolean mayTry(List<Integer> candidate) {
        int limit = candidate.size() < test.clusterSize(candidate.getFirst()) ? MAX_ATTEMPTS - 1 : MAX_ATTEMPTS;
        return candidate.stream().allMatch(f -> attempts[f] < limit);
    }

    private void addUntested(List<Integer> factors) {
        add(test.apply(factors, factors.getFirst(), Innovation.UNTESTED));
    }

    private void add(TestResult candidate) {
        added.put(candidate.factors(), candidate);
        for (int f : candidate.factors()) {
            attempts[f]++;
            inliers.add(f);
        }
    }

    private void setAttempts(List<Integer> factors, int count) {
        factors.forEach(f -> attempts[f] = count);
    }

    private static double probability(double logRatio) {
        return 1 / (1 + Math.exp(-logRatio));
    }
}
