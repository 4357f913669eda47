package org.sgal.io;

import java.util.List;
import java.util.stream.IntStream;
import org.sgal.factors.Between;
import org.sgal.factors.GravityMagnitude;
import org.sgal.factors.ImuMotion;
import org.sgal.factors.Kinematic;
import org.sgal.factors.Landmark;
import org.sgal.factors.LeftPrior;
import org.sgal.factors.PosePrior;
import org.sgal.factors.Position;
import org.sgal.factors.Prior;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.RelativePose;
import org.sgal.factors.StampedMotion;
import org.sgal.factors.StampedPose;
import org.sgal.factors.TimeOffset;
import org.sgal.factors.TimeOffsetTransform;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** The graph in the samples of format version 1: every variable, factor, noise and loss. Never change it. */
final class EveryFactor {
    private static final Key<SGal3> I = Key.of(6989586621679009792L, SGal3.GROUP);
    private static final Key<SGal3> J = Key.of(6989586621679009793L, SGal3.GROUP);
    private static final Key<SGal3> K = Key.of(-1, SGal3.GROUP);
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final Symbol<RealVector> V = Symbol.of('v', RealVector.SPACE);

    private final FactorGraph graph = new FactorGraph(1403715524907143169L);
    private int frames;

    private EveryFactor() {}

    static GraphFile file() {
        return new EveryFactor().build();
    }

    private GraphFile build() {
        Key<SGal3> pose = X.at(0), planar = X.at(1), point = X.at(2), spot = X.at(3), clock = X.at(4), mount = X.at(5);
        Key<RealVector> bias = V.at(0), laterBias = V.at(1), gravity = V.at(2), scale = V.at(3);
        Values values = new Values()
                .insert(I, frame())
                .insert(J, frame())
                .insert(K, frame(), Components.of(0, 4, 9))
                .insert(Key.of(0, SGal3.GROUP), SGal3.IDENTITY, Components.NONE)
                .insert(pose, frame().pose(), Components.POSE)
                .insert(
                        planar,
                        SGal3.fromArray(new double[] {1, -0.0, 0, 0, 0, 0.6, 0.8, 0, 0, 0, -0.0}, 0),
                        Components.PLANAR)
                .insert(
                        point,
                        SGal3.ofPosition(Vector3.of(458074.604293363, 5429380.172093272, 4.9e-324)),
                        Components.POINT)
                .insert(spot, SGal3.ofPosition(Vector3.of(2, 3, 0)), Components.PLANAR_POINT)
                .insert(clock, SGal3.ofTime(0.1 + 0.2), Components.TIME)
                .insert(mount, frame(), Components.MOUNTING)
                .insert(bias, ramp(6))
                .insert(laterBias, RealVector.of(0, -0.0, 0, 1e-300, 0, 0))
                .insert(gravity, RealVector.of(0, 0, -9.81))
                .insert(scale, RealVector.of(1.5))
                .fix(I)
                .fix(gravity);
        add(Between.of(frame()), I, J);
        add(RelativePose.of(frame()), J, pose);
        add(new RelativePose(values.get(planar), Components.PLANAR), pose, planar);
        add(Prior.of(frame()), I);
        add(LeftPrior.of(frame()), K);
        add(PosePrior.of(frame(), frame()), pose);
        add(new PosePrior(values.get(planar), SGal3.IDENTITY, Components.PLANAR), planar);
        add(Position.of(Vector3.of(458074.5, 5429380.25, 3)), point);
        add(Position.planar(1, 2), spot);
        add(Landmark.of(Vector3.of(1, 2, 3), frame()), pose, I);
        add(Landmark.planar(4, 5), planar, spot);
        add(TimeOffset.of(0.5), I, J);
        add(TimeOffset.withClock(-0.25), I, J, clock);
        add(TimeOffsetTransform.of(frame(), Vector3.of(1, 2, 3), Vector3.of(0.1, 0.2, 0.3)), I, J, clock);
        add(new Kinematic(), I, J);
        add(StampedPose.of(0.3, frame()), I, J, mount);
        add(StampedPose.of(0.4, frame()).inOwnWorld().withScale(), I, J, mount, pose, scale);
        add(StampedMotion.of(0.3, 0.6, frame()).withScale(), I, J, J, K, mount, scale);
        add(new ImuMotion(frame(), ramp(6), ramp(54)), I, J, laterBias, gravity);
        add(VectorPrior.of(ramp(6)), bias);
        add(RandomWalk.of(6), bias, laterBias);
        add(GravityMagnitude.STANDARD, gravity);
        graph.add(new Height(0.2), Noise.ofSigmas(Double.POSITIVE_INFINITY), J);
        return GraphFile.of(graph, values)
                .withSummary(new StoredSummary("converged", 12.5, 1.0 / 3, 4, List.of("a \"quoted\" <µ> # {\n")));
    }

    /** Takes the forms of noise and the losses in turn. */
    private void add(Residual residual, Key<?>... keys) {
        int n = residual.dimension();
        double[] triangle = new double[n * (n + 1) / 2];
        for (int row = 0, k = 0; row < n; row++) {
            for (int column = row; column < n; column++) triangle[k++] = row == column ? 2.0 + row : 0.125;
        }
        Noise noise = switch (graph.size() % 3) {
            case 0 -> Noise.ofSigma(n, 0.1);
            case 1 -> Noise.of(Noise.Form.COVARIANCE, triangle);
            default -> Noise.of(Noise.Form.INFORMATION, triangle);
        };
        List<Loss> losses =
                List.of(Loss.NONE, Loss.huber(1.3), Loss.cauchy(2), Loss.tukey(4.5), Loss.gemanMcClure(3), Loss.dcs(5));
        graph.add(new Factor(residual, noise, losses.get(graph.size() % losses.size()), List.of(keys)));
    }

    /** Each differs from the last, and is made with no function whose last bit depends on the platform. */
    private SGal3 frame() {
        double n = ++frames;
        return SGal3.fromArray(new double[] {n / 3, -n, 0.1 * n, 0.1, -0.5, 0.7, 0.5, n / 7, 0.5, -0.25, n / 4}, 0);
    }

    private static RealVector ramp(int length) {
        return RealVector.of(
                IntStream.range(0, length).mapToDouble(k -> k / 100.0).toArray());
    }
}
