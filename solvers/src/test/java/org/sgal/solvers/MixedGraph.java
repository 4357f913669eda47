package org.sgal.solvers;

import static org.sgal.solvers.Spiral.X;

import java.util.List;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.sgal.factors.Between;
import org.sgal.factors.Landmark;
import org.sgal.factors.Position;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.RelativePose;
import org.sgal.factors.TimeOffset;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** Adds to a spiral what the tuned path does not cover, or covers least. */
final class MixedGraph {
    static final Key<SGal3> POINT = Symbol.of('l', SGal3.GROUP).at(0);
    static final Key<SGal3> CLOCK = Symbol.of('c', SGal3.GROUP).at(0);
    static final Symbol<RealVector> BIAS = Symbol.of('b', RealVector.SPACE);

    private MixedGraph() {}

    /** With x0 fixed, a backward edge under a loss with full information, and an edge from a frame to itself. */
    static Spiral of(Components subgroup, int frames) {
        return of(subgroup, frames, 3);
    }

    private static Spiral of(Components subgroup, int frames, int seed) {
        Spiral spiral = new Spiral(subgroup, frames, 5, 0.05, seed);
        spiral.guess.fix(X.at(0));
        SGal3 back = spiral.truth.get(X.at(7)).between(spiral.truth.get(X.at(1)));
        Noise full = Noise.ofInformation(RandomMatrices_DDRM.symmetricPosDef(subgroup.count(), spiral.random));
        spiral.graph.add(new Factor(
                subgroup.equals(Components.ALL) ? Between.of(back) : new RelativePose(back, subgroup),
                full,
                Loss.cauchy(0.1),
                List.of(X.at(7), X.at(1))));
        spiral.add(3, 3, SGal3.IDENTITY);
        return spiral;
    }

    /** The same in SGal(3), with a landmark, a clock, vectors and factors on parts of frames. */
    static Spiral ofEveryKind(int frames) {
        return ofEveryKind(frames, 3);
    }

    static Spiral ofEveryKind(int frames, int seed) {
        Spiral spiral = of(Components.ALL, frames, seed);
        spiral.guess
                .insert(POINT, SGal3.IDENTITY, Components.POINT)
                .insert(CLOCK, SGal3.IDENTITY, Components.TIME)
                .insert(BIAS.at(0), RealVector.of(0, 0))
                .insert(BIAS.at(1), RealVector.of(0, 0));
        Vector3 point = Vector3.of(1, 2, 3);
        for (int k = 1; k < frames; k += 3) {
            SGal3 frame = spiral.truth.get(X.at(k)), last = spiral.truth.get(X.at(k - 1));
            Vector3 seen = frame.rotation().inverse().act(point.minus(frame.position()));
            spiral.graph
                    .add(Landmark.of(seen), Noise.ofSigma(3, 0.1), X.at(k), POINT)
                    .add(Position.of(frame.position()), Noise.ofSigmas(0.3, 0.3, 1), X.at(k))
                    .add(
                            RelativePose.of(frame.pose().between(last.pose())),
                            Noise.ofSigma(6, 0.1),
                            X.at(k),
                            X.at(k - 1))
                    .add(TimeOffset.withClock(0.35), Noise.ofSigma(1, 0.01), X.at(k - 1), X.at(k), CLOCK);
        }
        spiral.graph
                .add(VectorPrior.of(RealVector.of(1, 2)), Noise.ofSigma(2, 1), BIAS.at(0))
                .add(new RandomWalk(2), Noise.ofSigma(2, 0.1), BIAS.at(0), BIAS.at(1));
        return spiral;
    }
}
