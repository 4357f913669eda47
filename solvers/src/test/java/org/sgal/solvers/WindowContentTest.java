package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.Between;
import org.sgal.factors.PosePrior;
import org.sgal.factors.Position;
import org.sgal.factors.Prior;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.RelativePose;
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
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** Which variables a window keeps, and what its marginals say about the world. */
class WindowContentTest {
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP), CLOCK = Symbol.of('c', SGal3.GROUP);
    private static final Symbol<RealVector> LEVEL = Symbol.of('v', RealVector.SPACE);

    private final Random random = new Random(1);
    private final Smoother window = Smoother.with(SmootherOptions.defaults().withWindow(4)),
            whole = Smoother.withDefaults();

    private void update(FactorGraph factors, Values values) {
        window.update(factors, values);
        whole.update(factors, values);
    }

    private static SGal3 truth(int k) {
        return SGal3.ofPose(
                SO3.ofRollPitchYaw(0.1 * Math.sin(k), 0, 0.1 * k), Vector3.of(0.2 * k, Math.sin(0.1 * k), 0));
    }

    /** Noisy odometry in a world of its own, and a fix of the position at some frames. */
    private void drive(int frames, IntPredicate hasFix, boolean byDifferences) {
        for (int k = 0; k < frames; k++) {
            FactorGraph factors = new FactorGraph();
            SGal3 guess = SGal3.ofPlanarPose(0, 0, 1);
            for (int from = Math.max(0, k - 2); from < k; from++) {
                SGal3 motion = truth(from).between(truth(k)).plus(Samples.tangent(random, 0.005, Components.POSE));
                BinaryResidual<SGal3, SGal3> odometry = byDifferences
                        ? BinaryResidual.of(6, (SGal3 a, SGal3 b) -> {
                            double[] error = new double[6];
                            Components.POSE.select(a.between(b).minus(motion), error);
                            return error;
                        })
                        : RelativePose.of(motion);
                factors.add(odometry, Noise.ofSigma(6, 0.005), X.at(from), X.at(k));
                guess = whole.estimate(X.at(from)).compose(motion);
            }
            if (hasFix.test(k)) {
                factors.add(
                        Position.of(truth(k).position()
                                .plus(Samples.tangent(random, 0.3).rho())),
                        Noise.ofSigma(3, 0.3),
                        X.at(k));
            }
            update(factors, new Values().insert(X.at(k), guess, Components.POSE));
        }
    }

    @Test
    void fixesThatLeaveBeforeTheHeadingIsKnownGiveTheBatchEstimate() {
        assertNearTheBatchEstimate(1, 0.3);
    }

    /** With other noise the first fixes leave while the attitude is off by a radian, and stay linearized there. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 6, 7})
    void fixesThatLeaveAtAWrongAttitudeCostAFewSigmas(int seed) {
        random.setSeed(seed);
        assertNearTheBatchEstimate(3, 0.75);
    }

    private void assertNearTheBatchEstimate(double sigmas, double varianceError) {
        drive(60, k -> k % 5 == 0, false);
        Values best = LevenbergMarquardt.withDefaults()
                .solve(whole.graph(), whole.values())
                .values();
        DMatrixRMaj covariance = Marginals.of(whole.graph(), best).covariance(X.at(59)),
                found = window.covariance(X.at(59));
        double[] error = new double[6];
        Components.POSE.select(window.estimate(X.at(59)).minus(best.get(X.at(59))), error);
        for (int k = 0; k < 6; k++) {
            assertEquals(0, error[k], sigmas * Math.sqrt(covariance.get(k, k)));
            assertEquals(1, found.get(k, k) / covariance.get(k, k), varianceError);
        }
    }

    @Test
    void aMarginalLetsTheWorldTurnAboutItsOnlyFix() {
        drive(20, k -> k == 0, false);
        Values values = whole.values();
        Marginalization reduced =
                Marginalization.of(whole.graph(), values, values.keys().subList(0, 15));
        SGal3 fix = SGal3.ofPosition(values.get(X.at(0)).position());
        SGal3 turn = fix.compose(SGal3.ofPose(SO3.ofRollPitchYaw(0.5, -1, 2), Vector3.ZERO))
                .compose(fix.inverse());
        Values turned = values.copy();
        for (int k = 15; k < 20; k++) {
            turned.update(X.at(k), turn.compose(values.get(X.at(k))));
        }
        assertEquals(reduced.graph().chi2(values), reduced.graph().chi2(turned), 1e-3);
    }

    @Test
    void aMarginalLetsABodyOfKnownVelocityTurn() {
        Key<SGal3> body = X.at(0);
        Vector3 velocity = Vector3.of(10, 2, 0);
        Values values = new Values()
                .insert(body, SGal3.ofBoost(velocity), Components.ALL.without(Components.TIME))
                .insert(LEVEL.at(0), RealVector.of(velocity.toArray()));
        FactorGraph graph = new FactorGraph()
                .add(VectorPrior.of(values.get(LEVEL.at(0))), Noise.ofSigma(3, 0.1), LEVEL.at(0))
                .add(
                        BinaryResidual.of(
                                3,
                                (SGal3 frame, RealVector known) -> frame.velocity()
                                        .minus(Vector3.fromArray(known.toArray(), 0))
                                        .toArray()),
                        Noise.ofSigma(3, 0.1),
                        body,
                        LEVEL.at(0));
        FactorGraph marginal =
                Marginalization.of(graph, values, List.of(LEVEL.at(0))).graph();
        assertEquals(
                0,
                marginal.chi2(values.update(body, SGal3.of(SO3.ofRollPitchYaw(0.5, -1, 2), velocity, Vector3.ZERO, 0))),
                1e-6);
    }

    @Test
    void jacobiansFromDifferencesDoNotTieAWindowToTheWorld() {
        drive(200, k -> false, true);
        assertEquals(
                0,
                window.chi2Of(
                        new Factor(PosePrior.of(truth(0)), Noise.ofSigma(6, 1e-3), Loss.NONE, List.of(X.at(199)))),
                1e-6);
        assertEquals(0, CommonOps_DDRM.trace(window.covariance(X.at(196))));
    }

    @Test
    void aSilentSensorKeepsItsClockUnlessALaterOneTakesOver() {
        Noise noise = Noise.ofSigma(SGal3.DIMENSION, 0.1);
        for (int k = 0; k < 12; k++) {
            SmootherTest.drive(window, k);
            if (k < 3) {
                FactorGraph factors = k < 2
                        ? new FactorGraph().add(Prior.of(SGal3.IDENTITY), noise, CLOCK.at(k))
                        : new FactorGraph().add(Between.of(SGal3.IDENTITY), noise, CLOCK.at(1), CLOCK.at(2));
                window.update(factors, new Values().insert(CLOCK.at(k), SGal3.IDENTITY, Components.TIME));
            }
        }
        assertTrue(window.contains(CLOCK.at(0)));
        assertFalse(window.contains(CLOCK.at(1)));
        assertEquals(0.02, window.covariance(CLOCK.at(2)).get(0), 1e-12);
    }

    @Test
    void aMapThatComesBeforeTheFirstFrameStays() {
        Values map = new Values();
        for (int k = 0; k < 10; k++) {
            Key<SGal3> beacon = Symbol.of('l', SGal3.GROUP).at(k);
            map.insert(beacon, SGal3.ofPlanarPose(k, 0, 0), Components.POINT).fix(beacon);
        }
        assertEquals(0, window.update(new FactorGraph(), map).marginalized().size());
    }

    @Test
    void withNoFramesAWindowCountsUpdatesAndALagWarns() {
        Smoother lagged = Smoother.with(SmootherOptions.defaults().withLag(1));
        List<Finding> findings = new ArrayList<>();
        for (int k = 0; k < 20; k++) {
            FactorGraph factors = new FactorGraph()
                    .add(VectorPrior.of(RealVector.of(random.nextGaussian())), Noise.ofSigmas(1), LEVEL.at(k));
            if (k > 0) {
                factors.add(RandomWalk.of(1), Noise.ofSigmas(0.1), LEVEL.at(k - 1), LEVEL.at(k));
            }
            Values values = new Values().insert(LEVEL.at(k), RealVector.of(0));
            update(factors, values);
            findings.addAll(lagged.update(factors, values).findings());
        }
        assertEquals(4, window.values().size());
        assertEquals(
                whole.estimate(LEVEL.at(19)).get(0),
                window.estimate(LEVEL.at(19)).get(0),
                1e-9);
        assertEquals(1, findings.size());
        assertEquals(SmootherCode.LAG_WITHOUT_TIMES, findings.getFirst().code());
    }

    @Test
    void aFactorThatMarginalizationLosesIsReported() {
        List<Finding> findings = new ArrayList<>();
        for (int k = 0; k < 6; k++) {
            FactorGraph factors = k == 0
                    ? new FactorGraph().add(VectorPrior.of(RealVector.of(0)), Noise.ofSigmas(1), LEVEL.at(0))
                    : new FactorGraph().add(RandomWalk.of(1), Noise.ofSigmas(1e-11), LEVEL.at(k - 1), LEVEL.at(k));
            findings.addAll(window.update(factors, new Values().insert(LEVEL.at(k), RealVector.of(0)))
                    .findings());
        }
        assertTrue(
                findings.stream().anyMatch(finding -> finding.code() == SmootherCode.FACTOR_LOST_IN_ROUNDING),
                findings.toString());
    }
}
