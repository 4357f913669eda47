package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.io.GraphFile;
import org.sgal.testing.SharedData;

/** Graphs whose rotations a relaxation of the rotations alone gets wrong. */
class LandmarksAndFixesTest {
    /** The expected values are those of a start at the truth. */
    @ParameterizedTest
    @CsvSource({"landmark-laps.g2o, 54.8947", "gps-prior.g2o, 58.4831", "gps-xy.txtpb, 37.0398"})
    void simulatedGraphsEndAtTheOptimum(String name, double best) throws IOException, URISyntaxException {
        assertReaches(best, read(name));
    }

    /** The expected values are from least squares in SciPy. */
    @ParameterizedTest
    @CsvSource({"victoria-park.txt, 6184.122", "bearing-range.graph, 559.0483"})
    void publicGraphsEndAtTheOptimum(String name, double best) throws IOException {
        assertReaches(best, GraphFile.read(SharedData.path("data/landmarks/" + name)));
    }

    @Test
    void aTwistedResultIsCalledAPossibleLocalMinimum() throws IOException, URISyntaxException {
        GraphFile file = read("gps-prior.g2o");
        Summary summary = LevenbergMarquardt.with(SolverTest.GIVEN)
                .solve(file.graph(), file.values())
                .summary();
        assertTrue(summary.converged() && summary.finalChi2() > 1e4, summary.brief());
        assertTrue(summary.warnings().get(0).contains("local minimum"), summary.brief());
    }

    private static void assertReaches(double best, GraphFile file) {
        Solution solution = LevenbergMarquardt.withDefaults().solve(file.graph(), file.values());
        assertTrue(solution.summary().converged(), solution.summary().brief());
        assertEquals(best, file.graph().chi2(solution.values()), 2e-6 * best);
    }

    private static GraphFile read(String name) throws IOException, URISyntaxException {
        return GraphFile.read(Path.of(Objects.requireNonNull(LandmarksAndFixesTest.class.getResource(name))
                .toURI()));
    }
}
