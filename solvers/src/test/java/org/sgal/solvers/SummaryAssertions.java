package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.sgal.graph.Finding;

/** Assertions on the findings of a solve. */
final class SummaryAssertions {
    private SummaryAssertions() {}

    static List<Finding.Code> codes(Summary summary) {
        return summary.findings().stream().map(Finding::code).toList();
    }

    /** Asserts that the first finding has this code and is about the factor with this index. */
    static void assertCause(SolverCode code, int factor, Summary summary) {
        assertEquals(code, summary.findings().getFirst().code(), summary.brief());
        assertEquals(factor, summary.findings().getFirst().numbers().get("factor"), summary.brief());
    }
}
