package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.RandomGraph.X;
import static org.sgal.solvers.SummaryAssertions.assertCause;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.graph.Residual;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.graph.Values;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.gauge.Anchors;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.testing.Samples;

/** A user's factors and variables get what the built-in ones get. */
class OwnFactorsTest {
    private static final Manifold<Double> POSITIVE = Manifold.of(
            Double.class,
            "positive number",
            1,
            (x, d) -> x * Math.exp(d[0]),
            (x, origin) -> new double[] {Math.log(x / origin)},
            x -> new double[] {x, 0},
            numbers -> numbers[0]);

    /** Says what it measures, and leaves its Jacobians to the solver or to the built-in factor. */
    private record Own(RelativeMeasurement inner, boolean analytic) implements RelativeMeasurement {
        @Override
        public int dimension() {
            return inner.dimension();
        }

        @Override
        public SGal3 measurement() {
            return inner.measurement();
        }

        @Override
        public Components measured() {
            return inner.measured();
        }

        @Override
        public void evaluate(List<?> values, double[] error, List<JacobianBlock> jacobians) {
            inner.evaluate(values, error, analytic ? jacobians : null);
        }
    }

    private static FactorGraph wrapped(FactorGraph graph, UnaryOperator<Residual> wrap) {
        FactorGraph own = new FactorGraph();
        graph.factors().forEach(f -> own.add(new Factor(wrap.apply(f.residual()), f.noise(), f.loss(), f.keys())));
        return own;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 5.4e6})
    void lambdasReachTheOptimumAndTheCovariancesOfAnalyticFactors(double north) {
        RandomGraph random = new RandomGraph(7, Vector3.of(0, north, 0), 0);
        FactorGraph lambdas = wrapped(
                random.graph,
                inner -> Residual.of(inner.dimension(), values -> {
                    double[] error = new double[inner.dimension()];
                    inner.evaluate(values, error, null);
                    return error;
                }));
        Solution expected = LevenbergMarquardt.withDefaults().solve(random.graph, random.start),
                found = LevenbergMarquardt.withDefaults().solve(lambdas, random.start);
        assertTrue(found.summary().converged());
        assertEquals(expected.summary().finalChi2(), found.summary().finalChi2(), 1e-4);
        Samples.assertClose(
                Marginals.of(random.graph, expected.values()).covariance(X.at(4)),
                Marginals.of(lambdas, expected.values()).covariance(X.at(4)),
                1e-6);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRelativeMeasurementGetsTheStagedStartAndTheProofOfObservability(boolean analytic) {
        Spiral spiral = new Spiral(Components.POSE, 60, 10, 0.25, 1);
        FactorGraph stiff = new FactorGraph();
        spiral.graph
                .factors()
                .forEach(f -> stiff.add(new Factor(
                        f.residual(), Noise.ofSigmas(0.001, 0.001, 0.001, 0.25, 0.25, 0.25), f.loss(), f.keys())));
        FactorGraph own = wrapped(stiff, inner -> new Own((RelativeMeasurement) inner, analytic));
        List<List<Double>> costs = new ArrayList<>();
        for (FactorGraph graph : List.of(stiff, own)) {
            List<Double> steps = new ArrayList<>();
            Summary summary = LevenbergMarquardt.with(
                            SolverOptions.defaults().withListener(step -> steps.add(step.chi2()) && steps.size() < 2))
                    .solve(graph, spiral.guess)
                    .summary();
            assertTrue(steps.get(0) < summary.finalChi2() / 100, "the first stage is slack");
            costs.add(steps);
        }
        assertEquals(
                costs.get(0).get(0), costs.get(1).get(0), 1e-6 * costs.get(0).get(0));
        Problem problem = new Anchors(Problem.of(own.factors(), new Variables(spiral.guess))).anchored();
        assertTrue(NormalEquations.isStructurallyObservable(problem));
    }

    @Test
    void aStepOutOfTheDomainFailsAndTheSolveGoesOn() {
        Key<RealVector> key = Symbol.of('v', RealVector.SPACE).at(0);
        FactorGraph graph = new FactorGraph()
                .add(
                        UnaryResidual.of(1, (RealVector v) -> {
                            if (v.get(0) <= 0) {
                                throw new UndefinedResidualException("it is not positive");
                            }
                            return new double[] {Math.log(v.get(0) / 0.01)};
                        }),
                        Noise.ofSigmas(1),
                        key);
        for (Solver solver : List.of(LevenbergMarquardt.withDefaults(), GaussNewton.withDefaults())) {
            Solution solution = solver.solve(graph, new Values().insert(key, RealVector.of(5)));
            assertTrue(solution.summary().converged(), solution.summary().brief());
            assertFalse(solution.summary().history().get(0).accepted());
            assertEquals(0.01, solution.values().get(key).get(0), 1e-9);
            Summary undefined = solver.solve(graph, new Values().insert(key, RealVector.of(-1)))
                    .summary();
            assertEquals(Status.NOT_FINITE, undefined.status());
            assertCause(SolverCode.UNDEFINED_RESIDUAL, 0, undefined);
            assertTrue(undefined.message().contains("it is not positive"), "the residual's own reason");
        }
    }

    @Test
    void aVariableOfAnotherKindIsSolvedAndHasACovariance() {
        Symbol<Double> s = Symbol.of('s', POSITIVE);
        FactorGraph graph = new FactorGraph()
                .add(
                        BinaryResidual.of(1, (Double a, Double b) -> new double[] {Math.log(b / a / 3)}),
                        Noise.ofSigmas(0.4),
                        s.at(0),
                        s.at(1));
        Values start = new Values().insert(s.at(0), 1.0).insert(s.at(1), 100.0);
        assertEquals(1, Diagnosis.of(graph, start).unobservable().size());
        graph.add(UnaryResidual.of(1, (Double a) -> new double[] {Math.log(a / 2)}), Noise.ofSigmas(0.3), s.at(0));
        Solution solution = LevenbergMarquardt.withDefaults().solve(graph, start);
        assertEquals(List.of(), solution.summary().warnings());
        assertEquals(6, solution.values().get(s.at(1)), 1e-6);
        assertEquals(
                0.25, Marginals.of(graph, solution.values()).covariance(s.at(1)).get(0), 1e-7);
    }
}
