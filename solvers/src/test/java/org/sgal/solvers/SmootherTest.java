package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.RandomGraph.X;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.PosePrior;
import org.sgal.factors.Position;
import org.sgal.factors.RelativePose;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;
import org.sgal.testing.SharedData;

/** The smoother with no lag, against batch solves and dense algebra. */
class SmootherTest {
    private static final Noise NOISE = Noise.ofSigmas(0.05, 0.05, 0.02);

    static Smoother replay(FactorGraph graph, Values values, SmootherOptions options) {
        Smoother smoother = Smoother.with(options);
        Replay replay = Replay.of(graph, values);
        for (int k = 0; k < replay.steps(); k++) {
            Replay.Step step = replay.step(k, smoother);
            assertTrue(smoother.update(step.factors(), step.values()).converged());
        }
        return smoother;
    }

    /** Planar odometry along an arc, with no prior. */
    static UpdateResult drive(Smoother smoother, int k) {
        FactorGraph factors = new FactorGraph();
        if (k > 0) {
            factors.add(RelativePose.planar(1, 0, 0.2), NOISE, X.at(k - 1), X.at(k));
        }
        SGal3 guess = k == 0 ? SGal3.IDENTITY : smoother.estimate(X.at(k - 1));
        return smoother.update(factors, new Values().insert(X.at(k), guess, Components.PLANAR));
    }

    private static Smoother arc(int frames) {
        Smoother smoother = Smoother.withDefaults();
        for (int k = 0; k < frames; k++) {
            drive(smoother, k);
        }
        return smoother;
    }

    private static double optimum(Smoother smoother) {
        return LevenbergMarquardt.withDefaults()
                .solve(smoother.graph(), smoother.values())
                .summary()
                .finalChi2();
    }

    private static void assertOptimal(Smoother smoother) {
        double best = optimum(smoother);
        assertEquals(best, smoother.graph().chi2(smoother.values()), 2e-3 * best + 1e-6);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void mixedGraphsStayAtTheirOptimumAfterEveryStep(int seed) {
        RandomGraph random = new RandomGraph(seed, Vector3.of(0, seed % 2 * 5.4e6, 0), 0);
        Smoother smoother = replay(random.graph, random.start, SmootherOptions.defaults());
        assertEquals(random.graph.size(), smoother.graph().size());
        assertOptimal(smoother);
    }

    @Test
    void aLiveSmootherHasNearlyTheDenseCovariance() {
        Spiral spiral = MixedGraph.ofEveryKind(14);
        Smoother smoother = replay(spiral.graph, spiral.guess, SmootherOptions.defaults());
        Dense dense = new Dense(smoother.graph(), smoother.values());
        DMatrixRMaj inverse = dense.inverse();
        for (Key<?> key : List.of(X.at(3), X.at(13), MixedGraph.POINT, MixedGraph.CLOCK, MixedGraph.BIAS.at(1))) {
            DMatrixRMaj found = smoother.covariance(key);
            int first = dense.offsets.get(key), end = first + found.numRows;
            Samples.assertClose(CommonOps_DDRM.extract(inverse, first, end, first, end), found, 0.03);
        }
        Samples.assertClose(
                Marginals.of(smoother.graph(), smoother.values()).joint(X.at(2), X.at(9)),
                smoother.covariance(X.at(2), X.at(9)),
                0.03);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7})
    void everyKindOfVariableHasTheDenseCovariance(int seed) {
        Spiral spiral = MixedGraph.ofEveryKind(14, seed);
        Smoother live = replay(spiral.graph, spiral.guess, SmootherOptions.defaults());
        assertOptimal(live);
        // A resumed smoother is linearized at the estimates. The live one may be off by the documented tenth.
        Smoother smoother = PlanarRobot.resume(SmootherOptions.defaults(), live);
        Dense dense = new Dense(smoother.graph(), smoother.values());
        DMatrixRMaj inverse = dense.inverse();
        for (Key<?> key : List.of(X.at(3), X.at(13), MixedGraph.POINT, MixedGraph.CLOCK, MixedGraph.BIAS.at(1))) {
            DMatrixRMaj found = smoother.covariance(key);
            int first = dense.offsets.get(key), end = first + found.numRows;
            Samples.assertClose(CommonOps_DDRM.extract(inverse, first, end, first, end), found, 0.01);
            Samples.assertClose(found, live.covariance(key), 0.1);
        }
        Samples.assertClose(
                Marginals.of(smoother.graph(), smoother.values()).joint(X.at(2), X.at(9)),
                smoother.covariance(X.at(2), X.at(9)),
                0.01);
    }

