package example;

import java.util.Locale;
import java.util.Random;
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
import org.sgal.lie.Vector3;
import org.sgal.solvers.Smoother;
import org.sgal.solvers.SmootherOptions;

/**
 * A robot has odometry at 50 Hz, and a camera whose poses come late and are stamped by a clock that is off. The smoother
 * finds that clock's offset while the robot drives, and keeps only the last second.
 */
public final class LateCamera {
    /** t_robot = t_camera + offset. The smoother is not told. */
    static final double TRUE_OFFSET = 0.08;

    private static final int RATE = 50, FRAMES_PER_IMAGE = 5, SECONDS = 20;
    private static final double LATENCY = 0.2, ODOMETRY_SIGMA = 5e-4, CAMERA_SIGMA = 5e-3;
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final Key<SGal3> CLOCK = Symbol.of('c', SGal3.GROUP).at(0);

    private final Smoother smoother = Smoother.with(SmootherOptions.defaults().withLag(1));
    private final Random random = new Random(1);

    public static void main(String[] args) {
        new LateCamera().drive();
    }

    /** Returns the offset that it found. */
    double drive() {
        smoother.update(
                new FactorGraph().add(Prior.of(SGal3.IDENTITY), Noise.ofSigma(SGal3.DIMENSION, 0.2), CLOCK),
                new Values().insert(X.at(0), truth(0), Components.POSE).insert(CLOCK, SGal3.IDENTITY, Components.TIME));
        for (int k = 1; k <= SECONDS * RATE; k++) {
            double now = (double) k / RATE;
            onOdometry(k, now, noisy(truth(now - 1.0 / RATE).between(truth(now)), ODOMETRY_SIGMA));
            if (k % FRAMES_PER_IMAGE == 0 && now > 2 * LATENCY) {
                onCamera(now - LATENCY - TRUE_OFFSET, noisy(truth(now - LATENCY), CAMERA_SIGMA));
            }
            if (k % (2 * RATE) == 0) {
                System.out.printf(
                        Locale.ROOT,
                        "%2.0f s: offset %.1f ms, sigma %.1f ms; position off by %.0f mm%n",
                        now,
                        1e3 * smoother.estimate(CLOCK).time(),
                        1e3 * Math.sqrt(smoother.covariance(CLOCK).get(0)),
                        1e3
                                * smoother.stateAt(now)
                                        .position()
                                        .minus(truth(now).position())
                                        .norm());
            }
        }
        return smoother.estimate(CLOCK).time();
    }

    /** Adds a frame, which carries its time on the robot's clock. */
    private void onOdometry(int k, double time, SGal3 motion) {
        SGal3 pose = smoother.estimate(X.at(k - 1)).pose().compose(motion);
        smoother.update(
                new FactorGraph().add(RelativePose.of(motion), Noise.ofSigma(6, ODOMETRY_SIGMA), X.at(k - 1), X.at(k)),
                new Values()
                        .insert(
                                X.at(k),
                                SGal3.of(pose.rotation(), Vector3.ZERO, pose.position(), time),
                                Components.POSE));
    }

    /** The smoother finds the frames around the stamp, and finds them again as the offset moves. */
    private void onCamera(double stamp, SGal3 pose) {
        smoother.attach(StampedPose.of(stamp, pose), Noise.ofSigma(6, CAMERA_SIGMA), Loss.NONE, CLOCK)
                .warnings()
                .forEach(System.err::println);
    }

    /** A slalom. At a steady speed and turn, a late clock would look like a head start. */
    private static SGal3 truth(double time) {
        return SGal3.ofPlanarPose(time, 0.4 * Math.sin(2 * time), Math.atan(0.8 * Math.cos(2 * time)));
    }

    private SGal3 noisy(SGal3 pose, double sigma) {
        double[] noise = new double[SGal3.DIMENSION];
        for (int component : Components.POSE.indices()) {
            noise[component] = sigma * random.nextGaussian();
        }
        return pose.plus(SGal3Tangent.of(noise));
    }
}
