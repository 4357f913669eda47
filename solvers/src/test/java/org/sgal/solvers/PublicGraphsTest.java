package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.io.GraphFile;
import org.sgal.testing.SharedData;

/** The expected values are the lowest that Ceres, g2o or GTSAM reached from any start. */
class PublicGraphsTest {
    @ParameterizedTest
    @CsvSource({
        "intel, 45.00423309, true",
        "MIT, 41.20694704, false",
        "manhattan, 3549.041070, true",
        "city10000, 511.9874506, true",
        "kitti_00, 98.32213823, true",
        "smallGrid3D, 464.1451154, true",
        "parking-garage, 1.238691221, true",
        "sphere2500, 727.2851108, true",
        "torus3D, 14579.31135, false",
        "cubicle, 2398.985525, false"
    })
    void reachTheBestKnownChi2(String name, double best, boolean fromStoredValuesToo) throws IOException {
        GraphFile file = GraphFile.read(SharedData.path("data/graphs/" + name + ".g2o"));
        List<Solver> solvers = new ArrayList<>(List.of(LevenbergMarquardt.withDefaults()));
        if (fromStoredValuesToo) {
            solvers.add(LevenbergMarquardt.with(SolverTest.GIVEN));
            solvers.add(GaussNewton.with(SolverTest.GIVEN));
        }
        for (Solver solver : solvers) {
            Summary summary = solver.solve(file.graph(), file.values()).summary();
            assertTrue(summary.converged(), summary.brief());
            assertEquals(best, summary.finalChi2(), 1e-6 * best);
            assertEquals(List.of(), summary.warnings());
        }
    }
}
