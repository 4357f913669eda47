package org.sgal.solvers;

import java.util.List;
import java.util.Random;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** Updates for a planar robot, for the smoother's tests. */
final class PlanarRobot {
    static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP), L = Symbol.of('l', SGal3.GROUP);
    static final Noise ODOMETRY = Noise.ofSigmas(0.01, 0.01, 0.002);

    private PlanarRobot() {}

    static Values state(int k, double x, double y, double time) {
        return state(k, SGal3.ofTranslation(Vector3.of(x, y, 0), time));
    }

    static Values state(int k, SGal3 value) {
        return new Values().insert(X.at(k), value, Components.PLANAR);
    }

    static FactorGraph odometry(int from, int to, double x, double y) {
        return new FactorGraph().add(RelativePose.planar(x, y, 0), ODOMETRY, X.at(from), X.at(to));
    }

    /** A smoother with x0 fixed at the origin. */
    static Smoother start(SmootherOptions options, double time) {
        Smoother smoother = Smoother.with(options);
        smoother.update(new FactorGraph(), state(0, 0, 0, time).fix(X.at(0)));
        return smoother;
    }

    /** Adds state k, a metre after the one before. */
    static UpdateResult step(Smoother smoother, int k, double time) {
        return smoother.update(odometry(k - 1, k, 1, 0), state(k, k, 0, time));
    }

    /** Adds state k at the end of measured odometry, with other factors. */
    static UpdateResult step(Smoother smoother, int k, SGal3 motion, Noise noise, FactorGraph others) {
        others.add(new RelativePose(motion, Components.PLANAR), noise, X.at(k - 1), X.at(k));
        return smoother.update(others, state(k, smoother.estimate(X.at(k - 1)).compose(motion)));
    }

    static SGal3 noise(Random random, double metres, double radians) {
        return SGal3.ofPlanarPose(
                metres * random.nextGaussian(), metres * random.nextGaussian(), radians * random.nextGaussian());
    }

    static Smoother resume(SmootherOptions options, Smoother saved) {
        return Smoother.resume(options, saved.graph(), saved.values(), saved.handles(), saved.nextHandle());
    }

    static List<Finding.Code> codes(UpdateResult result) {
        return result.findings().stream().map(Finding::code).toList();
    }

    /** By how much a batch solve from the smoother's estimates lowers chi2. */
    static double batchDecrease(Smoother smoother) {
        Summary summary = LevenbergMarquardt.with(
                        SolverOptions.defaults().withThreads(1).withInitialization(Initialization.GIVEN))
                .solve(smoother.graph(), smoother.values())
                .summary();
        return summary.initialChi2() - summary.finalChi2();
    }
}
