package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.PlanarRobot.ODOMETRY;
import static org.sgal.solvers.PlanarRobot.X;
import static org.sgal.solvers.PlanarRobot.batchDecrease;
import static org.sgal.solvers.PlanarRobot.codes;
import static org.sgal.solvers.PlanarRobot.noise;
import static org.sgal.solvers.PlanarRobot.start;
import static org.sgal.solvers.PlanarRobot.state;
import static org.sgal.solvers.PlanarRobot.step;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.ImuNoise;
import org.sgal.factors.ImuPreintegration;
import org.sgal.factors.PosePrior;
import org.sgal.factors.Position;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.RelativePose;
import org.sgal.factors.VectorPrior;
import org.sgal.factors.Velocity;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.SharedData;

/** Step control, and what an update says about its fit. */
class SmootherConvergenceTest {
    private static final SmootherOptions OPTIONS = SmootherOptions.defaults();

    @ParameterizedTest
    @CsvSource({"1e-6, 1, true", "1e-9, 1, true", "1e-9, 2, false", "1e-10, 3, true"})
    void aStiffRowDoesNotDiverge(double sideways, int seed, boolean withPrior) {
        Random random = new Random(seed);
        Smoother smoother = Smoother.withDefaults();
        FactorGraph first = new FactorGraph().add(Position.planar(0, 0), Noise.ofSigma(2, 1), X.at(0));
        smoother.update(
                withPrior ? first.add(PosePrior.planar(0, 0, 0), Noise.ofSigmas(1, 1, 0.1), X.at(0)) : first,
                state(0, 0, 0, 0));
        SGal3 truth = SGal3.IDENTITY;
        for (int k = 1; k < 50; k++) {
            truth = truth.compose(SGal3.ofPlanarPose(1, 0, 0.03));
            Vector3 fix = truth.position().plus(noise(random, 1, 0).position());
            SGal3 motion = SGal3.ofPlanarPose(1 + 0.05 * random.nextGaussian(), 0, 0.03 + 0.02 * random.nextGaussian());
            UpdateResult result = step(
                    smoother,
                    k,
                    motion,
                    Noise.ofSigmas(0.05, sideways, 0.02),
                    new FactorGraph().add(Position.planar(fix.x(), fix.y()), Noise.ofSigma(2, 1), X.at(k)));
            assertTrue(
                    smoother.estimate(X.at(k))
                                    .position()
                                    .minus(truth.position())
                                    .norm()
                            < 3.5,
                    "at " + k);
            assertTrue(k < 10 || (result.converged() && result.chi2() < 3 * result.degreesOfFreedom()), "at " + k);
        }
        assertEquals(0.4, Math.sqrt(smoother.covariance(X.at(49)).get(1, 1)), 0.15);
    }

