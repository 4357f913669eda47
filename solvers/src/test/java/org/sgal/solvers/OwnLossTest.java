package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;

class OwnLossTest {
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final Loss OWN_CAUCHY = Loss.of("own", s -> 4 * Math.log1p(s / 4), s -> 4 / (4 + s));

    private final Values guess = new Values();

    /** Poses on a line, joined to the next two. One closure is false. */
    private FactorGraph line(Loss loss) {
        var random = new Random(3);
        var graph = new FactorGraph();
        for (int j = 0; j < 12; j++) {
            if (!guess.contains(X.at(j))) guess.insert(X.at(j), SGal3.ofPlanarPose(j, 0, 0), Components.POSE);
            for (int i = Math.max(0, j - 2); i < j; i++) {
                double x = j - i + 0.1 * random.nextGaussian() + (i == 4 && j == 6 ? 5 : 0);
                graph.add(RelativePose.of(SGal3.ofPlanarPose(x, 0, 0)), Noise.ofSigma(6, 0.1), loss, X.at(i), X.at(j));
            }
        }
        return graph;
    }

    private Values solve(Loss loss) {
        return LevenbergMarquardt.withDefaults().solve(line(loss), guess).values();
    }

    private Values smooth(Loss loss) {
        FactorGraph graph = line(loss);
        Smoother smoother = Smoother.with(SmootherOptions.defaults());
        smoother.update(graph, guess);
        return smoother.values();
    }

    @Test
    void aUsersCauchyLossSolvesLikeTheBuiltInOne() {
        assertEquals(solve(Loss.cauchy(2)), solve(OWN_CAUCHY));
        assertNotEquals(solve(Loss.NONE), solve(OWN_CAUCHY));
        assertEquals(smooth(Loss.cauchy(2)), smooth(OWN_CAUCHY));
    }
}
