package org.sgal.solvers.internal.outliers;

import java.util.List;
import java.util.Locale;
import org.sgal.graph.Finding;
import org.sgal.solvers.OutlierCode;
import org.sgal.solvers.internal.problem.Problem;

/**
 * A choice between two maps that the data do not decide.
 *
 * @param kept the factors that only the chosen map has
 * @param rejected the factors that only the other map has
 * @param logRatio the log posterior ratio of the chosen map to the other
 */
record Ambiguity(List<Integer> kept, List<Integer> rejected, double logRatio) {
    static Ambiguity of(List<TestResult> kept, List<TestResult> rejected, double logRatio) {
        return new Ambiguity(factors(kept), factors(rejected), logRatio);
    }

    /** False if a later step of the search has replaced this choice. */
    boolean appliesTo(InlierSet inliers) {
        return kept.stream().anyMatch(inliers::contains) && rejected.stream().noneMatch(inliers::contains);
    }

    Finding toFinding(Problem whole) {
        String other =
                rejected.isEmpty() ? "is not deformed to fit there" : "keeps " + name(rejected, whole) + " instead";
        String message = String.format(
                Locale.ROOT,
                "the data cannot decide between two maps, whose probabilities are as %.1f to 1: this one keeps %s and"
                        + " the other %s; check these places and remove the false factors",
                Math.exp(logRatio),
                name(kept, whole),
                other);
        return Finding.of(
                        rejected.isEmpty() ? OutlierCode.DOUBTFUL_INLIERS : OutlierCode.COMPETING_LOOP_CLOSURES,
                        message)
                .about(whole.factor(kept.getFirst()))
                .with("factor", kept.getFirst())
                .with("kept", kept.size())
                .with("rejected", rejected.size())
                .with("probability_ratio", Math.exp(logRatio));
    }

    private static List<Integer> factors(List<TestResult> results) {
        return results.stream()
                .flatMap(result -> result.factors().stream())
                .distinct()
                .sorted()
                .toList();
    }

    /** Names the first three. */
    private static String name(List<Integer> factors, Problem whole) {
        List<String> named = factors.stream().limit(3).map(whole::describe).toList();
        return String.join(" ", named)
                + (factors.size() > named.size() ? " and " + (factors.size() - named.size()) + " more" : "");
    }
}
