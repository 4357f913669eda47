package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.PlanarRobot.L;
import static org.sgal.solvers.PlanarRobot.ODOMETRY;
import static org.sgal.solvers.PlanarRobot.X;
import static org.sgal.solvers.PlanarRobot.batchDecrease;
import static org.sgal.solvers.PlanarRobot.noise;
import static org.sgal.solvers.PlanarRobot.odometry;
import static org.sgal.solvers.PlanarRobot.resume;
import static org.sgal.solvers.PlanarRobot.start;
import static org.sgal.solvers.PlanarRobot.state;
import static org.sgal.solvers.PlanarRobot.step;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.Landmark;
import org.sgal.factors.Position;
import org.sgal.factors.Range;
import org.sgal.factors.StampedPose;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.testing.Samples;

/** Refused updates, threads and resuming. */
class SmootherStateTest {
    private static final SmootherOptions OPTIONS = SmootherOptions.defaults();

    @ParameterizedTest
    @CsvSource({"0, 100", "1, 100", "2, 100", "3, 100", "1, 3", "3, 3"})
    void aFactorThatKeepsThrowingChangesNothing(int goodCalls, int window) {
        Smoother smoother = start(OPTIONS.withWindow(window), 0);
        Random random = new Random(goodCalls);
        for (int k = 1; k < 8; k++) {
            step(
                    smoother,
                    k,
                    SGal3.ofPlanarPose(1, 0, 0).compose(noise(random, 0.01, 0.002)),
                    ODOMETRY,
                    new FactorGraph().add(Position.planar(k, 0), Noise.ofSigma(2, 0.05), X.at(k)));
        }
        Values values = smoother.values();
        List<Factor> factors = smoother.graph().factors();
        List<Long> handles = smoother.handles();
        int[] calls = {0};
        Residual failing = new Residual() {
            @Override
            public int dimension() {
                return 1;
            }

            @Override
            public void evaluate(List<?> arguments, double[] error, @Nullable List<JacobianBlock> jacobians) {
                if (calls[0]++ >= goodCalls) {
                    throw new IllegalStateException("no map");
                }
                Range.of(5).evaluate(arguments, error, jacobians);
            }
        };
        FactorGraph bad = odometry(7, 8, 1, 0)
                .add(new Factor(failing, Noise.ofSigmas(0.01), Loss.NONE, List.of(X.at(6), X.at(8))));
        assertThrows(IllegalArgumentException.class, () -> smoother.update(bad, state(8, 8, 0.3, 0), List.of(12L)));
        assertEquals(goodCalls + 1, calls[0]);
        assertEquals(factors, smoother.graph().factors());
        assertEquals(handles, smoother.handles());
        assertEquals(values.keys(), smoother.values().keys());
        Samples.assertClose(values.get(X.at(7)), smoother.estimate(X.at(7)), 1e-12);
        assertEquals(List.of(14L), step(smoother, 8, 0).handles());
        assertEquals(0, batchDecrease(smoother), 0.02);
    }

    @Test
    void aResidualCannotUpdateItsOwnSmoother() {
        Smoother smoother = start(OPTIONS, 0);
        FactorGraph reentrant = odometry(0, 1, 1, 0)
                .add(
                        UnaryResidual.of(1, (SGal3 _) ->
                                new double[] {step(smoother, 1, 0).iterations()}),
                        Noise.ofSigmas(1),
                        X.at(1));
        assertTrue(
                assertThrows(IllegalArgumentException.class, () -> smoother.update(reentrant, state(1, 1, 0, 0)))
                                .getCause()
                        instanceof IllegalStateException);
        assertEquals(List.of(0L), step(smoother, 1, 0).handles());
    }

    @Test
    void aReadingThreadSeesWholeUpdatesAndChangesNothing() {
        Smoother read = start(OPTIONS.withWindow(10), 0), alone = start(OPTIONS.withWindow(10), 0);
        Random random = new Random(1);
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (int k = 1; k <= 300; k++) {
                Values guess = state(k, k + 0.05 * random.nextGaussian(), 0, 0);
                read.update(odometry(k - 1, k, 1, 0), guess);
                alone.update(odometry(k - 1, k, 1, 0), guess);
            }
        });
        do {
            Values values = read.values();
            values.keys()
                    .forEach(key -> assertEquals(
                            (double) (key.id() - X.at(0).id()),
                            ((SGal3) values.get(key)).position().x(),
                            1e-6));
            LockSupport.parkNanos(100_000);
        } while (!writer.isDone());
        writer.join();
        assertEquals(alone.values(), read.values());
    }

    /** Landmarks come alone and in groups, before they are seen, and some are never seen. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void aResumedWindowKeepsTheSameVariables(int seed) {
        Random random = new Random(seed);
        SmootherOptions options = OPTIONS.withWindow(4);
        Smoother steady = start(options, 0), resumed = start(options, 0);
        for (int k = 1, landmarks = 0; k <= 40; k++) {
            FactorGraph factors = odometry(k - 1, k, 1, 0);
            Values values = state(k, k, 0, k);
            int seen = random.nextInt(landmarks + 1);
            if (steady.contains(L.at(seen))) {
                factors.add(Landmark.planar(seen - k, 3), Noise.ofSigma(2, 0.1), X.at(k), L.at(seen));
            }
            for (int count = random.nextInt(-6, 4); count > 0; count--, landmarks++) {
                values.insert(L.at(landmarks), SGal3.ofPlanarPose(landmarks, 3, 0), Components.PLANAR_POINT);
                factors.add(Position.planar(landmarks, 3), Noise.ofSigma(2, 0.1), L.at(landmarks));
            }
            assertEquals(
                    Set.copyOf(steady.update(factors, values).marginalized().keys()),
                    Set.copyOf(resumed.update(factors, values).marginalized().keys()));
            resumed = resume(options, resumed);
            assertEquals(
                    Set.copyOf(steady.values().keys()),
                    Set.copyOf(resumed.values().keys()));
            Samples.assertClose(steady.covariance(X.at(k)), resumed.covariance(X.at(k)), 1e-6);
        }
    }

    @Test
    void aResumedSmootherStillMovesAttachedMeasurements() {
        SmootherOptions options = OPTIONS.withLag(5);
        Key<SGal3> clock = Symbol.of('c', SGal3.GROUP).at(0);
        Smoother smoother = start(options, 0);
        smoother.update(
                new FactorGraph(),
                new Values().insert(clock, SGal3.IDENTITY, Components.TIME).fix(clock));
        for (int k = 1; k < 30; k++) {
            smoother.update(odometry(k - 1, k, 0.01 * (2 * k - 1), 0), state(k, 0.01 * k * k, 0, 0.1 * k));
            if (k == 10) {
                smoother.attach(
                        StampedPose.of(1.8, SGal3.ofPlanarPose(1.8 * 1.8, 0, 0)),
                        Noise.ofSigma(6, 0.01),
                        Loss.NONE,
                        clock);
                smoother = resume(options, smoother);
            }
        }
        assertEquals(2.9 * 2.9, smoother.estimate(X.at(29)).position().x(), 1e-6);
    }
}
