package org.sgal.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.sgal.factors.ImuNoise;
import org.sgal.io.ImuLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * A sensor on a moving body, which records a trajectory or an IMU log.
 *
 * @param mounting its pose on the body
 * @param rate samples per second
 * @param from the second of the motion at which it starts to record
 * @param to the second at which it stops
 * @param zeroNanos what its clock reads at second 0 of the motion
 */
public record SimulatedSensor(SGal3 mounting, double rate, double from, double to, long zeroNanos) {
    /** In the world of a {@link Motion}, in m/s². */
    public static final Vector3 GRAVITY = Vector3.of(0, 0, -9.81);

    private static final int MOST_SAMPLES = 100_000_000;
    private static final double DIFFERENCE_SECONDS = 5e-4;

    /** Refuses a recording with no samples or too many. */
    public SimulatedSensor {
        Ranges.within("the rate", rate, 0.01, 1e6);
        Ranges.within("the length of the recording", to - from, 1 / rate, MOST_SAMPLES / rate);
        mounting = mounting.pose();
    }

    /**
     * The errors of a trajectory, as standard deviations on each axis.
     *
     * @param position white noise, in metres
     * @param rotation white noise, in radians
     * @param drift a random walk, in metres and in radians per √s
     * @param scale the metres in one unit of the written positions
     */
    public record PoseErrors(double position, double rotation, double drift, double scale) {
        /** Refuses negative levels. */
        public PoseErrors {
            Ranges.within("the position noise", position, 0, 1e6);
            Ranges.within("the rotation noise", rotation, 0, Math.PI);
            Ranges.within("the drift", drift, 0, 1);
            Ranges.within("the scale", scale, 1e-6, 1e6);
        }

        /** White noise alone. */
        public static PoseErrors of(double position, double rotation) {
            return new PoseErrors(position, rotation, 0, 1);
        }
    }

    /** Its poses, in a world that starts at its first pose, as an odometry's does. */
    public Trajectory trajectory(Motion motion, PoseErrors errors, long seed) {
        Random random = new Random(seed);
        List<SGal3> poses = new ArrayList<>();
        SGal3 world = pose(motion, from).inverse();
        double walk = errors.drift / Math.sqrt(rate);
        for (int k = 0; k < count(); k++) {
            SGal3 exact = exactPose(motion, k);
            SGal3 drifted = world.compose(exact).compose(jolt(random, walk, walk));
            world = drifted.compose(exact.inverse());
            SGal3 noisy = drifted.compose(jolt(random, errors.position, errors.rotation));
            poses.add(SGal3.ofPose(noisy.rotation(), noisy.position().times(1 / errors.scale)));
        }
        return Trajectory.of(stamps(), poses);
    }

    /** Its angular rates and specific forces, with biases that start at the given values and wander. */
    public ImuLog imu(Motion motion, ImuNoise noise, Vector3 gyroBias, Vector3 accelBias, long seed) {
        Random random = new Random(seed);
        List<Vector3> rates = new ArrayList<>(), forces = new ArrayList<>();
        double h = DIFFERENCE_SECONDS, root = Math.sqrt(rate);
        for (int k = 0; k < count(); k++) {
            double time = from + k / rate;
            SGal3 here = pose(motion, time);
            SGal3 before = here.between(pose(motion, time - h)), after = here.between(pose(motion, time + h));
            Vector3 turning =
                    after.rotation().log().minus(before.rotation().log()).times(1 / (2 * h));
            Vector3 force = after.position()
                    .plus(before.position())
                    .times(1 / (h * h))
                    .minus(here.rotation().inverse().act(GRAVITY));
            rates.add(turning.plus(gyroBias).plus(gaussian(random, noise.gyroscopeDensity() * root)));
            forces.add(force.plus(accelBias).plus(gaussian(random, noise.accelerometerDensity() * root)));
            gyroBias = gyroBias.plus(gaussian(random, noise.gyroscopeRandomWalk() / root));
            accelBias = accelBias.plus(gaussian(random, noise.accelerometerRandomWalk() / root));
        }
        return ImuLog.of(stamps(), rates, forces);
    }

    private SGal3 pose(Motion motion, double time) {
        return motion.pose(time).pose().compose(mounting);
    }

    SGal3 exactPose(Motion motion, int index) {
        return pose(motion, from + index / rate);
    }

    int count() {
        return (int) Math.floor((to - from) * rate + 1e-9) + 1;
    }

    long[] stamps() {
        long[] stamps = new long[count()];
        for (int k = 0; k < stamps.length; k++) {
            stamps[k] = zeroNanos + Math.round((from + k / rate) * 1e9);
        }
        return stamps;
    }

    private static SGal3 jolt(Random random, double position, double rotation) {
        return SGal3.ofPose(SO3.exp(gaussian(random, rotation)), gaussian(random, position));
    }

    static Vector3 gaussian(Random random, double sigma) {
        return Vector3.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .times(sigma);
    }
}
