package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.RandomGraph.X;
import static org.sgal.solvers.SummaryAssertions.assertCause;
import static org.sgal.solvers.SummaryAssertions.codes;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.ImuNoise;
import org.sgal.factors.ImuPreintegration;
import org.sgal.factors.PosePrior;
import org.sgal.factors.Position;
import org.sgal.factors.Prior;
import org.sgal.factors.RelativePose;
import org.sgal.factors.StampedPose;
import org.sgal.factors.TimeOffset;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;
import org.sgal.testing.SharedData;

/** A solve that says "converged" has the optimum of the graph that it was given. */
class ConvergenceTest {
    private static final Vector3 MAP = Vector3.of(5e5, 5.4e6, 0);
    private static final List<SolverOptions> STARTS = List.of(SolverOptions.defaults(), SolverTest.GIVEN);

    static IntStream seeds() {
        return IntStream.range(250, 280);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void mixedGraphsKeepTheirChi2AndHeldComponentsWhereverTheyLie(int seed) {
        double optimum = Double.NaN;
        for (RandomGraph placed : List.of(
                new RandomGraph(seed, Vector3.ZERO, 0),
                new RandomGraph(seed, MAP, 0),
                new RandomGraph(seed, MAP, 1.7e9))) {
            for (SolverOptions options : STARTS) {
                Solution solution = converge(options, placed.graph, placed.start);
                double chi2 = solution.summary().finalChi2();
                optimum = Double.isNaN(optimum) ? chi2 : optimum;
                assertEquals(optimum, chi2, 1e-4 * optimum);
                for (Key<?> key : placed.start.keys()) {
                    assertHeld(
                            (SGal3) placed.start.get(key),
                            (SGal3) solution.values().get(key),
                            placed.start.components(key));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "intel, 1e-9, 45.00423",
        "intel, 1e-12, 45.00423",
        "parking-garage, 1e-9, 1.238691",
        "parking-garage, 1e-12, 1.238691"
    })
    void aTightPriorAtMapCoordinatesStopsNothing(String name, double sigma, double best) throws IOException {
        GraphFile file = GraphFile.read(SharedData.path("data/graphs/" + name + ".g2o"));
        Values moved = new Values();
        for (Key<?> key : file.values().keys()) {
            SGal3 frame = SGal3.ofPosition(MAP).compose((SGal3) file.values().get(key));
            moved.insert(Key.of(key.id(), SGal3.GROUP), frame, file.values().components(key));
        }
        Key<SGal3> first = Key.of(0, SGal3.GROUP);
        FactorGraph graph = file.graph().add(PosePrior.of(moved.get(first)), Noise.ofSigma(6, sigma), first);
        for (SolverOptions options : STARTS) {
            assertEquals(best, converge(options, graph, moved).summary().finalChi2(), 1e-5 * best);
        }
    }

    @Test
    void aFactorTooStiffForDoublesIsNamed() {
        RandomGraph random = new RandomGraph(3, Vector3.ZERO, 0);
        random.start.insert(X.at(99), random.start.get(X.at(4)), Components.POSE);
        random.graph.add(
                RelativePose.of(SGal3.ofPlanarPose(0.3, 0.2, 0.1)), Noise.ofSigma(6, 1e-12), X.at(4), X.at(99));
        Summary summary = LevenbergMarquardt.withDefaults()
                .solve(random.graph, random.start)
                .summary();
        assertTrue(
                summary.findings().stream()
                        .anyMatch(finding -> finding.code() == SolverCode.ILL_CONDITIONED
                                && finding.subject().equals("RelativePose[x4, x99]")),
                summary.brief());
    }

    @Test
    void planarFramesStayLevelBesideSpatialOnesWithFixes() {
        Random random = new Random(1);
        FactorGraph graph = new FactorGraph();
        Values start = new Values();
        SGal3 frame = SGal3.IDENTITY, step = SGal3.ofPlanarPose(1, 0, 0.3);
        for (int k = 0; k < 12; k++, frame = frame.compose(step)) {
            start.insert(X.at(k), SGal3.IDENTITY, k < 6 ? Components.PLANAR : Components.POSE);
            if (k > 0) {
                RelativePose link = k < 6 ? RelativePose.planar(1, 0, 0.3) : RelativePose.of(step);
                graph.add(link, Noise.ofSigma(link.dimension(), 0.05), X.at(k - 1), X.at(k));
            }
            if (k >= 6) {
                graph.add(
                        Position.of(frame.plus(Samples.tangent(random, 0.3, Components.POINT))
                                .position()),
                        Noise.ofSigma(3, 0.3),
                        X.at(k));
            }
        }
        Values solved = converge(SolverOptions.defaults(), graph, start).values();
        for (int k = 0; k < 6; k++) {
            assertHeld(SGal3.IDENTITY, solved.get(X.at(k)), Components.PLANAR);
        }
    }

    @Test
    void aMovingFrameWithItsTimeFreeMeansOneThingFromEveryStart() {
        SGal3 moving = SGal3.ofBoost(Vector3.of(10, 0, 0));
        FactorGraph graph = new FactorGraph().add(TimeOffset.of(1), Noise.ofSigmas(0.01), X.at(0), X.at(1));
        for (SolverOptions options : STARTS) {
            for (Components free : List.of(Components.ALL.without(Components.POINT), Components.TIME)) {
                Values start = new Values()
                        .insert(X.at(0), SGal3.IDENTITY)
                        .fix(X.at(0))
                        .insert(X.at(1), moving, free);
                SGal3 solved = converge(options, graph, start).values().get(X.at(1));
                assertEquals(1, solved.time(), 1e-9);
                // Time alone is a subgroup, and slides the frame along its own worldline.
                assertEquals(
                        free.equals(Components.TIME) ? 10 : 0, solved.position().x(), 1e-9);
            }
        }
    }

    /** Writes its Jacobian times a factor, or not at all for NaN. */
    private record Height(double slope) implements UnaryResidual<SGal3> {
        @Override
        public int dimension() {
            return 1;
        }

        @Override
        public void evaluate(SGal3 frame, double[] error, JacobianBlock jacobian) {
            error[0] = frame.position().z() - 2;
            if (jacobian != null && !Double.isNaN(slope)) {
                jacobian.set(0, SGal3.RHO, frame.rotation().row(2).times(slope));
            }
        }
    }

    private static FactorGraph heightBesideAPrior(double slope) {
        return new FactorGraph()
                .add(Prior.of(SGal3.IDENTITY), Noise.ofSigma(10, 1), X.at(0))
                .add(new Height(slope), Noise.ofSigmas(1), X.at(0));
    }

    @Test
    void anUnwrittenJacobianComesFromDifferences() {
        FactorGraph graph = heightBesideAPrior(Double.NaN);
        Values solved = converge(SolverOptions.defaults(), graph, new Values().insert(X.at(0), SGal3.IDENTITY))
                .values();
        assertEquals(1, solved.get(X.at(0)).position().z(), 1e-6);
        assertEquals(0.5, Marginals.of(graph, solved).covariance(X.at(0)).get(2, 2), 1e-6);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, -1})
    void aWrongJacobianIsNamedAndNotCalledConverged(double slope) {
        Summary summary = LevenbergMarquardt.withDefaults()
                .solve(heightBesideAPrior(slope), new Values().insert(X.at(0), SGal3.IDENTITY))
                .summary();
        assertFalse(summary.converged());
        assertCause(SolverCode.WRONG_JACOBIAN, 1, summary);
    }

    @Test
    void anImuBetweenFramesOfOtherTimesIsNamed() {
        Key<RealVector> bias = Symbol.of('b', RealVector.SPACE).at(0),
                gravity = Symbol.of('g', RealVector.SPACE).at(0);
        var integration = new ImuPreintegration(new ImuNoise(1e-3, 1e-2, 1e-4, 1e-3), RealVector.of(new double[6]));
        FactorGraph graph = new FactorGraph()
                .add(integration.add(1, Vector3.ZERO, Vector3.of(0, 0, 9.81)).factor(X.at(0), X.at(1), bias, gravity));
        for (double end : new double[] {0, 1}) {
            Values start = new Values()
                    .insert(X.at(0), SGal3.IDENTITY)
                    .fix(X.at(0))
                    .insert(X.at(1), SGal3.ofTime(end), Components.ALL.without(Components.TIME))
                    .insert(bias, RealVector.of(new double[6]))
                    .fix(bias)
                    .insert(gravity, RealVector.of(0, 0, -9.81))
                    .fix(gravity);
            Summary summary =
                    LevenbergMarquardt.withDefaults().solve(graph, start).summary();
            assertEquals(end == 0, codes(summary).contains(SolverCode.RESIDUAL_CAVEAT), summary.brief());
            // A caveat is the residual's own text, so its numbers are only in the message.
            assertEquals(
                    end == 0,
                    summary.brief().contains("lasts 1.0 s, but its states are held at the times 0.0 and 0.0"),
                    summary.brief());
        }
    }

    @Test
    void wrongKeysAreRefused() {
        Key<RealVector> vector = Symbol.of('b', RealVector.SPACE).at(0);
        for (List<Key<?>> keys :
                List.<List<Key<?>>>of(List.of(X.at(0)), List.of(X.at(0), X.at(1), X.at(2)), List.of(X.at(0), vector))) {
            assertThrows(
                    IllegalArgumentException.class,
                    () -> new Factor(TimeOffset.of(1), Noise.ofSigmas(1), Loss.NONE, keys));
            assertThrows(
                    IllegalArgumentException.class,
                    () -> new Factor(
                            StampedPose.of(0, SGal3.IDENTITY).withScale(), Noise.ofSigma(6, 1), Loss.NONE, keys));
        }
    }

    @Test
    void argumentsOutOfRangeAreRefused() {
        assertThrows(IllegalArgumentException.class, () -> SGal3.IDENTITY.interpolate(SGal3.ofTime(1), Double.NaN));
        assertThrows(IndexOutOfBoundsException.class, () -> Noise.ofSigma(3, 1).information(0, 4));
    }

    @Test
    void aSolutionKeepsItsGraphWhenTheCallerGoesOn() {
        RandomGraph random = new RandomGraph(1, Vector3.ZERO, 0);
        Solution solution = converge(SolverOptions.defaults(), random.graph, random.start);
        int size = random.graph.size();
        random.graph.add(random.graph.factors().get(0));
        assertEquals(size, solution.graph().size());
    }

    private static Solution converge(SolverOptions options, FactorGraph graph, Values start) {
        Solution solution = LevenbergMarquardt.with(options).solve(graph, start);
        Summary summary = solution.summary();
        assertTrue(summary.converged(), summary.brief());
        assertEquals(graph.chi2(solution.values()), summary.finalChi2(), 1e-7 * (1 + summary.finalChi2()));
        return solution;
    }

    private static void assertHeld(SGal3 given, SGal3 solved, Components free) {
        SGal3 pose = given.pose().between(solved.pose());
        SGal3Tangent offsets = SGal3Tangent.of(
                pose.position(),
                given.between(solved).velocity(),
                pose.rotation().log(),
                solved.time() - given.time());
        for (int component : Components.ALL.without(free).indices()) {
            assertEquals(0, offsets.get(component), 1e-8);
        }
    }
}
