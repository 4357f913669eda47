package org.sgal.solvers;

import java.util.List;
import java.util.Random;
import org.sgal.factors.Between;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.testing.Samples;

/** A test graph in any subgroup: laps of odometry, with a closure from each frame to the one a lap before. */
final class Spiral {
    static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    static final List<Components> SUBGROUPS = List.of(Components.PLANAR, Components.POSE, Components.ALL);

    final FactorGraph graph = new FactorGraph();
    final Values truth = new Values();

    /** The chained odometry. */
    final Values guess = new Values();

    final Random random;
    private final Components subgroup;
    private final double sigma;

    Spiral(Components subgroup, int frames, int lap, double sigma, long seed) {
        this.subgroup = subgroup;
        this.sigma = sigma;
        random = new Random(seed);
        double[] rates = {1, 0, 0.03, 0, 0.05, 0, 0.02, 0, 2 * Math.PI / lap, 0.1};
        for (int k = 0; k < rates.length; k++) {
            rates[k] = subgroup.contains(k) ? rates[k] : 0;
        }
        SGal3 frame = SGal3.IDENTITY, chained = SGal3.IDENTITY;
        for (int k = 0; k < frames; k++) {
            truth.insert(X.at(k), frame, subgroup);
            if (k > 0) {
                chained = chained.compose(measure(k - 1, k));
            }
            if (k >= lap) {
                measure(k - lap, k);
            }
            guess.insert(X.at(k), chained, subgroup);
            frame = frame.plus(SGal3Tangent.of(rates));
        }
    }

    /** Adds a factor with the noise of all the others. */
    void add(int i, int j, SGal3 measurement) {
        Residual residual =
                subgroup.equals(Components.ALL) ? Between.of(measurement) : new RelativePose(measurement, subgroup);
        graph.add(new Factor(residual, Noise.ofSigma(subgroup.count(), sigma), Loss.NONE, List.of(X.at(i), X.at(j))));
    }

    SGal3 randomFrame() {
        return SGal3.exp(Samples.tangent(random, 1, subgroup));
    }

    /** Values that say nothing. */
    Values identities() {
        Values values = truth.copy();
        for (int k = 0; k < values.size(); k++) {
            values.update(X.at(k), SGal3.IDENTITY);
        }
        return values;
    }

    private SGal3 measure(int i, int j) {
        SGal3 seen = truth.get(X.at(i)).between(truth.get(X.at(j))).plus(Samples.tangent(random, sigma, subgroup));
        add(i, j, seen);
        return seen;
    }
}
