package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.sgal.solvers.PlanarRobot.L;
import static org.sgal.solvers.PlanarRobot.X;
import static org.sgal.solvers.PlanarRobot.codes;
import static org.sgal.solvers.PlanarRobot.start;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.Landmark;
import org.sgal.factors.PosePrior;
import org.sgal.factors.Prior;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.RelativePose;
import org.sgal.factors.StampedPose;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/**
 * Random mixed graphs through a window and the full smoother, against dense algebra that shares no code with them. The
 * updates have late states, late measurements, removals and refusals.
 */
class SmootherDifferentialTest {
    private static final Symbol<RealVector> BIAS = Symbol.of('b', RealVector.SPACE);
    private static final Key<SGal3> CLOCK = Symbol.of('c', SGal3.GROUP).at(0);
    private static final int WINDOW = 6, STEPS = 18;
    private static final double SIGMA = 0.01;

    private final Random random = new Random();
    private final Smoother window = Smoother.with(SmootherOptions.defaults().withWindow(WINDOW)),
            whole = Smoother.withDefaults();
    private final Map<Long, Factor> accepted = new LinkedHashMap<>();
    private final List<Long> removable = new ArrayList<>();
    private Components components = Components.POSE;

    private SGal3 truth(double k) {
        boolean planar = components.equals(Components.PLANAR);
        return SGal3.of(
                SO3.ofRollPitchYaw(planar ? 0 : 0.2 * Math.sin(k), 0, 0.2 * k),
                Vector3.ZERO,
                Vector3.of(3 * Math.sin(0.2 * k), 0.05 * k * k, planar ? 0 : 0.1 * k),
                k);
    }

    private Factor relative(double from, double to, Loss loss) {
        SGal3 motion = truth(from).pose().between(truth(to).pose()).plus(Samples.tangent(random, SIGMA, components));
        return new Factor(
                new RelativePose(motion, components),
                Noise.ofSigma(components.count(), SIGMA),
                loss,
                List.of(key(from), key(to)));
    }

    private static Key<SGal3> key(double k) {
        return X.at((long) (2 * k));
    }

    private Values guess(double k) {
        return new Values().insert(key(k), truth(k).plus(Samples.tangent(random, 0.1, components)), components);
    }

    private Vector3 noisy(Vector3 vector) {
        return vector.plus(Samples.tangent(random, 5 * SIGMA).rho());
    }

    private UpdateResult update(FactorGraph factors, Values values, List<Long> removed) {
        UpdateResult full = whole.update(factors, values, removed), lagged = window.update(factors, values, removed);
        assertEquals(full.handles(), lagged.handles());
        assertEquals(List.of(), codes(full));
        assertEquals(List.of(), codes(lagged));
        removed.forEach(accepted::remove);
        IntStream.range(0, factors.size())
                .forEach(f ->
                        accepted.put(full.handles().get(f), factors.factors().get(f)));
        return full;
    }

    private void addState(int k) {
        FactorGraph factors = new FactorGraph()
                .add(relative(k - 1, k, Loss.NONE))
                .add(RandomWalk.of(2), Noise.ofSigma(2, SIGMA), BIAS.at(k - 1), BIAS.at(k));
        Values values = guess(k).insert(BIAS.at(k), RealVector.of(0, 0));
        Vector3 fix = noisy(truth(k).position());
        factors.add(
                BinaryResidual.of(2, (SGal3 pose, RealVector bias) -> new double[] {
                    pose.position().x() + bias.get(0) - fix.x(), pose.position().y() + bias.get(1) - fix.y()
                }),
                Noise.ofSigma(2, 5 * SIGMA),
                key(k),
                BIAS.at(k));
        for (int j = Math.max(1, k - random.nextInt(4)); j <= k; j++) {
            Vector3 point = truth(j).position().plus(Vector3.of(1, 2, 1));
            if (j == k) {
                values.insert(L.at(k), SGal3.ofPosition(noisy(point)), Components.POINT);
            }
            if (j == k || window.contains(L.at(j))) {
                factors.add(
                        Landmark.of(noisy(
                                truth(k).pose().between(SGal3.ofPosition(point)).position())),
                        Noise.ofSigma(3, 5 * SIGMA),
                        key(k),
                        L.at(j));
            }
        }
        update(factors, values, List.of());
    }

