package org.sgal.calibration.internal;

import java.util.List;
import java.util.stream.DoubleStream;
import org.sgal.factors.GravityMagnitude;
import org.sgal.factors.ImuPreintegration;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.StampedPose;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * The graph of an IMU and a trajectory, in the trajectory's world: a free frame at each of its stamps, joined by
 * preintegrated motions, with a bias for each second and one gravity.
 */
final class InertialGraph {
    /** Jumps are cut out beforehand. With free frames, a loss that is not convex would only make the solver crawl. */
    private static final Loss LOSS = Loss.huber(4);

    private static final double BIAS_SECONDS = 1;
    private static final Noise GRAVITY_RANGE = Noise.ofSigmas(0.02);
    private static final Noise BIAS_RANGE = Noise.ofSigmas(1, 1, 1, 0.5, 0.5, 0.5);

    private final Pair pair;
    private final Inertial imu;
    private final Estimate x;
    private final InertialNoise noise;
    private final Problem problem;
    private final Keys keys;
    private final RealVector bias;
    private final Noise poseNoise;
    private int biases;
    private double biasTime;

    InertialGraph(Pair pair, Inertial imu, Estimate x, InertialNoise noise, Problem problem) {
        this.pair = pair;
        this.imu = imu;
        this.x = x;
        this.noise = noise;
        this.problem = problem;
        keys = problem.keys;
        bias = RealVector.of(DoubleStream.concat(
                        DoubleStream.of(x.gyroBias().toArray()),
                        DoubleStream.of(x.accelBias().toArray()))
                .toArray());
        poseNoise = new PoseError(noise.pose().rotation(), noise.pose().translation() / x.scale()).asNoise();
    }

    void build() {
        problem.start.insert(keys.gravity(), RealVector.of(x.gravity().toArray()));
        problem.addPrior(new Factor(GravityMagnitude.STANDARD, GRAVITY_RANGE, Loss.NONE, List.of(keys.gravity())));
        int attached = -1;
        for (int k = 0; k + 1 < pair.sensor().times().size(); k++) {
            if (!linked(k)) {
                continue;
            }
            List<Key<SGal3>> frames = List.of(frame(k, k), frame(k + 1, k));
            ImuPreintegration integration = new ImuPreintegration(noise.imu(), bias);
            imu.walk(time(k), time(k + 1), integration::add);
            problem.add(time(k), integration.factor(frames.get(0), frames.get(1), biasAt(time(k)), keys.gravity()));
            // Stamps take the interval ahead and the one behind in turn. All on one side would skew the offset.
            int last = attached < k || !linked(k + 1) ? k + 1 : k;
            for (int sample = Math.max(attached + 1, k); sample <= last; sample++) {
                StampedPose pose = new StampedPose(
                        pair.sensor().times().at(sample), pair.sensor().frame(sample), false, pair.scaled());
                problem.add(time(k), new Factor(pose, poseNoise, LOSS, problem.poseKeys(frames, false)));
            }
            attached = last;
        }
    }

    /** Whether the IMU's motion from this sample to the next belongs in the graph. */
    private boolean linked(int sample) {
        return pair.spans(sample, sample + 1, x.offset())
                && !noise.jumps().get(sample)
                && !noise.jumps().get(sample + 1);
    }

    private Key<SGal3> frame(int sample, int interval) {
        Key<SGal3> key = keys.frame(sample);
        if (!problem.start.contains(key)) {
            SGal3 pose = pose(sample);
            Vector3 velocity = pose(interval + 1)
                    .position()
                    .minus(pose(interval).position())
                    .times(1 / (time(interval + 1) - time(interval)));
            problem.start.insert(
                    key,
                    SGal3.of(pose.rotation(), velocity, pose.position(), time(sample)),
                    Components.ALL.without(Components.TIME));
        }
        return key;
    }

    private Key<RealVector> biasAt(double time) {
        if (biases == 0 || time - biasTime >= BIAS_SECONDS) {
            Key<RealVector> key = keys.bias(biases);
            problem.start.insert(key, bias);
            if (biases == 0) {
                problem.addPrior(
                        new Factor(VectorPrior.of(RealVector.of(new double[6])), BIAS_RANGE, Loss.NONE, List.of(key)));
            } else {
                Noise walk = noise.imu().biasWalk(time - biasTime);
                problem.add(time, new Factor(RandomWalk.of(6), walk, Loss.NONE, List.of(keys.bias(biases - 1), key)));
            }
            biases++;
            biasTime = time;
        }
        return keys.bias(biases - 1);
    }

    private SGal3 pose(int sample) {
        return x.scaled(pair.sensor().frame(sample)).compose(x.mounting().pose().inverse());
    }

    private double time(int sample) {
        return pair.sensor().times().at(sample) + x.offset();
    }
}
