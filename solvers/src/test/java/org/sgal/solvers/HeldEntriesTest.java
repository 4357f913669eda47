package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;

/** A parabola through (−1, 1), (0, 0) and (1, 5), whose linear coefficient is held at 7. */
class HeldEntriesTest {
    private static final Key<RealVector> P = Key.of(0, RealVector.SPACE);

    private final Values guess = new Values().insert(P, RealVector.of(9, 7, 9)).hold(P, 1);
    private final FactorGraph graph = new FactorGraph();

    HeldEntriesTest() {
        for (double[] point : new double[][] {{-1, 1}, {0, 0}, {1, 5}}) {
            double x = point[0], y = point[1];
            graph.add(
                    UnaryResidual.of(1, p -> new double[] {p.get(0) + p.get(1) * x + p.get(2) * x * x - y}),
                    Noise.ofSigmas(1),
                    P);
        }
    }

    @Test
    void aHeldEntryStaysAndHasNoVariance() {
        for (Solver solver : List.of(LevenbergMarquardt.withDefaults(), GaussNewton.withDefaults())) {
            Solution solution = solver.solve(graph, guess);
            assertTrue(solution.summary().converged());
            assertEquals(7, solution.values().get(P).get(1));
            assertArrayEquals(new double[] {0, 7, 3}, solution.values().get(P).toArray(), 1e-3);
            assertEquals(1, solution.summary().diagnosis().degreesOfFreedom());
            double[] covariance = Marginals.of(graph, solution.values()).covariance(P).data;
            assertArrayEquals(new double[] {1, 0, -1, 0, 0, 0, -1, 0, 1.5}, covariance, 1e-6);
        }
    }

    @Test
    void aVectorWhoseEntriesAreAllHeldIsFixed() {
        Solution solution = LevenbergMarquardt.withDefaults().solve(graph, guess.hold(P, 0, 1, 2));
        assertEquals(guess, solution.values());
    }

    @Test
    void anUnobservableDirectionIsGivenInAllEntries() {
        var constantOnly = new FactorGraph().add(graph.factors().get(1));
        List<Unobservable> free = Diagnosis.of(constantOnly, guess).unobservable();
        assertEquals(1, free.size());
        assertEquals(
                List.of(0.0, 0.0, 1.0),
                free.getFirst().direction().stream().map(Math::abs).toList());
    }
}
