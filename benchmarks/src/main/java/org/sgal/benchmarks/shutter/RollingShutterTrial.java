package org.sgal.benchmarks.shutter;

import static org.sgal.benchmarks.shutter.VisualInertialOdometry.LINE_DELAY;
import static org.sgal.benchmarks.shutter.VisualInertialOdometry.MOUNTING;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;
import org.sgal.solvers.Marginals;
import org.sgal.solvers.Smoother;
import org.sgal.solvers.Solution;
import org.sgal.solvers.Summary;

/**
 * An IMU and a rolling-shutter camera that are waved by hand, and how well their timing is found from the pixels.
 *
 * @param unsettled how many of the window's updates by a picture did not converge
 * @param summary of the batch solve
 */
public record RollingShutterTrial(
        double clockOffset, double lineDelay, Errors window, Errors batch, int unsettled, Summary summary) {
    private static final double PICTURE_SECONDS = 0.1;

    /** Estimate less truth, and the standard deviation that was stated, in seconds. */
    public record Errors(double clockOffset, double clockOffsetSigma, double lineDelay, double lineDelaySigma) {}

    /** The seed draws the motion, the mounting, an offset within 30 ms, a line delay of 20 to 60 µs, and all noise. */
    public static RollingShutterTrial run(double seconds, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        SimulatedRig rig = SimulatedRig.of(Motion.tumbling(random.nextLong()), seconds + 1, seed);
        double offset = random.nextDouble(-0.03, 0.03), delay = random.nextDouble(20e-6, 60e-6);
        var camera = new RollingShutterCamera(rig.motion(), rig.mounting(), delay, random);
        var odometry = new VisualInertialOdometry(
                rig.imu(SimulatedRig.IMU_NOISE),
                SimulatedRig.IMU_NOISE,
                perturb(firstState(rig.motion()), random),
                perturb(rig.mounting(), random));
        int unsettled = 0;
        for (int k = 1; k <= Math.round(seconds / PICTURE_SECONDS); k++) {
            double stamp = k * PICTURE_SECONDS;
            unsettled += odometry.add(stamp, camera.picture(stamp + offset)).converged() ? 0 : 1;
        }
        Smoother window = odometry.smoother();
        Solution batch = odometry.batch();
        return new RollingShutterTrial(
                offset,
                delay,
                errors(window.values(), window::covariance, offset, delay),
                errors(batch.values(), Marginals.of(batch.graph(), batch.values(), 1)::covariance, offset, delay),
                unsettled,
                batch.summary());
    }

    private static Errors errors(Values values, Function<Key<?>, DMatrixRMaj> covariance, double offset, double delay) {
        DMatrixRMaj ofMounting = covariance.apply(MOUNTING);
        return new Errors(
                values.get(MOUNTING).time() - offset,
                Math.sqrt(ofMounting.get(ofMounting.getNumElements() - 1)),
                values.get(LINE_DELAY).get(0) - delay,
                Math.sqrt(covariance.apply(LINE_DELAY).get(0)));
    }

    private static SGal3 firstState(Motion motion) {
        double h = 1e-4;
        Vector3 velocity =
                motion.pose(h).position().minus(motion.pose(-h).position()).times(1 / (2 * h));
        return SGal3.of(motion.pose(0).rotation(), velocity, motion.pose(0).position(), 0);
    }

    /** A first guess, which is off by 0.01 m, m/s and rad along each axis. */
    private static SGal3 perturb(SGal3 truth, Random random) {
        double[] error = new double[SGal3.DIMENSION];
        Arrays.setAll(error, k -> k == SGal3.IOTA ? 0 : 0.01 * random.nextGaussian());
        return truth.plus(SGal3Tangent.of(error));
    }
}
