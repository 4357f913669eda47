package org.sgal.solvers.internal.outliers;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.sgal.solvers.internal.problem.Problem;

/**
 * Two sets of factors that exclude each other, between which the data do not decide.
 *
 * @param kept empty if this map merely lacks the rejected ones
 * @param rejected empty if the other map merely lacks the kept ones
 * @param lead the logarithm of the odds for the kept ones
 */
record Doubt(List<Integer> kept, List<Integer> rejected, double lead) {
    private static final int NAMED = 3;

    static Doubt of(List<Group> kept, List<Group> rejected, double lead) {
        return new Doubt(factors(kept), factors(rejected), lead);
    }

    /** Whether the search ended with this choice. */
    boolean stands(Consensus consensus) {
        return (kept.isEmpty() || kept.stream().anyMatch(consensus::contains))
                && rejected.stream().noneMatch(consensus::contains);
    }

    String describe(Problem whole) {
        if (kept.isEmpty()) {
            return "the data cannot decide between two maps: this one predicts " + name(rejected, whole)
                    + " and yet rejects them, since they do not fit once they are in; check these places, and whether the odometry's noise is understated";
        }
        return String.format(
                Locale.ROOT,
                "the data cannot decide between two maps, at odds of %.1f to 1: this one keeps %s, and the other %s;"
                        + " check these places and remove the false factors",
                Math.exp(lead),
                name(kept, whole),
                rejected.isEmpty() ? "is not bent to fit there" : "keeps " + name(rejected, whole) + " instead");
    }

    private static List<Integer> factors(List<Group> groups) {
        return groups.stream()
                .flatMap(group -> group.factors().stream())
                .distinct()
                .sorted()
                .toList();
    }

    private static String name(List<Integer> factors, Problem whole) {
        return factors.stream().limit(NAMED).map(whole::describe).collect(Collectors.joining(" "))
                + (factors.size() > NAMED ? " and " + (factors.size() - NAMED) + " more" : "");
    }
}
