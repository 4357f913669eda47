package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.SummaryAssertions.codes;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sgal.factors.ImuNoise;
import org.sgal.factors.ImuPreintegration;
import org.sgal.factors.PosePrior;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** Minima and exact fits are called converged. Saddle points and plateaus are not. */
class StoppingRuleTest {
    private static final Key<RealVector> P = Symbol.of('p', RealVector.SPACE).at(0);
    private static final Solver DAMPED = LevenbergMarquardt.withDefaults();
    private static final Solver UNDAMPED = GaussNewton.withDefaults();

    static List<Solver> solvers() {
        return List.of(DAMPED, UNDAMPED);
    }

    @Test
    void passesTheSaddlePointOfWoodsFunction() {
        Solution solution = solve(
                DAMPED,
                x -> new double[] {
                    10 * (x[1] - x[0] * x[0]),
                    1 - x[0],
                    Math.sqrt(90) * (x[3] - x[2] * x[2]),
                    1 - x[2],
                    Math.sqrt(10) * (x[1] + x[3] - 2),
                    (x[1] - x[3]) / Math.sqrt(10)
                },
                -3,
                -1,
                -3,
                -1);
        assertConverged(solution, 1e-9, 1, 1, 1, 1);
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void aNoiseFreeImuOnATurntableConverges(Solver solver) {
        Symbol<SGal3> x = Symbol.of('x', SGal3.GROUP);
        Key<RealVector> gravity = Symbol.of('g', RealVector.SPACE).at(0);
        RealVector zero = RealVector.of(new double[6]);
        for (Vector3 origin : List.of(Vector3.ZERO, Vector3.of(5e5, 5.4e6, 0))) {
            FactorGraph graph = new FactorGraph().add(VectorPrior.of(zero), Noise.ofSigma(6, 0.1), P);
            Values values = new Values()
                    .insert(P, zero)
                    .insert(gravity, RealVector.of(0, 0, -9.81))
                    .fix(gravity);
            for (int k = 0; k < 30; k++) {
                SGal3 turn = SGal3.ofPlanarPose(origin.x(), origin.y(), 0.2 * k);
                values.insert(x.at(k), turn.compose(SGal3.ofTime(0.1 * k)), Components.NAVIGATION);
                graph.add(
                        PosePrior.of(turn, SGal3.ofPosition(Vector3.of(-0.8, 0, 0))), Noise.ofSigma(6, 0.01), x.at(k));
                if (k > 0) {
                    var integration = new ImuPreintegration(new ImuNoise(2e-4, 2e-3, 2e-5, 2e-4), zero);
                    for (int i = 0; i < 10; i++) {
                        integration.add(0.01, Vector3.of(0, 0, 2), Vector3.of(-3.2, 0, 9.81));
                    }
                    graph.add(integration.factor(x.at(k - 1), x.at(k), P, gravity));
                }
            }
            Summary summary = solver.solve(graph, values).summary();
            assertTrue(summary.converged() && summary.iterations() <= 5, summary.brief());
            assertEquals(0, summary.finalChi2(), origin.norm() == 0 ? 1e-18 : 1e-6);
        }
    }

    /** The offset is a constant inside the residual, so no variable shows how coarse the rounding is. */
    @ParameterizedTest
    @MethodSource("solvers")
    void aNoiseFreeCurveConvergesWithAnyOffsetAndLoss(Solver solver) {
        for (double offset : new double[] {0, 1e3, 1e6, 1e9}) {
            for (Loss loss : List.of(Loss.NONE, Loss.huber(1), Loss.cauchy(1))) {
                for (int count = 5; count < 40; count += 7) {
                    FactorGraph graph = new FactorGraph();
                    for (int k = 0; k < count; k++) {
                        double t = 3.0 * k / count, y = offset + 2.3 / Math.exp(0.7 * t) + 0.4;
                        UnaryResidual<RealVector> error = UnaryResidual.of(1, p ->
                                new double[] {offset + p.get(2) + p.get(0) * Math.exp(-p.get(1) * t) - y});
                        graph.add(new Factor(error, Noise.ofSigmas(0.01), loss, List.of(P)));
                    }
                    Solution solution = solver.solve(graph, new Values().insert(P, RealVector.of(2, 1, 0)));
                    assertConverged(solution, 1e-12 + 1e-14 * offset, 2.3, 0.7, 0.4);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void aDoubleRootAtZeroConverges(Solver solver) {
        assertConverged(solve(solver, x -> new double[] {x[0] * x[0]}, 3), 1e-7, 0);
        assertConverged(solve(solver, x -> new double[] {x[0] + x[1], Math.pow(x[0] - 2 * x[1], 2)}, 3, 1), 1e-5, 0, 0);
    }

    @Test
    void aMinimumWithASingularJacobianConverges() {
        assertConverged(solve(DAMPED, x -> new double[] {x[0] * x[0] + 1}, 3), 1e-3, 0);
        assertConverged(solve(DAMPED, x -> new double[] {x[0] + x[1] - 4, Math.cosh(x[0] - x[1])}, 3, 0.2), 1e-3, 2, 2);
    }

    @Test
    void aLinearFitTakesFewStepsFromAnyGuess() {
        for (double guess : new double[] {0, 1e-3, 1, 1e9}) {
            Solution solution =
                    solve(DAMPED, x -> new double[] {x[0] - 1e6, x[1] - x[0], x[1] - 1e6 - 3}, guess, guess);
            assertConverged(solution, 1e-6, 1e6 + 1, 1e6 + 2);
            assertTrue(solution.summary().iterations() <= 12, solution.summary().brief());
        }
    }

    @Test
    void theTrustRegionKeepsADecayRateOffThePlateauFromWhichGaussNewtonMustReturn() {
        Function<double[], double[]> saturation = x -> {
            double[] errors = new double[6];
            for (int k = 0; k < errors.length; k++) {
                errors[k] = x[0] * (1 - Math.exp(-x[1] * (k + 1))) - 200 * (1 - Math.exp(-0.5 * (k + 1)));
            }
            return errors;
        };
        assertConverged(solve(DAMPED, saturation, 1, 0.1), 1e-9, 200, 0.5);
        assertConverged(solve(UNDAMPED, saturation, 1, 0.1), 1e-9, 200, 0.5);
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void aGuessOnAPlateauOrAtASaddlePointIsLeft(Solver solver) {
        double ln2 = Math.log(2);
        assertConverged(solve(solver, x -> new double[] {Math.exp(-x[0] * x[0]) - 0.5}, 50), 1e-9, Math.sqrt(ln2));
        assertConverged(solve(solver, x -> new double[] {x[0] - 1, Math.exp(-x[1]) - 0.5}, 3, 1000), 1e-9, 1, ln2);
        assertConverged(
                solve(solver, x -> new double[] {x[0] - 1, Math.exp(-900 / x[1]) - 0.5}, 3, 1), 1e-6, 1, 900 / ln2);
        assertConverged(solve(solver, x -> new double[] {x[0] - 1, x[1] * x[1] - 9}, 0, 0), 1e-9, 1, 3);
        for (double product : new double[] {-3, 3}) {
            Solution solution = solve(solver, x -> new double[] {x[0] - 1, x[1] * x[2] - product}, 0, 0, 0);
            assertTrue(solution.summary().converged(), solution.summary().brief());
            assertEquals(0, solution.summary().finalChi2(), 1e-18);
        }
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void aPlateauWithNoLowerPointInReachIsNamed(Solver solver) {
        assertPlateau(solve(solver, x -> new double[] {Math.exp(-Math.pow(x[0] - 656, 2)) - 0.5}, 1));
        Function<double[], double[]> peak = x -> IntStream.rangeClosed(646, 666)
                .mapToDouble(at -> x[0]
                        + 100 * Math.exp(-Math.pow((at - x[1]) / x[2], 2))
                        - 100 * Math.exp(-Math.pow((at - 656) / 2.0, 2)))
                .toArray();
        assertPlateau(solve(solver, peak, 0, 100, 2));
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void parametersWithAFreeOffsetAreUnobservableAndNoPlateau(Solver solver) {
        var height = Symbol.of('h', RealVector.SPACE);
        FactorGraph levelling = new FactorGraph();
        Values guess = new Values();
        for (int k = 0; k < 3; k++) {
            double rise = k == 2 ? -1.7 : 1;
            levelling.add(
                    BinaryResidual.<RealVector, RealVector>of(1, (a, b) -> new double[] {b.get(0) - a.get(0) - rise}),
                    Noise.ofSigma(1, 0.1),
                    height.at(k),
                    height.at((k + 1) % 3));
            guess.insert(height.at(k), RealVector.of(0));
        }
        Summary summary = solver.solve(levelling, guess).summary();
        assertTrue(summary.converged(), summary.brief());
        assertEquals(3, summary.finalChi2(), 1e-6);
        assertEquals(List.of(SolverCode.UNOBSERVABLE), codes(summary));
    }

    @Test
    void aGuessNearZeroDoesNotLimitTheSteps() {
        assertConverged(
                solve(DAMPED, x -> new double[] {x[0] * x[1] - 6, x[0] * x[1] * x[1] - 18}, 1e-9, 1e-9), 1e-8, 2, 3);
    }

    /** The two columns are parallel to seven digits. The errors alternate, so that the true line is the best. */
    @Test
    void aLineOverUnixTimesIsNoPlateau() {
        Function<double[], double[]> line = x -> IntStream.range(0, 32)
                .mapToDouble(k -> (x[0] + x[1] * (1.7e9 + 20 * k) - 2e-6 * 20 * k) / 1e-5 + (k % 4 % 3 == 0 ? 1 : -1))
                .toArray();
        Solution solution = solve(DAMPED, line, 0, 0);
        assertTrue(solution.summary().converged(), solution.summary().brief());
        assertEquals(2e-6, solution.values().get(P).get(1), 1e-10);
    }

    @Test
    void aHigherIterationLimitNeverGivesAHigherCost() {
        Function<double[], double[]> endless = x -> new double[] {1 + Math.exp(-x[0]), x[1] - 2};
        double previous = Double.POSITIVE_INFINITY;
        for (int limit = 1; limit <= 60; limit++) {
            Solver solver = LevenbergMarquardt.with(SolverOptions.defaults().withMaxIterations(limit));
            double chi2 = solve(solver, endless, 1, 1).summary().finalChi2();
            assertTrue(chi2 <= previous + 1e-12, limit + " iterations gave " + chi2);
            previous = chi2;
        }
    }

    @Test
    void aCostThatFallsForEverIsNamed() {
        assertPlateau(solve(DAMPED, x -> new double[] {1 + Math.exp(-x[0]), x[1] - 2}, 1, 1));
    }

    @Test
    void aRedundantParameterKeepsItsValueAndIsNoPlateau() {
        Solution solution = solve(DAMPED, x -> new double[] {x[0] - 1, x[0] - 2}, 5, 7);
        assertEquals(Status.CONVERGED, solution.summary().status());
        assertEquals(List.of(SolverCode.UNOBSERVABLE), codes(solution.summary()));
        assertArrayEquals(new double[] {1.5, 7}, solution.values().get(P).toArray(), 1e-9);
    }

    private static Solution solve(Solver solver, Function<double[], double[]> errors, double... guess) {
        int rows = errors.apply(guess).length;
        FactorGraph graph = new FactorGraph()
                .add(UnaryResidual.<RealVector>of(rows, p -> errors.apply(p.toArray())), Noise.ofSigma(rows, 1), P);
        return solver.solve(graph, new Values().insert(P, RealVector.of(guess)));
    }

    private static void assertConverged(Solution solution, double tolerance, double... expected) {
        assertTrue(
                solution.summary().converged(),
                solution.summary().brief() + solution.values().get(P));
        assertArrayEquals(expected, solution.values().get(P).toArray(), tolerance);
    }

    private static void assertPlateau(Solution solution) {
        assertEquals(
                Status.NO_PROGRESS,
                solution.summary().status(),
                solution.summary().brief());
        Finding cause = solution.summary().findings().getFirst();
        assertEquals(SolverCode.PLATEAU, cause.code());
        assertEquals("p0", cause.subject());
    }
}
