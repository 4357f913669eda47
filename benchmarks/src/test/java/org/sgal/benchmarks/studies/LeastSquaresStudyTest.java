package org.sgal.benchmarks.studies;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.sgal.benchmarks.studies.LeastSquaresStudy.Run;
import org.sgal.solvers.SolverOptions;
import org.sgal.testing.SharedData;

class LeastSquaresStudyTest {
    @Test
    void nistIsSolvedWithDefaultOptions() throws IOException {
        assertNist(LeastSquaresStudy.DEFAULTS, 48);
    }

    @Test
    void nistIsSolvedAtATightTolerance() throws IOException {
        assertNist(LeastSquaresStudy.TIGHT, 53);
    }

    /** The standard guess of Freudenstein and Roth's function leads to its published local minimum. */
    @Test
    void classicProblemsAreSolvedFromTheirStandardGuesses() {
        List<Run> runs = LeastSquaresStudy.classic(LeastSquaresStudy.DEFAULTS, 1);
        assertEquals(List.of("Freudenstein-Roth from 1 x0"), names(runs, run -> !run.solved()));
        assertEquals(48.9842, runs.get(1).solution().summary().finalChi2(), 1e-4);
    }

    private static void assertNist(SolverOptions options, int leastSolved) throws IOException {
        List<Run> runs = LeastSquaresStudy.nist(SharedData.path("data/nist"), options);
        List<String> missed = names(runs, run -> !run.solved());
        assertEquals(54, runs.size());
        assertTrue(runs.size() - missed.size() >= leastSolved, missed.toString());
        assertEquals(
                List.of(),
                names(runs, run -> run.solved() != run.solution().summary().converged()));
    }

    private static List<String> names(List<Run> runs, Predicate<Run> test) {
        return runs.stream().filter(test).map(Run::name).toList();
    }
}
