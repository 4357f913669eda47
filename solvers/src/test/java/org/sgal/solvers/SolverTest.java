package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.Spiral.X;
import static org.sgal.solvers.SummaryAssertions.assertCause;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sgal.factors.Prior;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Noise;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class SolverTest {
    static final SolverOptions GIVEN = SolverOptions.defaults().withInitialization(Initialization.GIVEN);

    /** A user's factor on the time, whose error and Jacobian can be spoiled. */
    record Clock(double seconds, double slope) implements UnaryResidual<SGal3> {
        @Override
        public int dimension() {
            return 1;
        }

        @Override
        public void evaluate(SGal3 x, double[] error, JacobianBlock dx) {
            error[0] = x.time() - seconds;
            if (dx != null) {
                dx.set(0, SGal3.IOTA, slope);
            }
        }
    }

    /** Both methods from both starts. */
    static List<Solver> solvers() {
        return List.of(
                LevenbergMarquardt.withDefaults(),
                LevenbergMarquardt.with(GIVEN),
                GaussNewton.withDefaults(),
                GaussNewton.with(GIVEN));
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void endsWhereDenseAlgebraFindsNothingToGain(Solver solver) {
        List<Spiral> graphs = new ArrayList<>(List.of(MixedGraph.ofEveryKind(12)));
        Spiral.SUBGROUPS.forEach(subgroup -> graphs.add(MixedGraph.of(subgroup, 12)));
        for (Spiral spiral : graphs) {
            Values before = spiral.guess.copy();
            Solution solution = solver.solve(spiral.graph, spiral.guess);
            Summary summary = solution.summary();
            assertTrue(summary.converged(), summary.brief());
            assertEquals(spiral.graph.chi2(before), summary.initialChi2(), 1e-10 * summary.initialChi2());
            assertEquals(spiral.graph.chi2(solution.values()), summary.finalChi2(), 1e-10 * summary.finalChi2());
            assertEquals(0, new Dense(spiral.graph, solution.values()).remainingGain(), 1e-6 * summary.finalChi2());
            assertEquals(before, spiral.guess);
        }
    }

    @Test
    void everyThreadCountGivesTheSameBits() {
        Spiral called = MixedGraph.ofEveryKind(8), tuned = new Spiral(Components.POSE, 2500, 30, 0.01, 1);
        for (int copy = 0; copy < 3000; copy++) {
            called.graph.add(called.graph.factors().get(copy));
        }
        for (Spiral spiral : List.of(called, tuned)) {
            List<Values> results = Stream.of(1, 2, 8)
                    .map(threads ->
                            LevenbergMarquardt.with(SolverOptions.defaults().withThreads(threads)))
                    .map(solver -> solver.solve(spiral.graph, spiral.guess).values())
                    .toList();
            assertEquals(results.get(0), results.get(1));
            assertEquals(results.get(0), results.get(2));
        }
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void convergesAtOnceFromItsOptimum(Solver solver) {
        Spiral spiral = new Spiral(Components.ALL, 30, 6, 0.02, 1);
        Solution first = solver.solve(spiral.graph, spiral.guess);
        Summary again = solver.solve(spiral.graph, first.values()).summary();
        assertTrue(again.converged() && again.iterations() <= 1, again.brief());
        assertTrue(again.finalChi2() <= first.summary().finalChi2() * (1 + 1e-12));
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void convergesWhereEverythingFitsExactly(Solver solver) {
        Spiral chain = new Spiral(Components.ALL, 40, 40, 0.02, 1);
        for (Values start : List.of(chain.guess, chain.truth)) {
            Summary summary = solver.solve(chain.graph, start).summary();
            assertTrue(summary.converged() && summary.finalChi2() < 1e-15, summary.brief());
        }
        assertTrue(solver.solve(new FactorGraph(), new Values()).summary().converged());
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void aGraphAtAFarPlaceAndALateTimeGivesTheMovedSolution(Solver solver) {
        Spiral spiral = new Spiral(Components.ALL, 60, 10, 0.02, 1);
        SGal3 away = SGal3.ofTranslation(Vector3.of(5e5, 5.4e6, 300), 1e5);
        Values moved = spiral.guess.copy();
        for (int k = 0; k < moved.size(); k++) {
            moved.update(X.at(k), away.compose(moved.get(X.at(k))));
        }
        Solution near = solver.solve(spiral.graph, spiral.guess), far = solver.solve(spiral.graph, moved);
        assertTrue(far.summary().converged());
        assertEquals(near.summary().finalChi2(), far.summary().finalChi2(), 1e-4);
        Samples.assertClose(
                near.values().get(X.at(59)), away.between(far.values().get(X.at(59))), 1e-6);
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void namesAFactorThatIsNotFinite(Solver solver) {
        for (Clock broken : List.of(new Clock(Double.NaN, 1), new Clock(1, Double.NaN))) {
            Solution solution = solver.solve(withClock(broken), oneFrame());
            assertEquals(Status.NOT_FINITE, solution.summary().status());
            assertCause(SolverCode.NOT_FINITE, 1, solution.summary());
            assertEquals(oneFrame(), solution.values());
        }
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void namesAFactorWhoseJacobianHasTheWrongSign(Solver solver) {
        Summary summary = solver.solve(withClock(new Clock(1, -1)), oneFrame()).summary();
        assertEquals(Status.NO_PROGRESS, summary.status());
        assertCause(SolverCode.WRONG_JACOBIAN, 1, summary);
    }

    @Test
    void theListenerHearsEveryIterationAndCanCancel() {
        Spiral spiral = new Spiral(Components.POSE, 100, 10, 0.05, 1);
        List<Iteration> heard = new ArrayList<>();
        Summary whole = LevenbergMarquardt.with(GIVEN.withListener(heard::add))
                .solve(spiral.graph, spiral.guess)
                .summary();
        assertEquals(whole.history(), heard);
        Summary cut = LevenbergMarquardt.with(GIVEN.withListener(iteration -> iteration.number() < 2))
                .solve(spiral.graph, spiral.guess)
                .summary();
        assertEquals(Status.CANCELLED, cut.status());
        assertEquals(heard.get(1).chi2(), cut.finalChi2());
        assertTrue(whole.seconds(Phase.FACTORIZATION) > 0 && whole.seconds(Phase.FACTORIZATION) < whole.seconds());
    }

    @Test
    void stopsAtTheIterationLimitAndOnlyEvaluatesAtZero() {
        Spiral spiral = new Spiral(Components.POSE, 100, 10, 0.05, 1);
        Summary one = GaussNewton.with(GIVEN.withMaxIterations(1))
                .solve(spiral.graph, spiral.guess)
                .summary();
        assertEquals(Status.MAX_ITERATIONS, one.status());
        assertEquals(SolverCode.MAX_ITERATIONS, one.findings().getFirst().code());
        Solution none =
                GaussNewton.with(SolverOptions.defaults().withMaxIterations(0)).solve(spiral.graph, spiral.guess);
        assertEquals(Status.EVALUATED, none.summary().status());
        assertEquals(spiral.guess, none.values());
    }

    @Test
    void errorsNameTheOptionOrTheFactor() {
        assertEquals(
                "threads is 0 but must be from 1 to 1024",
                assertThrows(IllegalArgumentException.class, () -> GIVEN.withThreads(0))
                        .getMessage());
        assertThrows(IllegalArgumentException.class, () -> GIVEN.withTolerance(Double.NaN));
        assertThrows(IllegalArgumentException.class, () -> GIVEN.withMaxIterations(-1));
        FactorGraph graph = withClock(new Clock(0, 1));
        assertTrue(assertThrows(
                        IllegalArgumentException.class,
                        () -> GaussNewton.withDefaults().solve(graph, new Values()))
                .getMessage()
                .startsWith("factor 0, Prior[x0], needs the frame x0"));
    }

    @Test
    void refusesAFactorThatCannotFitBeforeFactoring() {
        Spiral tangle = new Spiral(Components.ALL, 12_000, 12_000, 0.1, 1);
        for (int k = 0; k < 60_000; k++) {
            tangle.add(tangle.random.nextInt(6000), 6000 + tangle.random.nextInt(6000), SGal3.IDENTITY);
        }
        TooLargeException refusal = assertThrows(
                TooLargeException.class, () -> LevenbergMarquardt.withDefaults().solve(tangle.graph, tangle.guess));
        assertTrue(
                refusal.bytesNeeded() > 1e10 && refusal.getMessage().matches(".* GiB.*-Xmx.*"), refusal.getMessage());
    }

    private static FactorGraph withClock(Clock clock) {
        return new FactorGraph()
                .add(Prior.of(SGal3.IDENTITY), Noise.ofSigma(10, 1), X.at(0))
                .add(clock, Noise.ofSigma(1, 0.1), X.at(0));
    }

    private static Values oneFrame() {
        return new Values().insert(X.at(0), SGal3.IDENTITY);
    }
}
