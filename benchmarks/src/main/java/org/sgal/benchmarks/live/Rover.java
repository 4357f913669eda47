package org.sgal.benchmarks.live;

import java.util.Random;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.factors.Prior;
import org.sgal.factors.RelativePose;
import org.sgal.factors.StampedPose;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Smoother;
import org.sgal.solvers.SmootherOptions;

/** A simulated robot that feeds a smoother: odometry at 50 Hz, and late camera poses at 10 Hz on a clock of their own. */
final class Rover {
    static final int RATE = 50;
    static final Key<SGal3> CLOCK = Symbol.of('c', SGal3.GROUP).at(0);
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final int FRAMES_PER_IMAGE = 5;
    private static final double LATENCY = 0.15, MOST_OFFSET = 0.05;

    /** The sigmas of position and rotation. */
    private record Sensor(double metres, double radians, Noise noise) {
        Sensor(double metres, double radians) {
            this(metres, radians, Noise.ofSigmas(metres, metres, metres, radians, radians, radians));
        }
    }

    private static final Sensor ODOMETRY = new Sensor(1e-3, 5e-4), CAMERA = new Sensor(0.01, 0.005);

    final Smoother smoother;
    final double offset;
    private final Random random;
    private final double phase;
    private long frames;
    private long warnings;

    Rover(double lag, long seed) {
        smoother = Smoother.with(SmootherOptions.defaults().withLag(lag));
        // The first draws of Random follow a small seed closely.
        random = new Random(new SplittableRandom(seed).nextLong());
        offset = MOST_OFFSET * (2 * random.nextDouble() - 1);
        phase = 100 * random.nextDouble();
    }

    /** Adds a frame, and the image that has arrived by then, and returns the frame's estimate. */
    SGal3 step() {
        double time = (double) frames / RATE;
        FactorGraph factors = new FactorGraph();
        Values values = new Values();
        SGal3 pose = truth(0);
        if (frames == 0) {
            values.insert(CLOCK, SGal3.IDENTITY, Components.TIME);
            factors.add(Prior.of(SGal3.IDENTITY), Noise.ofSigma(SGal3.DIMENSION, 2 * MOST_OFFSET), CLOCK);
        } else {
            SGal3 motion = noisy(truth(time - 1.0 / RATE).between(truth(time)), ODOMETRY);
            factors.add(RelativePose.of(motion), ODOMETRY.noise(), newest(), X.at(frames));
            pose = smoother.estimate(newest()).pose().compose(motion);
        }
        values.insert(X.at(frames++), SGal3.of(pose.rotation(), Vector3.ZERO, pose.position(), time), Components.POSE);
        warnings += smoother.update(factors, values).warnings().size();
        if (frames % FRAMES_PER_IMAGE == 0 && time > 2 * LATENCY) {
            double exposure = time - LATENCY + random.nextDouble() / RATE;
            StampedPose seen = StampedPose.of(exposure - offset, noisy(truth(exposure), CAMERA));
            warnings += smoother.attach(seen, CAMERA.noise(), Loss.NONE, CLOCK)
                    .warnings()
                    .size();
        }
        return smoother.estimate(newest());
    }

    long warnings() {
        return warnings;
    }

    /** The newest frame's squared error in units of its covariance. It should average 6. */
    double normalizedError() {
        DMatrixRMaj error = new DMatrixRMaj(Components.POSE.count(), 1), weighted = error.createLike();
        Components.POSE.select(
                truth((frames - 1.0) / RATE).minus(smoother.estimate(newest()).pose()), error.data);
        CommonOps_DDRM.solve(smoother.covariance(newest()), error, weighted);
        return CommonOps_DDRM.dot(error, weighted);
    }

    private Key<SGal3> newest() {
        return X.at(frames - 1);
    }

    /** A slalom around a circle of 10 m, at about 1 m/s, over uneven ground. */
    private SGal3 truth(double time) {
        double t = time + phase, around = 0.1 * t + 0.03 * Math.sin(1.3 * t), radius = 10 + 0.3 * Math.sin(2 * t);
        return SGal3.ofPose(
                SO3.ofRollPitchYaw(
                        0.05 * Math.sin(3 * t), 0.05 * Math.cos(2.3 * t), around + Math.PI / 2 - 0.5 * Math.cos(2 * t)),
                Vector3.of(radius * Math.cos(around), radius * Math.sin(around), 0.1 * Math.sin(t)));
    }

    private SGal3 noisy(SGal3 pose, Sensor sensor) {
        return pose.plus(SGal3Tangent.of(gaussian(sensor.metres()), Vector3.ZERO, gaussian(sensor.radians()), 0));
    }

    private Vector3 gaussian(double sigma) {
        return Vector3.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .times(sigma);
    }
}