    @ParameterizedTest
    @CsvSource({"1000, 180", "20, 180", "20, 177", "1000, 165"})
    void positionFixesCorrectAReversedHeading(int window, double degrees) {
        for (int seed = 0; seed < 8; seed++) {
            Random random = new Random(31 * seed + 5);
            Smoother smoother = Smoother.with(OPTIONS.withWindow(window));
            smoother.update(new FactorGraph(), state(0, 0, 0, 0));
            SGal3 truth = SGal3.ofPlanarPose(0, 0, Math.toRadians(degrees));
            for (int k = 1; k <= 90; k++) {
                SGal3 motion = SGal3.ofPlanarPose(1, 0, 0.05 * Math.sin(0.1 * k));
                truth = truth.compose(motion);
                motion = motion.compose(noise(random, 0.01, 0.002));
                Vector3 fix = k % 30 == 0
                        ? truth.position().plus(noise(random, 0.5, 0).position())
                        : null;
                step(
                        smoother,
                        k,
                        motion,
                        ODOMETRY,
                        fix == null
                                ? new FactorGraph()
                                : new FactorGraph()
                                        .add(Position.planar(fix.x(), fix.y()), Noise.ofSigma(2, 0.5), X.at(k)));
                assertTrue(
                        k < 61
                                || smoother.estimate(X.at(k))
                                                .position()
                                                .minus(truth.position())
                                                .norm()
                                        < 5,
                        "seed " + seed + " at " + k);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"cases/solver/reversed-heading.pb", "data/graphs/robot_a.g2o"})
    void aReplayIsConvergedOnlyAtAMinimum(String name) throws IOException {
        GraphFile file = GraphFile.read(SharedData.path(name));
        Replay replay = Replay.of(file.graph(), file.values());
        Smoother smoother = Smoother.withDefaults();
        for (int k = 0; k < replay.steps(); k++) {
            Replay.Step step = replay.step(k, smoother);
            UpdateResult result = smoother.update(step.factors(), step.values());
            assertEquals(!result.converged(), codes(result).contains(SmootherCode.UPDATE_NOT_CONVERGED));
            assertTrue(step.factors().size() < 2 || !result.converged() || batchDecrease(smoother) < 0.5, "at " + k);
        }
        for (int more = 0; !smoother.update(new FactorGraph(), new Values()).converged(); more++) {
            assertTrue(more < 5);
        }
        assertEquals(name.endsWith("pb") ? 3.58 : 33.75, file.graph().chi2(smoother.values()), 0.5);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void underARedescendingLossAnUpdateIsConvergedOnlyAtAMinimum(int seed) {
        Random random = new Random(31 * seed + 5);
        Smoother smoother = start(OPTIONS, 0);
        double angle = 2 * Math.PI / 50, radius = 1 / angle;
        SGal3 arc = SGal3.ofPlanarPose(radius * Math.sin(angle), radius * (1 - Math.cos(angle)), angle);
        UpdateResult last = null;
        for (int k = 1; k < 130; k++) {
            SGal3 motion = arc.compose(noise(random, 0.01, 0.002));
            FactorGraph closures = new FactorGraph();
            if (k >= 50 && k % 7 == 0) {
                closures.add(
                        new RelativePose(noise(random, 0.01, 0.002), Components.PLANAR),
                        ODOMETRY,
                        Loss.dcs(3),
                        X.at(k - 50),
                        X.at(k));
            }
            if (k > 50 && k % 31 == 0) {
                closures.add(RelativePose.planar(0, 0, 0), ODOMETRY, Loss.dcs(3), X.at(k - 20), X.at(k));
            }
            last = step(smoother, k, motion, ODOMETRY, closures);
        }
        assertTrue(last != null && (!last.converged() || batchDecrease(smoother) < 0.5));
    }

    @Test
    void aStepThatOvershootsIsShortened() {
        Key<RealVector> key = Symbol.of('v', RealVector.SPACE).at(0);
        FactorGraph arctangent = new FactorGraph()
                .add(
                        UnaryResidual.of(1, (RealVector v) -> new double[] {Math.atan(v.get(0))}),
                        Noise.ofSigmas(0.01),
                        key);
        Smoother smoother = Smoother.withDefaults(), hurried = Smoother.with(OPTIONS.withMaxIterations(1));
        assertTrue(smoother.update(arctangent, new Values().insert(key, RealVector.of(10)))
                .converged());
        assertEquals(0, smoother.estimate(key).get(0), 1e-4);
        assertFalse(hurried.update(arctangent, new Values().insert(key, RealVector.of(10)))
                .converged());
        assertTrue(Math.abs(hurried.estimate(key).get(0)) < 10);
    }

    @Test
    void aFalseClosureInALargeGraphIsNamed() {
        Random random = new Random(1);
        Smoother smoother = start(OPTIONS, 0);
        for (int k = 1; k <= 300; k++) {
            Vector3 fix = Vector3.of(k, 0, 0).plus(noise(random, 0.02, 0).position());
            UpdateResult result = step(
                    smoother,
                    k,
                    SGal3.ofPlanarPose(1, 0, 0).compose(noise(random, 0.01, 0.002)),
                    ODOMETRY,
                    new FactorGraph().add(Position.planar(fix.x(), fix.y()), Noise.ofSigma(2, 0.02), X.at(k)));
            assertEquals(List.of(), codes(result));
            assertEquals(2L * k, result.degreesOfFreedom());
        }
        UpdateResult result = smoother.update(
                new FactorGraph().add(Position.planar(250.5, 0), Noise.ofSigma(2, 0.02), X.at(250)), new Values());
        assertEquals(smoother.graph().chi2(smoother.values()), result.chi2(), 0.5);
        assertEquals(List.of(SolverCode.POOR_FIT), codes(result));
        assertEquals(
                result.handles().getFirst(),
                result.findings().getFirst().numbers().get("handle"));
        assertEquals(List.of(), codes(smoother.remove(result.handles().getFirst())));
    }

    @ParameterizedTest
    @ValueSource(doubles = {9.81, -9.81})
    void aNegatedAccelerometerIsAPoorFit(double force) {
        Symbol<RealVector> bias = Symbol.of('b', RealVector.SPACE);
        Key<RealVector> gravity = Symbol.of('g', RealVector.SPACE).at(0);
        ImuNoise imu = new ImuNoise(2e-4, 2e-3, 2e-5, 2e-4);
        RealVector zero = RealVector.of(new double[6]);
        Smoother smoother = Smoother.with(OPTIONS.withLag(1));
        for (int k = 0; k < 30; k++) {
            FactorGraph factors = new FactorGraph()
                    .add(PosePrior.of(SGal3.IDENTITY), Noise.ofSigmas(0.05, 0.05, 0.05, 0.005, 0.005, 0.005), X.at(k));
            Values values = new Values()
                    .insert(X.at(k), SGal3.ofTime(0.1 * k), Components.NAVIGATION)
                    .insert(bias.at(k), zero);
            if (k == 0) {
                values.insert(gravity, RealVector.of(0, 0, -9.81)).fix(gravity);
                factors.add(VectorPrior.of(zero), Noise.ofSigma(6, 0.01), bias.at(0))
                        .add(Velocity.of(Vector3.ZERO), Noise.ofSigma(3, 1), X.at(0));
            } else {
                ImuPreintegration samples = new ImuPreintegration(imu, zero);
                IntStream.range(0, 4).forEach(_ -> samples.add(0.025, Vector3.ZERO, Vector3.of(0, 0, force)));
                factors.add(samples.factor(X.at(k - 1), X.at(k), bias.at(k - 1), gravity))
                        .add(RandomWalk.of(6), imu.biasWalk(0.1), bias.at(k - 1), bias.at(k));
            }
            List<Finding.Code> codes = codes(smoother.update(factors, values));
            assertTrue(k < 10 || codes.equals(force < 0 ? List.of(SolverCode.POOR_FIT) : List.of()), k + " " + codes);
        }
    }
}
