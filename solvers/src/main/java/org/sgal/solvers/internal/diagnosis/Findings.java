package org.sgal.solvers.internal.diagnosis;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sgal.graph.Finding;
import org.sgal.solvers.SolverCode;
import org.sgal.solvers.internal.problem.Problem;

/** The common forms of the batch solver's findings. */
public final class Findings {
    private static final int LISTED_NAMES = 8;

    private Findings() {}

    /** A finding whose message begins with the factor, and whose number {@code factor} is its index in the graph. */
    public static Finding aboutFactor(SolverCode code, Problem problem, int f, String predicate) {
        return Finding.of(code, problem.describe(f), " ", predicate)
                .about(problem.factor(f))
                .with("factor", problem.givenIndex(f));
    }

    /** A finding that counts and lists points, and has the first as its subject; or nothing if there are none. */
    public static Optional<Finding> aboutPoints(SolverCode code, List<?> points, String predicate, String remedy) {
        String count = points.size() + (points.size() == 1 ? " point " : " points ");
        return points.stream()
                .findFirst()
                .map(first -> Finding.of(code, count, predicate, " (", list(points), "); ", remedy)
                        .about(first)
                        .with("count", points.size()));
    }

    /** The first few names, and the number of the others. */
    public static String list(List<?> names) {
        int others = names.size() - LISTED_NAMES;
        return names.stream().limit(LISTED_NAMES).map(Object::toString).collect(Collectors.joining(", "))
                + (others > 0 ? ", and " + others + " others" : "");
    }
}
