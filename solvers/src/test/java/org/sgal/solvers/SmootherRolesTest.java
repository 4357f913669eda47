package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.factors.Landmark;
import org.sgal.factors.Prior;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.RelativePose;
import org.sgal.factors.TimeOffset;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Role;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** Declared roles and held entries in the smoother, its gauge and its marginal priors. */
class SmootherRolesTest {
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP), L = Symbol.of('l', SGal3.GROUP);
    private static final Symbol<RealVector> V = Symbol.of('v', RealVector.SPACE);
    private static final Symbol<Vector3> P = Symbol.of(
            'p',
            Manifold.of(
                    Vector3.class,
                    "point",
                    3,
                    (point, step) -> point.plus(Vector3.fromArray(step, 0)),
                    (a, b) -> a.minus(b).toArray(),
                    Vector3::toArray,
                    numbers -> Vector3.fromArray(numbers, 0)));
    private static final List<Vector3> POINTS =
            List.of(Vector3.of(8, 0, 1), Vector3.of(0, 9, -2), Vector3.of(-7, 2, 3), Vector3.of(3, -6, 0));

    @Test
    void posesWithAFreeTimeLeaveTheWindowIfDeclaredAsStates() {
        Smoother window = Smoother.with(SmootherOptions.defaults().withLag(2.05)), whole = Smoother.withDefaults();
        for (int k = 0; k < 60; k++) {
            FactorGraph factors = k == 0
                    ? new FactorGraph().add(Prior.of(SGal3.IDENTITY), Noise.ofSigma(10, 0.01), X.at(0))
                    : new FactorGraph()
                            .add(
                                    RelativePose.of(SGal3.ofPlanarPose(0.1, 0, 0)),
                                    Noise.ofSigma(6, 0.01),
                                    X.at(k - 1),
                                    X.at(k))
                            .add(TimeOffset.of(0.1), Noise.ofSigmas(1e-3), X.at(k - 1), X.at(k));
            Values values = new Values()
                    .insert(
                            X.at(k),
                            SGal3.ofTranslation(Vector3.of(0.1 * k, 0, 0), 0.1 * k),
                            Components.POSE.with(Components.TIME))
                    .declare(X.at(k), Role.STATE);
            assertEquals(List.of(), window.update(factors, values).findings());
            whole.update(factors, values);
        }
        assertEquals(21, window.values().size());
        assertEquals(Role.STATE, window.values().role(X.at(59)));
        assertEquals(5.85, window.stateAt(5.85).position().x(), 1e-6);
        Samples.assertClose(whole.covariance(X.at(59)), window.covariance(X.at(59)), 1e-6);
    }

    @Test
    void statesOfAUsersManifoldLeaveTheWindow() {
        Smoother window = Smoother.with(SmootherOptions.defaults().withWindow(5));
        Residual step = BinaryResidual.of(
                3,
                (Vector3 a, Vector3 b) -> b.minus(a).minus(Vector3.of(1, 0, 0)).toArray());
        window.update(
                new FactorGraph(),
                new Values()
                        .insert(P.at(0), Vector3.ZERO)
                        .declare(P.at(0), Role.STATE)
                        .fix(P.at(0)));
        for (int k = 1; k <= 20; k++) {
            window.update(
                    new FactorGraph()
                            .add(new Factor(step, Noise.ofSigma(3, 1), Loss.NONE, List.of(P.at(k - 1), P.at(k)))),
                    new Values().insert(P.at(k), Vector3.ZERO).declare(P.at(k), Role.STATE));
            // An update with no state must not age the window.
            window.update(
                    new FactorGraph().add(VectorPrior.of(RealVector.of(0)), Noise.ofSigmas(1), V.at(k)),
                    new Values().insert(V.at(k), RealVector.of(0)));
        }
        assertTrue(window.contains(P.at(16)) && !window.contains(P.at(15)));
        assertEquals(20, window.estimate(P.at(20)).x(), 1e-6);
        assertEquals(20, window.covariance(P.at(20)).get(0, 0), 1e-6);
    }

    /** Noisy odometry among four landmarks, with no prior. */
    private static Smoother circle(SmootherOptions options, long seed, boolean own) {
        Random random = new Random(seed);
        Smoother smoother = Smoother.with(options);
        SGal3 truth = SGal3.IDENTITY, step = SGal3.ofPlanarPose(0.2, 0, 0.05);
        for (int k = 0; k < 30; k++, truth = truth.compose(step)) {
            FactorGraph factors = new FactorGraph();
            SGal3 motion = step.plus(Samples.tangent(random, 0.02, Components.POSE));
            if (k > 0) {
                factors.add(RelativePose.of(motion), Noise.ofSigma(6, 0.02), X.at(k - 1), X.at(k));
            }
            Values values = new Values()
                    .insert(
                            X.at(k),
                            k == 0 ? truth : smoother.estimate(X.at(k - 1)).compose(motion),
                            Components.POSE);
            for (int j = 0; j < POINTS.size(); j++) {
                Vector3 seen = truth.between(SGal3.ofPosition(POINTS.get(j)))
                        .position()
                        .plus(Samples.tangent(random, 0.05).rho());
                if (own) {
                    factors.add(
                            BinaryResidual.of(
                                    3,
                                    (SGal3 pose, Vector3 point) -> pose.between(SGal3.ofPosition(point))
                                            .position()
                                            .minus(seen)
                                            .toArray()),
                            Noise.ofSigma(3, 0.05),
                            X.at(k),
                            P.at(j));
                } else {
                    factors.add(Landmark.of(seen), Noise.ofSigma(3, 0.05), X.at(k), L.at(j));
                }
                if (k == 0 && own) {
                    // The smoother also recognizes an undeclared point by its factor.
                    values.insert(P.at(j), seen).declare(P.at(j), seed % 2 == 0 ? Role.LANDMARK : Role.PARAMETER);
                } else if (k == 0) {
                    values.insert(L.at(j), SGal3.ofPosition(seen), Components.POINT);
                }
            }
            assertEquals(List.of(), smoother.update(factors, values).findings());
        }
        return smoother;
    }

    @ParameterizedTest
    @CsvSource({"1, 10", "2, 10", "3, 4", "4, 100"})
    void aUsersLandmarksGetTheAnchorOfBuiltInOnes(int seed, int window) {
        SmootherOptions options = SmootherOptions.defaults().withWindow(window);
        Smoother builtIn = circle(options, seed, false), own = circle(options, seed, true);
        Samples.assertClose(builtIn.estimate(X.at(29)), own.estimate(X.at(29)), 1e-4);
        Samples.assertClose(builtIn.covariance(X.at(29)), own.covariance(X.at(29)), 1e-3);
        Marginals batch = Marginals.of(own.graph(), own.values());
        assertEquals(List.of(), batch.unobservable());
        Samples.assertClose(builtIn.covariance(X.at(29)), batch.covariance(X.at(29)), 0.05);
    }

    @Test
    void heldEntriesSurviveMarginalizationAndResuming() {
        SmootherOptions options = SmootherOptions.defaults().withWindow(3);
        Smoother window = Smoother.with(options);
        window.update(
                new FactorGraph().add(VectorPrior.of(RealVector.of(1, 1, 1)), Noise.ofSigma(3, 1), V.at(0)),
                new Values().insert(V.at(0), RealVector.of(0, 7, 0)).hold(V.at(0), 1));
        for (int k = 1; k < 10; k++) {
            window.update(
                    new FactorGraph().add(RandomWalk.of(3), Noise.ofSigma(3, 1), V.at(k - 1), V.at(k)),
                    new Values().insert(V.at(k), RealVector.of(0, 7 + k, 0)).hold(V.at(k), 1));
        }
        Smoother resumed =
                Smoother.resume(options, window.graph(), window.values(), window.handles(), window.nextHandle());
        for (Smoother each : List.of(window, resumed)) {
            assertFalse(each.contains(V.at(6)));
            assertArrayEquals(new int[] {1}, each.values().heldEntries(V.at(9)));
            assertArrayEquals(new double[] {1, 16, 1}, each.estimate(V.at(9)).toArray(), 1e-9);
            assertArrayEquals(CommonOps_DDRM.diag(10, 0, 10).data, each.covariance(V.at(9)).data, 1e-9);
        }
    }
}
