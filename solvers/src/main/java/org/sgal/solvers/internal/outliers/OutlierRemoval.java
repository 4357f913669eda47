package org.sgal.solvers.internal.outliers;

import java.util.List;
import java.util.stream.Stream;

/**
 * Solves, tests every untrusted inlier against the others, and removes those that fail, until all pass. An outlier can
 * make its correct neighbours fail too (swamping). So only the worst failures go in one pass, and {@link ForwardSearch}
 * may add them again.
 */
final class OutlierRemoval {
    /**
     * A chi2 from sampled covariances has the relative error {@code √(2 / samples)}. A failure within that error does not
     * start another pass; otherwise factors near the gate would be removed and added in turn, each time with a solve.
     */
    private static final double SIGNIFICANT_RATIO = 1 + Math.sqrt(2.0 / PosteriorSamples.COUNT);

    private final InlierSet inliers;
    private final HypothesisTest test;
    private final List<List<LoopClosure>> clusters;
    private List<TestResult> inlierClusters = List.of();

    OutlierRemoval(InlierSet inliers, HypothesisTest test, List<List<LoopClosure>> clusters) {
        this.inliers = inliers;
        this.test = test;
        this.clusters = clusters;
    }

    void run() {
        inlierClusters = List.of();
        while (inliers.canContinue()) {
            inliers.solve();
            if (!inliers.canContinue()) {
                return;
            }
            LeaveOneOut leaveOneOut = new LeaveOneOut(inliers, clusters);
            if (!removeFailures(leaveOneOut)) {
                // The errors can be used for fitting only when no known outlier distorts them.
                leaveOneOut.fitInlierDistribution(test);
                if (!removeFailures(leaveOneOut)) {
                    inlierClusters = leaveOneOut.testClusters(test);
                    return;
                }
            }
        }
    }

    /** The tests of the clusters that were inliers at the end of the last run. */
    List<TestResult> inlierClusters() {
        return inlierClusters;
    }

    /** Returns whether any factor was removed. */
    private boolean removeFailures(LeaveOneOut leaveOneOut) {
        List<TestResult> ofFactors = leaveOneOut.testFactors(test), ofClusters = leaveOneOut.testClusters(test);
        double worstFactor = highestGateRatio(ofFactors), worstCluster = highestGateRatio(ofClusters);
        if (Math.max(worstFactor, worstCluster) <= SIGNIFICANT_RATIO) {
            return false;
        }
        // Under a robust loss, a run of false closures would outweigh the correct closures that contradict it.
        List<Integer> failed =
                worstCluster > worstFactor ? List.of() : GraduatedNonConvexity.findOutliers(inliers, test);
        if (failed.isEmpty()) {
            double limit = Math.max(1, Math.max(worstFactor, worstCluster) / GraduatedNonConvexity.STAGE_RATIO);
            failed = Stream.concat(ofFactors.stream(), ofClusters.stream())
                    .filter(result -> result.gateRatio() > limit)
                    .flatMap(result -> result.factors().stream())
                    .toList();
        }
        failed.forEach(inliers::remove);
        return !failed.isEmpty();
    }

    private static double highestGateRatio(List<TestResult> results) {
        return results.stream()
                .mapToDouble(TestResult::gateRatio)
                .filter(gateRatio -> !Double.isNaN(gateRatio))
                .max()
                .orElse(0);
    }
}
