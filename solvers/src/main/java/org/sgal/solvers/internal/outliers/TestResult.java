package org.sgal.solvers.internal.outliers;

import java.util.List;

/**
 * The {@link HypothesisTest} of one factor, or of a cluster whose factors are all inliers or all outliers.
 *
 * @param factors indices in the whole graph
 * @param representative the factor whose innovation stands for all of them
 * @param logRatio the log posterior ratio {@code ln(P(inlier) / P(outlier))}
 * @param gate the highest chi2 of the innovation that passes
 */
record TestResult(List<Integer> factors, int representative, Innovation innovation, double logRatio, double gate) {
    /** The innovation's chi2 divided by the gate. A value above 1 fails the test. */
    double gateRatio() {
        return innovation.chi2() / gate;
    }

    boolean passes() {
        return gateRatio() < 1;
    }
}