    @ParameterizedTest
    @CsvSource({"intel, 45.00423", "parking-garage, 1.238691"})
    void publicGraphsEndWithinATenthOfAPercent(String name, double best) throws IOException {
        GraphFile file = GraphFile.read(SharedData.path("data/graphs/" + name + ".g2o"));
        assertEquals(
                best,
                file.graph()
                        .chi2(replay(file.graph(), file.values(), SmootherOptions.defaults())
                                .values()),
                1e-3 * best);
    }

    @Test
    void aStepOnAChainTouchesOnlyItsEnd() {
        Smoother smoother = arc(500);
        assertTrue(drive(smoother, 500).eliminated() < 20);
        assertEquals(SGal3.IDENTITY, smoother.estimate(X.at(0)));
    }

    @Test
    void aCandidatesChi2IsWhatItWouldAdd() {
        Smoother smoother = arc(12);
        SGal3 seen = smoother.estimate(X.at(2))
                .between(smoother.estimate(X.at(11)))
                .compose(SGal3.ofPlanarPose(0.2, -0.1, 0.03));
        Factor closure =
                new Factor(new RelativePose(seen, Components.PLANAR), NOISE, Loss.NONE, List.of(X.at(2), X.at(11)));
        double predicted = smoother.chi2Of(closure);
        // The map floats, so a first fix fits wherever it is.
        assertEquals(
                0,
                smoother.chi2Of(
                        new Factor(Position.planar(500, 500), Noise.ofSigma(2, 1), Loss.NONE, List.of(X.at(5)))),
                1e-9);
        smoother.update(new FactorGraph().add(closure), new Values());
        assertEquals(optimum(smoother), predicted, 0.02 * predicted);
    }

    @Test
    void aFalseClosureThatIsRemovedLeavesNoTrace() {
        Smoother smoother = arc(25);
        Values before = smoother.values();
        long handle = smoother.update(
                        new FactorGraph().add(RelativePose.planar(0, 0, 0), NOISE, X.at(3), X.at(24)), new Values())
                .handles()
                .get(0);
        assertEquals(24, handle);
        assertOptimal(smoother);
        assertTrue(smoother.remove(handle).converged());
        Samples.assertClose(before.get(X.at(24)), smoother.estimate(X.at(24)), 1e-4);
        assertTrue(assertThrows(IllegalArgumentException.class, () -> smoother.remove(handle))
                .getMessage()
                .contains("removed already"));
    }

    @Test
    void aRobustLossSoftensAFalseClosure() {
        Smoother smoother = arc(25);
        SGal3 before = smoother.estimate(X.at(24));
        smoother.update(
                new FactorGraph().add(RelativePose.planar(20, 0, 0), NOISE, Loss.gemanMcClure(1), X.at(3), X.at(24)),
                new Values());
        Samples.assertClose(before, smoother.estimate(X.at(24)), 0.01);
    }

    @Test
    void aBadUpdateIsRefusedWholeAndTheNextWorks() {
        Smoother smoother = arc(10);
        Values before = smoother.values(),
                next = new Values().insert(X.at(10), smoother.estimate(X.at(9)), Components.PLANAR);
        double start = before.get(X.at(9)).position().x();
        Map<String, Factor> faults = Map.of(
                "x77", new Factor(RelativePose.planar(1, 0, 0), NOISE, Loss.NONE, List.of(X.at(10), X.at(77))),
                "not finite", unary(frame -> Double.NaN),
                "at once",
                        unary(frame -> {
                            throw new IllegalStateException("at once");
                        }),
                "on the way",
                        unary(frame -> {
                            if (frame.position().x() > start + 2) {
                                throw new IllegalStateException("on the way");
                            }
                            return frame.position().x() - start - 5;
                        }));
        faults.forEach((cause, fault) -> {
            FactorGraph factors = new FactorGraph()
                    .add(RelativePose.planar(1, 0, 0.2), NOISE, X.at(9), X.at(10))
                    .add(PosePrior.planar(0, 0, 0), NOISE, X.at(0))
                    .add(fault);
            String message = assertThrows(
                            IllegalArgumentException.class, () -> smoother.update(factors, next, List.of(4L)))
                    .getMessage();
            assertTrue(message.contains(cause), message);
            assertFalse(smoother.contains(X.at(10)));
            assertEquals(Set.of(0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L), Set.copyOf(smoother.handles()));
            for (int k = 0; k < 10; k++) {
                Samples.assertClose(before.get(X.at(k)), smoother.estimate(X.at(k)), 1e-6);
            }
        });
        assertEquals(List.of(9L), drive(smoother, 10).handles());
        Samples.assertClose(arc(11).estimate(X.at(10)), smoother.estimate(X.at(10)), 1e-5);
    }

