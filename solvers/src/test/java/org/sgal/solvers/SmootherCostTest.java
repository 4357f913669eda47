package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.PlanarRobot.L;
import static org.sgal.solvers.PlanarRobot.ODOMETRY;
import static org.sgal.solvers.PlanarRobot.X;
import static org.sgal.solvers.PlanarRobot.codes;
import static org.sgal.solvers.PlanarRobot.noise;
import static org.sgal.solvers.PlanarRobot.odometry;
import static org.sgal.solvers.PlanarRobot.resume;
import static org.sgal.solvers.PlanarRobot.start;
import static org.sgal.solvers.PlanarRobot.state;
import static org.sgal.solvers.PlanarRobot.step;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.factors.Landmark;
import org.sgal.factors.Orientation;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** Calls cost what they touch, by counts of work, and windows among many landmarks stay small. */
class SmootherCostTest {
    private static final SmootherOptions OPTIONS = SmootherOptions.defaults();

    /** Exact odometry that counts its calls. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Counted(int[] calls) implements Residual {
        @Override
        public int dimension() {
            return 3;
        }

        @Override
        public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
            calls[0]++;
            RelativePose.planar(1, 0, 0).evaluate(values, error, jacobians);
        }
    }

    @ParameterizedTest
    @CsvSource({"300, true", "12000, false"})
    void theNewestCovarianceEvaluatesNoFactor(int states, boolean compassOnly) {
        int[] calls = {0};
        Smoother smoother = Smoother.withDefaults();
        smoother.update(
                compassOnly
                        ? new FactorGraph().add(Orientation.of(SO3.IDENTITY), Noise.ofSigma(3, 1e-3), X.at(0))
                        : new FactorGraph(),
                compassOnly ? state(0, 0, 0, 0) : state(0, 0, 0, 0).fix(X.at(0)));
        for (int k = 1; k <= states; k++) {
            smoother.update(
                    new FactorGraph()
                            .add(new Factor(new Counted(calls), ODOMETRY, Loss.NONE, List.of(X.at(k - 1), X.at(k)))),
                    state(k, k, 0, 0));
        }
        calls[0] = 0;
        DMatrixRMaj covariance = smoother.covariance(X.at(states));
        assertEquals(0, calls[0]);
        double n = states, sideways = 1e-4 * n + 4e-6 * (n - 1) * n * (2 * n - 1) / 6;
        assertEquals(compassOnly ? Double.POSITIVE_INFINITY : 1, covariance.get(1, 1) / sideways, 1e-4);
        assertEquals(1, covariance.get(2, 2) / (4e-6 * n + (compassOnly ? 1e-6 : 0)), 1e-4);
    }

    @Test
    void removingAClosureAllocatesNothingForTheRestOfTheGraph() {
        Smoother smoother = start(OPTIONS, 0);
        IntStream.rangeClosed(1, 5000).forEach(k -> step(smoother, k, 0));
        var threads = (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
        long bytes = 0;
        for (int round = 0; round < 3; round++) {
            long handle = smoother.update(odometry(4997, 5000, 3, 0), new Values())
                    .handles()
                    .getFirst();
            bytes = threads.getCurrentThreadAllocatedBytes();
            assertTrue(smoother.remove(handle).eliminated() < 50);
            bytes = threads.getCurrentThreadAllocatedBytes() - bytes;
        }
        assertTrue(bytes < 100_000, bytes + " bytes");
    }

    /** Each landmark is seen for so many steps, or from the first to the last step. */
    private static UpdateResult observe(Smoother smoother, int k, int inView, int trackLength) {
        Random random = new Random(k);
        FactorGraph factors = odometry(k - 1, k, 1, 0);
        Values values = state(k, k, 0, k);
        for (int j = 0; j < inView; j++) {
            int track = (k + j) / trackLength;
            Key<SGal3> key = L.at(1000L * track + j);
            Vector3 point = Vector3.of((double) track * trackLength - j, 2 + j % 7, 0),
                    seen =
                            point.minus(Vector3.of(k, 0, 0))
                                    .plus(noise(random, 0.1, 0).position());
            if (!smoother.contains(key)) {
                values.insert(key, SGal3.ofPosition(point), Components.PLANAR_POINT);
            }
            factors.add(Landmark.planar(seen.x(), seen.y()), Noise.ofSigma(2, 0.1), X.at(k), key);
        }
        return smoother.update(factors, values);
    }

    @ParameterizedTest
    @CsvSource({"120, 8", "40, 1000"})
    void aWindowAmongManyLandmarksIsExactAndKeepsItsPriorsSmall(int inView, int trackLength) {
        SmootherOptions options = OPTIONS.withWindow(3);
        Smoother window = start(options, 0), whole = start(OPTIONS, 0);
        Set<Key<?>> left = new HashSet<>();
        for (int k = 1; k <= 40; k++) {
            UpdateResult result = observe(window, k, inView, trackLength);
            observe(whole, k, inView, trackLength);
            assertEquals(List.of(), codes(result));
            result.marginalized().keys().forEach(key -> assertTrue(left.add(key)));
            assertTrue(k < 3
                    || (left.contains(X.at(k - 3)) && !window.contains(X.at(k - 3)) && window.contains(X.at(k - 2))));
            assertTrue(window.graph().factors().stream()
                    .allMatch(factor -> factor.residual().dimension() < 100));
            window = k % 10 == 0 ? resume(options, window) : window;
        }
        assertTrue(window.values().keys().stream()
                        .filter(SmootherCostTest::isState)
                        .count()
                < 20);
        Samples.assertClose(whole.estimate(X.at(40)), window.estimate(X.at(40)), 2e-3);
        Samples.assertClose(whole.covariance(X.at(40)), window.covariance(X.at(40)), 0.02);
    }

    private static boolean isState(Key<?> key) {
        return key.id() >= X.at(0).id();
    }

    @Test
    void permanentLandmarksCanBeSeenAgain() {
        Smoother smoother = start(OPTIONS.withWindow(3).withPermanent(L.at(1)::equals), 0);
        for (int k = 1; k <= 30; k++) {
            smoother.update(
                    odometry(k - 1, k, 1, 0).add(Landmark.planar(0, 2), Noise.ofSigma(2, 0.01), X.at(k), L.at(k)),
                    state(k, k, 0, k).insert(L.at(k), SGal3.ofPlanarPose(k, 2, 0), Components.PLANAR_POINT));
        }
        assertTrue(smoother.contains(L.at(1)) && !smoother.contains(L.at(2)));
        double before = smoother.covariance(X.at(30)).get(0, 0);
        smoother.update(
                new FactorGraph().add(Landmark.planar(-29, 2), Noise.ofSigma(2, 0.01), X.at(30), L.at(1)),
                new Values());
        assertTrue(smoother.covariance(X.at(30)).get(0, 0) < before / 4);
    }
}
