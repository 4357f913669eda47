package org.sgal.solvers;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.sgal.factors.Landmark;
import org.sgal.factors.Position;
import org.sgal.factors.Prior;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** A seeded chain of frames of mixed kinds with closures, fixes, priors and a landmark, placed anywhere in spacetime. */
final class RandomGraph {
    static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final Key<SGal3> POINT = Symbol.of('l', SGal3.GROUP).at(0);
    private static final List<Components> KINDS = List.of(
            Components.PLANAR,
            Components.POSE,
            Components.ALL,
            Components.POSE.without(Components.of(2)),
            Components.POSE.without(Components.of(6)),
            Components.ALL.without(Components.POINT),
            Components.ROTATION);
    private static final double SIGMA = 0.02;

    final FactorGraph graph = new FactorGraph();
    final Values start = new Values();

    private final Random random;

    /** The same seed gives the same graph, shifted by a place and a time. */
    RandomGraph(long seed, Vector3 place, double time) {
        random = new Random(seed);
        SGal3 origin = SGal3.ofTranslation(place, time);
        List<SGal3> truth = new ArrayList<>();
        SGal3 level = SGal3.IDENTITY;
        int kinds = 2 + random.nextInt(KINDS.size() - 1);
        for (int k = 0, frames = 6 + random.nextInt(10); k < frames; k++) {
            level = level.compose(SGal3.ofPlanarPose(1, 0, 0.5 * random.nextGaussian()));
            Components kind = KINDS.get(random.nextInt(kinds));
            SGal3 frame = origin.compose(level.plus(Samples.tangent(random, 0.1, kind)));
            truth.add(frame);
            start.insert(X.at(k), frame.plus(Samples.tangent(random, kind.count() == 7 ? 0 : 0.05, kind)), kind);
            if (kind.contains(SGal3.IOTA)) {
                graph.add(Prior.of(noisy(frame, Components.ALL)), Noise.ofSigma(10, SIGMA), X.at(k));
            }
            if (k > 0) {
                link(truth, k - 1, k);
            }
            if (k > 2 && random.nextInt(3) == 0) {
                link(truth, random.nextInt(k - 1), k);
            }
            if (k < 3 || random.nextInt(3) == 0) {
                graph.add(Position.of(noisy(frame, Components.POINT).position()), Noise.ofSigma(3, SIGMA), X.at(k));
            }
        }
        SGal3 point = origin.compose(SGal3.ofPosition(Vector3.of(2, 3, 1)));
        start.insert(POINT, origin, Components.POINT);
        for (int k = 0; k < truth.size(); k += 3) {
            SGal3 seen = noisy(truth.get(k).pose().between(point.pose()), Components.POINT);
            graph.add(Landmark.of(seen.position()), Noise.ofSigma(3, SIGMA), X.at(k), POINT);
        }
        double sigma = Math.pow(10, -2 - random.nextInt(11));
        graph.add(Position.of(point.position()), Noise.ofSigma(3, sigma), POINT);
    }

    private void link(List<SGal3> truth, int i, int j) {
        SGal3 measured = noisy(truth.get(i).pose().between(truth.get(j).pose()), Components.POSE);
        boolean planar = start.components(X.at(i)).equals(Components.PLANAR)
                && start.components(X.at(j)).equals(Components.PLANAR);
        RelativePose link = planar
                ? RelativePose.planar(
                        measured.position().x(),
                        measured.position().y(),
                        measured.rotation().log().z())
                : RelativePose.of(measured);
        graph.add(link, Noise.ofSigma(link.dimension(), SIGMA), X.at(i), X.at(j));
    }

    private SGal3 noisy(SGal3 frame, Components components) {
        return frame.plus(Samples.tangent(random, SIGMA, components));
    }
}
