package org.sgal.benchmarks.live;

import java.util.ArrayList;
import java.util.List;
import org.sgal.factors.ImuNoise;
import org.sgal.factors.ImuPreintegration;
import org.sgal.factors.Prior;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.StampedPose;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.ImuLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Smoother;
import org.sgal.solvers.SmootherOptions;

/** Feeds an IMU's samples and a tracker's poses to a smoother, in order of time. */
final class Flight {
    static final Key<SGal3> MOUNTING = Symbol.of('m', SGal3.GROUP).at(0);
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final Symbol<RealVector> BIAS = Symbol.of('b', RealVector.SPACE);
    private static final Key<RealVector> GRAVITY =
            Symbol.of('g', RealVector.SPACE).at(0);
    private static final Components MOVING = Components.ALL.without(Components.TIME);
    private static final Vector3 DOWN = Vector3.of(0, 0, -9.81);
    private static final int SAMPLES_PER_FRAME = 10;
    private static final Noise TRACKER = Noise.ofSigmas(0.001, 0.001, 0.001, 0.005, 0.005, 0.005);

    /** A tracker now and then mistakes its markers. */
    private static final Loss ROBUST = Loss.of(Loss.Kind.CAUCHY, 6);

    final Smoother smoother;
    final List<String> warnings = new ArrayList<>();
    private final ImuLog imu;
    private final Trajectory poses;
    private final ImuNoise noise;

    Flight(ImuLog imu, Trajectory poses, ImuNoise noise, double lag) {
        this.imu = imu;
        this.poses = poses;
        this.noise = noise;
        smoother = Smoother.with(SmootherOptions.defaults().withLag(lag));
    }

    /** Runs through the logs from a first guess of the tracker's mounting and offset, and returns their seconds. */
    double fly(SGal3 mounting) {
        int pose = 0;
        while (seconds(poses.stampNanos(pose)) + mounting.time() < 0) {
            pose++;
        }
        start(poses.pose(pose).compose(mounting.pose().inverse()), mounting);
        double now = 0;
        for (int frame = 1; frame * SAMPLES_PER_FRAME < imu.size(); frame++) {
            now = addFrame(frame);
            for (;
                    pose < poses.size()
                            && seconds(poses.stampNanos(pose))
                                            + smoother.estimate(MOUNTING).time()
                                    <= now;
                    pose++) {
                StampedPose seen = StampedPose.of(seconds(poses.stampNanos(pose)), poses.pose(pose));
                warnings.addAll(smoother.attach(seen, TRACKER, ROBUST, MOUNTING).warnings());
            }
        }
        return now;
    }

    /** The priors are far wider than what the logs will tell. */
    private void start(SGal3 body, SGal3 mounting) {
        RealVector bias = RealVector.of(new double[6]), gravity = RealVector.of(DOWN.toArray());
        smoother.update(
                new FactorGraph()
                        .add(Prior.of(body), Noise.ofSigma(SGal3.DIMENSION, 1), X.at(0))
                        .add(Prior.of(mounting), Noise.ofSigma(SGal3.DIMENSION, 0.05), MOUNTING)
                        .add(VectorPrior.of(bias), Noise.ofSigma(6, 0.2), BIAS.at(0))
                        .add(VectorPrior.of(gravity), Noise.ofSigma(3, 0.2), GRAVITY),
                new Values()
                        .insert(X.at(0), body, MOVING)
                        .insert(MOUNTING, mounting, Components.MOUNTING)
                        .insert(BIAS.at(0), bias)
                        .insert(GRAVITY, gravity));
    }

    /** Returns its time. */
    private double addFrame(int frame) {
        RealVector bias = smoother.estimate(BIAS.at(frame - 1));
        var samples = new ImuPreintegration(noise, bias);
        int last = frame * SAMPLES_PER_FRAME;
        for (int k = last - SAMPLES_PER_FRAME; k < last; k++) {
            samples.add(
                    (imu.stampNanos(k + 1) - imu.stampNanos(k)) * 1e-9,
                    imu.angularRate(k).plus(imu.angularRate(k + 1)).times(0.5),
                    imu.acceleration(k).plus(imu.acceleration(k + 1)).times(0.5));
        }
        SGal3 coasted =
                smoother.estimate(X.at(frame - 1)).compose(samples.motion().increment());
        double span = samples.motion().increment().time(), time = seconds(imu.stampNanos(last));
        SGal3 guess = SGal3.of(
                coasted.rotation(),
                coasted.velocity().plus(DOWN.times(span)),
                coasted.position().plus(DOWN.times(span * span / 2)),
                time);
        warnings.addAll(smoother.update(
                        new FactorGraph()
                                .add(samples.factor(X.at(frame - 1), X.at(frame), BIAS.at(frame - 1), GRAVITY))
                                .add(RandomWalk.of(6), noise.biasWalk(span), BIAS.at(frame - 1), BIAS.at(frame)),
                        new Values().insert(X.at(frame), guess, MOVING).insert(BIAS.at(frame), bias))
                .warnings());
        return time;
    }

    private double seconds(long stampNanos) {
        return (stampNanos - imu.stampNanos(0)) * 1e-9;
    }
}