    private static Factor unary(ToDoubleFunction<SGal3> error) {
        return new Factor(
                UnaryResidual.of(1, (SGal3 frame) -> new double[] {error.applyAsDouble(frame)}),
                Noise.ofSigmas(0.01),
                Loss.NONE,
                List.of(X.at(10)));
    }

    @Test
    void aVariableWithNoFactorLeftKeepsItsEstimate() {
        Smoother smoother = arc(4);
        Key<RealVector> bias = Symbol.of('b', RealVector.SPACE).at(0);
        long prior = smoother.update(
                        new FactorGraph().add(VectorPrior.of(RealVector.of(0.5)), Noise.ofSigmas(1), bias),
                        new Values().insert(bias, RealVector.of(0)))
                .handles()
                .get(0);
        SGal3 last = smoother.estimate(X.at(3));
        smoother.update(new FactorGraph(), new Values(), List.of(2L, prior));
        Samples.assertClose(last, smoother.estimate(X.at(3)), 1e-12);
        assertEquals(0.5, smoother.estimate(bias).get(0), 1e-12);
        assertTrue(drive(smoother, 4).converged());
    }

    @Test
    void freeDirectionsAreHeldAndNamedUntilFactorsSettleThem() {
        Smoother smoother = arc(6);
        smoother.update(new FactorGraph().add(Position.planar(10, 10), Noise.ofSigma(2, 0.1), X.at(0)), new Values());
        assertEquals(0, smoother.estimate(X.at(0)).rotation().angle(), 1e-9);
        assertEquals("[x0: rotation]", smoother.unobservable().toString());
        smoother.update(new FactorGraph().add(Position.planar(10, 14.8), Noise.ofSigma(2, 0.1), X.at(5)), new Values());
        assertEquals(List.of(), smoother.unobservable());
        assertOptimal(smoother);
        assertTrue(smoother.estimate(X.at(0)).rotation().angle() > 1);

        Values moving = new Values()
                .insert(X.at(6), SGal3.ofBoost(Vector3.of(1, 2, 3)), Components.ALL.without(Components.TIME));
        UpdateResult result = smoother.update(
                new FactorGraph().add(RelativePose.of(SGal3.IDENTITY), Noise.ofSigma(6, 1), X.at(5), X.at(6)), moving);
        assertEquals(SolverCode.UNOBSERVABLE, result.findings().getFirst().code());
        assertEquals(
                "[x6: velocity]",
                smoother.unobservable().stream()
                        .map(Object::toString)
                        .distinct()
                        .toList()
                        .toString());
        assertEquals(
                0,
                smoother.estimate(X.at(6)).velocity().minus(Vector3.of(1, 2, 3)).norm(),
                1e-12);
        assertEquals(Double.POSITIVE_INFINITY, smoother.covariance(X.at(6)).get(3, 3));
    }

    @Test
    void aStepOutOfAFactorsDomainIsShortened() {
        Key<RealVector> key = Symbol.of('v', RealVector.SPACE).at(0);
        Smoother smoother = Smoother.with(SmootherOptions.defaults().withMaxIterations(30));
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
        assertTrue(smoother.update(graph, new Values().insert(key, RealVector.of(5)))
                .converged());
        assertEquals(0.01, smoother.estimate(key).get(0), 1e-6);
    }
}
