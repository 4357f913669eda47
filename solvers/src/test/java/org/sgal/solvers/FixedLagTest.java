package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.RandomGraph.X;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.ImuNoise;
import org.sgal.factors.ImuPreintegration;
import org.sgal.factors.Landmark;
import org.sgal.factors.Orientation;
import org.sgal.factors.PosePrior;
import org.sgal.factors.Prior;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.RelativePose;
import org.sgal.factors.StampedPose;
import org.sgal.factors.StampedPosition;
import org.sgal.factors.VectorPrior;
import org.sgal.factors.Velocity;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** The smoother with a window, against one that keeps everything. */
class FixedLagTest {
    private static final Symbol<RealVector> BIAS = Symbol.of('b', RealVector.SPACE);
    private static final Key<RealVector> GRAVITY =
            Symbol.of('g', RealVector.SPACE).at(0);
    private static final Key<SGal3> CLOCK = Symbol.of('c', SGal3.GROUP).at(0);
    private static final ImuNoise IMU = new ImuNoise(2e-4, 2e-3, 2e-5, 2e-4);
    private static final Components MOVING = Components.ALL.without(Components.TIME);

    @Test
    void aWindowKeepsTheNewestFramesEstimateAndCovariance() {
        Spiral spiral = new Spiral(Components.POSE, 80, 5, 0.01, 1);
        spiral.guess.fix(X.at(0));
        Smoother whole = SmootherTest.replay(spiral.graph, spiral.guess, SmootherOptions.defaults());
        Smoother window = SmootherTest.replay(
                spiral.graph, spiral.guess, SmootherOptions.defaults().withWindow(8));
        assertEquals(8, window.values().size());
        Samples.assertClose(whole.estimate(X.at(79)), window.estimate(X.at(79)), 5e-3);
        Samples.assertClose(whole.covariance(X.at(79)), window.covariance(X.at(79)), 0.02);
    }

    @Test
    void aFloatingWindowFollowsAFixThatComesLate() {
        Smoother smoother = Smoother.with(SmootherOptions.defaults().withWindow(4));
        for (int k = 0; k < 20; k++) {
            assertEquals(List.of(), SmootherTest.drive(smoother, k).warnings());
        }
        smoother.update(
                new FactorGraph().add(PosePrior.planar(100, 50, 1), Noise.ofSigma(3, 1), X.at(19)), new Values());
        Samples.assertClose(SGal3.ofPlanarPose(100, 50, 1), smoother.estimate(X.at(19)), 1e-4);
        FactorGraph old = new FactorGraph().add(PosePrior.planar(0, 0, 0), Noise.ofSigma(3, 1), X.at(2));
        assertTrue(assertThrows(IllegalArgumentException.class, () -> smoother.update(old, new Values()))
                .getMessage()
                .contains("has left the window"));
    }