    private void edit(int k) {
        switch (random.nextInt(5)) {
            case 0 ->
                update(
                        new FactorGraph()
                                .add(relative(k - 1, k - 0.5, Loss.NONE))
                                .add(relative(k - 0.5, k, Loss.NONE)),
                        guess(k - 0.5),
                        List.of());
            case 1 ->
                removable.addAll(update(
                                new FactorGraph()
                                        .add(relative(k - 2, k, random.nextBoolean() ? Loss.NONE : Loss.huber(3))),
                                new Values(),
                                List.of())
                        .handles());
            case 2 -> {
                update(
                        new FactorGraph(),
                        new Values(),
                        removable.stream().filter(window.handles()::contains).toList());
                removable.clear();
            }
            case 3 -> {
                SGal3 pose = truth(k - 2)
                        .interpolate(truth(k - 1), 0.3)
                        .pose()
                        .plus(Samples.tangent(random, 10 * SIGMA, Components.POSE));
                update(
                        new FactorGraph()
                                .add(new Factor(
                                        StampedPose.of(k - 1.75, pose),
                                        Noise.ofSigma(6, 10 * SIGMA),
                                        Loss.NONE,
                                        List.of(key(k - 2), key(k - 1), CLOCK))),
                        new Values(),
                        List.of());
            }
            default -> {
                double start = whole.estimate(key(k)).position().x();
                FactorGraph refused = new FactorGraph()
                        .add(
                                UnaryResidual.of(1, (SGal3 pose) -> {
                                    if (pose.position().x() > start + 1) {
                                        throw new IllegalStateException("off the map");
                                    }
                                    return new double[] {pose.position().x() - start - 5};
                                }),
                                Noise.ofSigmas(1e-3),
                                key(k));
                assertThrows(IllegalArgumentException.class, () -> whole.update(refused, new Values()));
                assertThrows(IllegalArgumentException.class, () -> window.update(refused, new Values()));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void bothSmoothersAgreeWithTheDenseReference(int seed) {
        random.setSeed(seed * 0x9E3779B97F4A7C15L);
        components = seed % 2 == 0 ? Components.PLANAR : Components.POSE;
        update(
                new FactorGraph()
                        .add(PosePrior.of(truth(0).pose()), Noise.ofSigma(6, SIGMA), key(0))
                        .add(VectorPrior.of(RealVector.of(0, 0)), Noise.ofSigma(2, 0.1), BIAS.at(0))
                        .add(Prior.of(SGal3.IDENTITY), Noise.ofSigma(10, 0.1), CLOCK),
                guess(0).insert(BIAS.at(0), RealVector.of(0, 0)).insert(CLOCK, SGal3.IDENTITY, Components.TIME),
                List.of());
        for (int k = 1; k <= STEPS; k++) {
            addState(k);
            if (k >= 2) {
                edit(k);
            }
            if (k % 6 == 0) {
                compare(key(k));
            }
        }
        assertFalse(window.contains(key(STEPS - WINDOW)));
    }

    private void compare(Key<SGal3> newest) {
        FactorGraph graph = new FactorGraph();
        accepted.values().forEach(graph::add);
        assertEquals(graph.factors(), whole.graph().factors());
        Dense dense = new Dense(graph, whole.values());
        assertEquals(0, dense.remainingGain(), 0.1);
        UpdateResult idle = whole.update(new FactorGraph(), new Values());
        assertEquals(graph.chi2(whole.values()), idle.chi2(), 0.3);
        assertEquals(
                graph.factors().stream()
                                .mapToInt(factor -> factor.residual().dimension())
                                .sum()
                        - dense.matrix.numRows,
                idle.degreesOfFreedom());
        int first = dense.offsets.get(newest), size = components.count();
        DMatrixRMaj expected = CommonOps_DDRM.extract(dense.inverse(), first, first + size, first, first + size);
        double[] difference = new double[size];
        components.select(window.estimate(newest).minus(whole.estimate(newest)), difference);
        for (int k = 0; k < size; k++) {
            assertEquals(0, difference[k], 0.2 * Math.sqrt(expected.get(k, k)));
            assertEquals(1, whole.covariance(newest).get(k, k) / expected.get(k, k), 0.1);
            assertEquals(1, window.covariance(newest).get(k, k) / expected.get(k, k), 0.1);
        }
    }
}
