package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.RelativePose;
import org.sgal.factors.StampedPose;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** Additions, removals and refused updates in any order, against a batch solve after each. */
class SmootherEditsTest {
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final Noise NOISE = Noise.ofSigmas(0.05, 0.05, 0.02);
    private static final int WINDOW = 6;

    private final Random random = new Random();

    private static SGal3 truth(int k) {
        return SGal3.ofPlanarPose(5 * Math.cos(0.3 * k), 5 * Math.sin(0.3 * k), 0.3 * k + 1.5);
    }

    private RelativePose measured(int from, int to) {
        SGal3 error = SGal3.ofPlanarPose(
                0.05 * random.nextGaussian(), 0.05 * random.nextGaussian(), 0.02 * random.nextGaussian());
        return new RelativePose(truth(from).between(truth(to)).compose(error), Components.PLANAR);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void robustClosuresThatComeAndGoKeepTheBatchOptimumAndCovariances(int seed) {
        random.setSeed(seed);
        // Reweighting is slow where the scale of a loss is that of the noise.
        SmootherOptions options = SmootherOptions.defaults().withMaxIterations(30);
        Smoother smoother = Smoother.with(seed % 2 == 0 ? options : options.withWindow(WINDOW));
        smoother.update(new FactorGraph(), new Values().insert(X.at(0), truth(0), Components.PLANAR));
        for (int k = 1; k < 25; k++) {
            RelativePose motion = measured(k - 1, k);
            FactorGraph factors = new FactorGraph().add(motion, NOISE, X.at(k - 1), X.at(k));
            int old = Math.max(0, k - 1 - random.nextInt(WINDOW));
            factors.add(measured(old, k), NOISE, Loss.huber(1), X.at(old), X.at(k));
            // The odometry before the last has the handle 2k − 4.
            List<Long> removed = k > 2 && random.nextBoolean() ? List.of(2L * k - 4) : List.of();
            SGal3 guess = smoother.estimate(X.at(k - 1)).compose(motion.measurement());
            assertTrue(smoother.update(factors, new Values().insert(X.at(k), guess, Components.PLANAR), removed)
                    .converged());

            FactorGraph graph = smoother.graph();
            Values values = smoother.values();
            assertEquals(
                    LevenbergMarquardt.withDefaults()
                            .solve(graph, values)
                            .summary()
                            .finalChi2(),
                    graph.chi2(values),
                    0.1);
            double variance =
                    CommonOps_DDRM.trace(Marginals.of(graph, values, 1).covariance(X.at(k)));
            assertEquals(variance, CommonOps_DDRM.trace(smoother.covariance(X.at(k))), 0.1 * variance);
        }
    }

    private static Smoother arc(int frames) {
        Smoother smoother = Smoother.withDefaults();
        for (int k = 0; k < frames; k++) {
            assertEquals(List.of(), SmootherTest.drive(smoother, k).warnings());
        }
        return smoother;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRefusedFixLeavesAFloatingMapWhereItWas(boolean byAssertion) {
        Smoother smoother = arc(5);
        Values before = smoother.values();
        FactorGraph fix = new FactorGraph()
                .add(
                        UnaryResidual.of(1, (SGal3 frame) -> {
                            if (frame.position().x() > 6) {
                                if (byAssertion) throw new AssertionError("off the map");
                                throw new IllegalStateException("off the map");
                            }
                            return new double[] {frame.position().x() - 20};
                        }),
                        Noise.ofSigmas(0.01),
                        X.at(3));

        assertTrue(assertThrows(Throwable.class, () -> smoother.update(fix, new Values()))
                .getMessage()
                .contains("off the map"));

        assertEquals(4, smoother.graph().size());
        for (int k = 0; k < 5; k++) {
            Samples.assertClose(before.get(X.at(k)), smoother.estimate(X.at(k)), 1e-6);
        }
        assertEquals(List.of(4L), SmootherTest.drive(smoother, 5).handles());
    }

    @Test
    void aNewConnectedComponentIsReported() {
        Smoother smoother = arc(5);
        assertDisconnected(X.at(3), smoother.remove(2));
        UpdateResult lost =
                smoother.update(new FactorGraph(), new Values().insert(X.at(5), truth(5), Components.PLANAR));
        assertDisconnected(X.at(5), lost);
        assertEquals(List.of(), SmootherTest.drive(smoother, 6).warnings());
    }

    private static UpdateResult addFixed(Smoother smoother, Key<SGal3> key, double x, double time) {
        return smoother.update(
                new FactorGraph(),
                new Values()
                        .insert(key, SGal3.ofTranslation(Vector3.of(x, 0, 0), time), Components.POSE)
                        .fix(key));
    }

    @Test
    void aFrameOutOfOrderLeavesTheLaterOneOnThePath() {
        Smoother smoother = Smoother.withDefaults();
        addFixed(smoother, X.at(0), 0, 0);
        addFixed(smoother, X.at(1), 1, 1);
        addFixed(smoother, X.at(2), 7, 2);
        addFixed(smoother, X.at(3), 1, 1.05);
        assertEquals(7, smoother.stateAt(2).position().x(), 1e-9);
    }

    @Test
    void oneOfSeveralBodiesMustBeNamed() {
        Symbol<SGal3> other = Symbol.of('y', SGal3.GROUP);
        Key<SGal3> clock = Symbol.of('c', SGal3.GROUP).at(0);
        Smoother smoother = Smoother.withDefaults();
        for (int k = 0; k < 2; k++) {
            addFixed(smoother, X.at(k), k, k);
            addFixed(smoother, other.at(k), -k, k);
        }
        smoother.update(new FactorGraph(), new Values().insert(clock, SGal3.IDENTITY, Components.TIME));
        StampedPose seen = StampedPose.of(0.3, SGal3.ofPosition(Vector3.of(0.5, 0, 0)));
        Noise noise = Noise.ofSigma(6, 0.01);

        assertThrows(IllegalArgumentException.class, () -> smoother.stateAt(0.5));
        assertTrue(assertThrows(IllegalArgumentException.class, () -> smoother.attach(seen, noise, Loss.NONE, clock))
                .getMessage()
                .contains("[x1, y1]"));
        smoother.attach(X, seen, noise, Loss.NONE, clock);

        assertEquals(0.2, smoother.estimate(clock).time(), 1e-6);
        assertEquals(-0.5, smoother.stateAt(other, 0.5).position().x(), 1e-9);
    }

    private static void assertDisconnected(Key<?> anchor, UpdateResult result) {
        assertEquals(SolverCode.DISCONNECTED_GRAPH, result.findings().getFirst().code());
        assertEquals(anchor.toString(), result.findings().getFirst().subject());
    }
}