    @Test
    void landmarksStayWhileTheyAreInView() {
        Symbol<SGal3> points = Symbol.of('l', SGal3.GROUP);
        Smoother smoother = Smoother.with(SmootherOptions.defaults().withWindow(3));
        for (int k = 0; k < 30; k++) {
            FactorGraph factors = new FactorGraph();
            Values values = new Values()
                    .insert(X.at(k), SGal3.ofPlanarPose(k, 0, 0), Components.PLANAR)
                    .insert(points.at(k + 1L), SGal3.ofPlanarPose(k, 2, 0), Components.PLANAR_POINT);
            if (k == 0) {
                values.insert(points.at(0), SGal3.ofPlanarPose(0, -9, 0), Components.PLANAR_POINT);
            } else {
                factors.add(RelativePose.planar(1, 0, 0), Noise.ofSigma(3, 0.1), X.at(k - 1), X.at(k));
            }
            factors.add(Landmark.planar(-k, -9), Noise.ofSigma(2, 0.1), X.at(k), points.at(0))
                    .add(Landmark.planar(0, 2), Noise.ofSigma(2, 0.1), X.at(k), points.at(k + 1L));
            smoother.update(factors, values);
        }
        assertEquals(
                Set.of(X.at(27), X.at(28), X.at(29), points.at(0), points.at(28), points.at(29), points.at(30)),
                Set.copyOf(smoother.values().keys()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void landmarksAloneGiveAFloatingWindowNoHeading(boolean planar) {
        Symbol<SGal3> points = Symbol.of('l', SGal3.GROUP);
        Smoother window = Smoother.with(SmootherOptions.defaults().withWindow(3)), whole = Smoother.withDefaults();
        Random random = new Random(1);
        for (int k = 0; k < 30; k++) {
            FactorGraph factors = new FactorGraph();
            Values values = new Values()
                    .insert(X.at(k), SGal3.ofPlanarPose(0.1 * k, 0, 0), planar ? Components.PLANAR : Components.POSE);
            for (int j = 0; j < 8; j++) {
                Vector3 point = Vector3.of(j, j % 3, planar ? 0 : j % 2);
                if (k == 0) {
                    values.insert(
                            points.at(j), SGal3.ofPosition(point), planar ? Components.PLANAR_POINT : Components.POINT);
                }
                Vector3 seen = point.minus(Vector3.of(0.1 * k, 0, 0))
                        .plus(Samples.tangent(random, 0.02).rho());
                factors.add(
                        planar ? Landmark.planar(seen.x(), seen.y()) : Landmark.of(seen),
                        Noise.ofSigma(planar ? 2 : 3, 0.02),
                        X.at(k),
                        points.at(j));
            }
            assertEquals(List.of(), window.update(factors, values).warnings());
            whole.update(factors, values);
            assertEquals(
                    0,
                    CommonOps_DDRM.trace(window.covariance(X.at(Math.max(0, k - 2)))),
                    "the oldest frame stays the anchor");
        }
        Samples.assertClose(
                whole.estimate(X.at(29)).between(whole.estimate(X.at(27))),
                window.estimate(X.at(29)).between(window.estimate(X.at(27))),
                1e-3);
        assertTrue(window.estimate(X.at(29))
                        .rotation()
                        .between(whole.estimate(X.at(29)).rotation())
                        .angle()
                < 0.02);
    }

    /** An IMU at rest, with a frame and a bias each second. The first frame has a prior with this sigma of heading. */
    private static Smoother atRest(
            int seed, int seconds, double headingSigma, boolean withFixes, Consumer<Smoother> afterEach) {
        Random random = new Random(seed);
        Smoother smoother = Smoother.with(SmootherOptions.defaults().withLag(3));
        RealVector zero = RealVector.of(new double[6]);
        smoother.update(
                new FactorGraph()
                        .add(
                                Prior.of(SGal3.IDENTITY),
                                Noise.ofSigmas(0.01, 0.01, 0.01, 0.01, 0.01, 0.01, 0.1, 0.1, headingSigma, 1),
                                X.at(0))
                        .add(VectorPrior.of(zero), Noise.ofSigmas(1e-3, 1e-3, 1e-3, 0.01, 0.01, 0.01), BIAS.at(0)),
                new Values()
                        .insert(X.at(0), SGal3.IDENTITY, MOVING)
                        .insert(BIAS.at(0), zero)
                        .insert(GRAVITY, RealVector.of(0, 0, -9.81))
                        .fix(GRAVITY));
        for (int k = 1; k <= seconds; k++) {
            ImuPreintegration samples = new ImuPreintegration(IMU, zero);
            for (int half = 0; half < 2; half++) {
                samples.add(
                        0.5,
                        Samples.tangent(random, 2e-4 * Math.sqrt(2)).phi(),
                        Samples.tangent(random, 2e-3 * Math.sqrt(2)).nu().plus(Vector3.of(0, 0, 9.81)));
            }
            FactorGraph factors = new FactorGraph()
                    .add(samples.factor(X.at(k - 1), X.at(k), BIAS.at(k - 1), GRAVITY))
                    .add(RandomWalk.of(6), IMU.biasWalk(1), BIAS.at(k - 1), BIAS.at(k));
            if (withFixes) {
                factors.add(
                        RelativePose.of(SGal3.exp(Samples.tangent(random, 1e-3, Components.POSE))),
                        Noise.ofSigma(6, 1e-3),
                        X.at(k - 1),
                        X.at(k));
            }
            SGal3 last = smoother.estimate(X.at(k - 1));
            Values values = new Values()
                    .insert(X.at(k), SGal3.of(last.rotation(), last.velocity(), last.position(), k), MOVING)
                    .insert(BIAS.at(k), smoother.estimate(BIAS.at(k - 1)));
            UpdateResult result = smoother.update(factors, values);
            assertTrue(result.converged(), k + " " + result.warnings());
            afterEach.accept(smoother);
        }
        return smoother;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void halfAnHourAtRestStaysSmallAndConsistent(boolean withOdometry) {
        Smoother smoother = atRest(
                1, 1800, 0.1, withOdometry, each -> assertTrue(each.handles().size() < 15));
        assertEquals(9, smoother.values().size());
        SGal3 last = smoother.estimate(X.at(1800));
        assertTrue(!withOdometry || last.position().norm() < 0.2, last.toString());
        assertTrue(Math.abs(last.position().x())
                < 4 * Math.sqrt(smoother.covariance(X.at(1800)).get(0, 0)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void anUnobservedHeadingGainsNoInformation(int seed) {
        Smoother smoother = atRest(seed, 300, 0.5, true, _ -> {});
        assertEquals(0.25, smoother.covariance(X.at(300)).get(8, 8), 0.002);
        Smoother free = atRest(
                seed,
                300,
                Double.POSITIVE_INFINITY,
                true,
                each -> assertTrue(
                        each.stateAt((each.nextHandle() - 2) / 3.0).rotation().angle() < 0.1));
        assertEquals(Double.POSITIVE_INFINITY, free.covariance(X.at(300)).get(8, 8));
        assertEquals(
                List.of(Unobservable.Part.ROTATION),
                free.unobservable().stream().map(Unobservable::part).toList());
    }

    /** A car rests for 3 s and then drives on a plane. Its antenna's height has a prior of 1 m, and nothing else shows it. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void anAntennasHeightGainsNoInformationOnAFlatRoad(int seed) {
        Random random = new Random(seed);
        ImuNoise imu = new ImuNoise(1e-3, 2e-2, 2e-5, 1e-3);
        Key<SGal3> antenna = Symbol.of('m', SGal3.GROUP).at(0);
        Vector3 gravity = Vector3.of(0, 0, -9.8);
        RealVector zero = RealVector.of(new double[6]);
        Smoother smoother = Smoother.with(SmootherOptions.defaults().withLag(1));
        smoother.update(
                new FactorGraph()
                        .add(VectorPrior.of(zero), Noise.ofSigmas(0.01, 0.01, 0.01, 0.2, 0.2, 0.2), BIAS.at(0))
                        .add(
                                Prior.of(SGal3.IDENTITY),
                                Noise.ofSigmas(1, 1, 1, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2),
                                antenna)
                        .add(Orientation.of(SO3.IDENTITY), Noise.ofSigma(3, 0.2), X.at(0))
                        .add(Velocity.of(Vector3.ZERO), Noise.ofSigma(3, 0.1), X.at(0)),
                new Values()
                        .insert(GRAVITY, RealVector.of(gravity.toArray()))
                        .fix(GRAVITY)
                        .insert(antenna, SGal3.IDENTITY, Components.MOUNTING)
                        .insert(BIAS.at(0), zero)
                        .insert(X.at(0), SGal3.IDENTITY, MOVING));
        SGal3 truth = SGal3.IDENTITY;
        for (int k = 1; k <= 100; k++) {
            ImuPreintegration samples = new ImuPreintegration(imu, smoother.estimate(BIAS.at(k - 1)));
            SGal3 fix = truth;
            for (int i = 0; i < 10; i++) {
                double turn = k <= 30 ? 0 : 0.25 * Math.sin(0.04 * (k - 30));
                Vector3 rate = Vector3.of(0, 0, turn),
                        force =
                                Vector3.of(
                                        k <= 30 ? 0 : 1.5,
                                        turn * truth.velocity().norm(),
                                        0);
                truth = truth.compose(
                        SGal3.exp(SGal3Tangent.of(Vector3.ZERO, force.times(0.01), rate.times(0.01), 0.01)));
                samples.add(
                        0.01,
                        rate.plus(Samples.tangent(random, 0.01).phi()),
                        force.minus(gravity).plus(Samples.tangent(random, 0.2).nu()));
                fix = i == 4 ? truth : fix;
            }
            SGal3 coasted =
                    smoother.estimate(X.at(k - 1)).compose(samples.motion().increment());
            smoother.update(
                    new FactorGraph()
                            .add(samples.factor(X.at(k - 1), X.at(k), BIAS.at(k - 1), GRAVITY))
                            .add(RandomWalk.of(6), imu.biasWalk(0.1), BIAS.at(k - 1), BIAS.at(k)),
                    new Values()
                            .insert(BIAS.at(k), smoother.estimate(BIAS.at(k - 1)))
                            .insert(
                                    X.at(k),
                                    SGal3.of(
                                            coasted.rotation(),
                                            coasted.velocity().plus(gravity.times(0.1)),
                                            coasted.position().plus(gravity.times(0.005)),
                                            0.1 * k),
                                    MOVING));
            if (k % 3 == 0) {
                smoother.attach(
                        StampedPosition.of(
                                fix.time(),
                                fix.position()
                                        .plus(Samples.tangent(random, 0.02).rho())),
                        Noise.ofSigma(3, 0.02),
                        Loss.NONE,
                        antenna);
            }
        }
        assertEquals(0.9, Math.sqrt(smoother.covariance(antenna).get(2, 2)), 0.1);
        assertEquals(0, smoother.estimate(antenna).position().z(), 1);
    }

    private static SGal3 weaving(double time) {
        return SGal3.of(
                SO3.exp(Vector3.of(0, 0, Math.sin(2 * time))),
                Vector3.ZERO,
                Vector3.of(time + Math.sin(3 * time) / 4, Math.cos(time), 0),
                time);
    }

    /** Exact odometry at 50 Hz from one frame to another, and every tenth frame a late camera pose that is 0.07 s off. */
    private static void weave(Smoother smoother, int from, int to) {
        for (int k = from; k < to; k++) {
            FactorGraph factors = new FactorGraph();
            Values values = new Values().insert(X.at(k), weaving(0.02 * k), Components.POSE);
            if (k == 0) {
                values.fix(X.at(0)).insert(CLOCK, SGal3.IDENTITY, Components.TIME);
                factors.add(Prior.of(SGal3.IDENTITY), Noise.ofSigma(10, 1), CLOCK);
            } else {
                factors.add(
                        RelativePose.of(weaving(0.02 * (k - 1))
                                .pose()
                                .between(weaving(0.02 * k).pose())),
                        Noise.ofSigma(6, 1e-3),
                        X.at(k - 1),
                        X.at(k));
            }
            smoother.update(factors, values);
            double seen = 0.02 * k - 0.205;
            if (k % 10 == 0 && k > 10) {
                assertEquals(
                        1,
                        smoother.attach(
                                        StampedPose.of(seen - 0.07, weaving(seen)),
                                        Noise.ofSigma(6, 1e-3),
                                        Loss.NONE,
                                        CLOCK)
                                .handles()
                                .size());
            }
        }
    }

    @Test
    void lateMeasurementsFindTheirFramesAndTheClock() {
        Smoother smoother = Smoother.with(SmootherOptions.defaults().withLag(1));
        weave(smoother, 0, 200);
        assertEquals(0.07, smoother.estimate(CLOCK).time(), 2e-4);
        Samples.assertClose(weaving(3.51), smoother.stateAt(3.51), 1e-3);
        Samples.assertClose(weaving(4), smoother.stateAt(X, 4), 3e-3);
        assertThrows(IllegalArgumentException.class, () -> smoother.stateAt(1));
        Map.of(1.0, SmootherCode.MEASUREMENT_TOO_OLD, 1e6, SmootherCode.MEASUREMENT_TOO_EARLY)
                .forEach((stamp, cause) -> {
                    UpdateResult result = smoother.attach(
                            StampedPose.of(stamp, SGal3.IDENTITY), Noise.ofSigma(6, 1), Loss.NONE, CLOCK);
                    assertEquals(List.of(), result.handles());
                    assertEquals(cause, result.findings().getFirst().code());
                });
    }

    @Test
    void resumesFromAGraphFile(@TempDir Path folder) throws IOException {
        SmootherOptions options = SmootherOptions.defaults().withLag(1);
        Smoother smoother = Smoother.with(options);
        weave(smoother, 0, 100);
        GraphFile.of(smoother.graph(), smoother.values()).write(folder.resolve("state.pb"));
        GraphFile file = GraphFile.read(folder.resolve("state.pb"));
        Smoother resumed =
                Smoother.resume(options, file.graph(), file.values(), smoother.handles(), smoother.nextHandle());
        weave(smoother, 100, 180);
        weave(resumed, 100, 180);
        assertEquals(smoother.nextHandle(), resumed.nextHandle());
        assertEquals(smoother.values().keys(), resumed.values().keys());
        Samples.assertClose(smoother.estimate(CLOCK), resumed.estimate(CLOCK), 1e-6);
        Samples.assertClose(smoother.covariance(CLOCK), resumed.covariance(CLOCK), 1e-3);
    }

    @Test
    void aFrameStampedFarAheadDoesNotEmptyTheWindow() {
        Smoother smoother = Smoother.with(SmootherOptions.defaults().withLag(5));
        for (int k = 0; k < 30; k++) {
            FactorGraph factors = new FactorGraph();
            if (k > 0) {
                factors.add(RelativePose.planar(1, 0, 0), Noise.ofSigma(3, 0.1), X.at(k - 1), X.at(k));
            }
            UpdateResult result = smoother.update(
                    factors, new Values().insert(X.at(k), SGal3.ofTime(k == 10 ? 1e9 : k), Components.PLANAR));
            assertEquals(k == 10, !result.warnings().isEmpty());
            assertTrue(k < 5 || smoother.contains(X.at(k - 4)));
            assertTrue(k < 8 || !smoother.contains(X.at(k - 8)));
            if (k > 10) {
                assertEquals(k + 0.5, smoother.stateAt(k + 0.5).position().x(), 1e-6);
            }
        }
    }
}
