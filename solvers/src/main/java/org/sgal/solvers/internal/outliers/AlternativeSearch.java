package org.sgal.solvers.internal.outliers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Tests competing hypotheses. A false cluster that was added while the map was uncertain makes the correct closures
 * fail that would have exposed it (masking). So the map is grown again without each weak inlier cluster, and the more
 * probable of the two maps is kept. Only a cluster with high leverage can have this effect.
 */
final class AlternativeSearch {
    /** Each takes a few solves. */
    private static final int MAX_ALTERNATIVES = 12;

    private final InlierSet inliers;
    private final HypothesisTest test;
    private final OutlierRemoval removal;
    private final ForwardSearch search;
    private final List<Ambiguity> ambiguities = new ArrayList<>();

    /** The inlier clusters of the best map so far. */
    private List<TestResult> clusters;

    /** Continues a forward search that has run. */
    AlternativeSearch(InlierSet inliers, HypothesisTest test, OutlierRemoval removal, ForwardSearch search) {
        this.inliers = inliers;
        this.test = test;
        this.removal = removal;
        this.search = search;
        clusters = removal.inlierClusters();
    }

    /** Leaves the best map in the inlier set, and returns the choices in it that the data do not decide. */
    List<Ambiguity> run() {
        boolean[] tried = new boolean[inliers.whole().factorCount()];
        long contradicting = inliers.canContinue() && !clusters.isEmpty() ? search.countContradicting() : 0;
        // Each contradicting candidate is a possible alternative, so the threshold rises with their number
        // (Bonferroni).
        double threshold = HypothesisTest.DECISIVE + Math.log((double) contradicting);
        for (int count = 0; count < MAX_ALTERNATIVES && inliers.canContinue(); count++) {
            Optional<TestResult> weakest = clusters.stream()
                    .filter(cluster -> cluster.logRatio() < threshold && test.hasHighLeverage(cluster))
                    .filter(cluster -> cluster.factors().stream().noneMatch(f -> tried[f]))
                    .min(Comparator.comparingDouble(TestResult::logRatio));
            if (weakest.isEmpty()) {
                break;
            }
            weakest.get().factors().forEach(f -> tried[f] = true);
            compareWithMapWithout(weakest.get());
        }
        clusters.stream()
                .filter(this::isDoubtful)
                .forEach(cluster -> ambiguities.add(Ambiguity.of(List.of(cluster), List.of(), cluster.logRatio())));
        return ambiguities.stream()
                .filter(ambiguity -> ambiguity.appliesTo(inliers))
                .toList();
    }

    private void compareWithMapWithout(TestResult cluster) {
        InlierSet.Snapshot before = inliers.snapshot();
        List<TestResult> gained = search.runWithout(cluster.factors()).stream()
                .filter(result -> result.factors().stream().anyMatch(f -> inliers.contains(f) && !before.inliers()[f]))
                .toList();
        List<TestResult> lost = clusters.stream()
                .filter(result -> result.factors().stream().noneMatch(inliers::contains))
                .toList();
        // The log posterior ratio of the new map to the old one, if the clusters are independent measurements.
        double logRatio = sum(gained) - sum(lost);
        boolean better = !gained.isEmpty() && logRatio > (lost.isEmpty() ? HypothesisTest.DECISIVE : 0);
        if (!gained.isEmpty() && !lost.isEmpty() && Math.abs(logRatio) < HypothesisTest.DECISIVE) {
            ambiguities.add(better ? Ambiguity.of(gained, lost, logRatio) : Ambiguity.of(lost, gained, -logRatio));
        }
        if (better) {
            clusters = removal.inlierClusters();
        } else {
            inliers.restore(before);
        }
    }

    /** Whether a cluster contradicts the rest beyond the stated noise, moves the map, and is not decisively an inlier. */
    private boolean isDoubtful(TestResult cluster) {
        return cluster.innovation().chi2()
                        > test.model(cluster.representative()).conservativeGate()
                && test.hasHighLeverage(cluster)
                && cluster.logRatio() < HypothesisTest.DECISIVE;
    }

    private static double sum(List<TestResult> results) {
        return results.stream().mapToDouble(TestResult::logRatio).sum();
    }
}
