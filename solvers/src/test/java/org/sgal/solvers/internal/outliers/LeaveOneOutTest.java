package org.sgal.solvers.internal.outliers;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.problem.Variables;

/** For a linear problem, a factor's innovation is the rise of the least chi2 when it is added. */
class LeaveOneOutTest {
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final int STEPS = 20;

    /** Three standard deviations of a variance from 64 samples. */
    private static final double SAMPLING_ERROR = 3 * Math.sqrt(2.0 / 64);

    @Test
    void exposesAClosureThatTheMapHasAbsorbed() {
        FactorGraph graph = new FactorGraph();
        Values values = new Values().insert(X.at(0), SGal3.IDENTITY, Components.PLANAR);
        Noise noise = Noise.ofSigmas(0.1, 0.1, 0.001);
        for (int k = 1; k <= STEPS; k++) {
            values.insert(X.at(k), SGal3.ofPlanarPose(k, 0, 0), Components.PLANAR);
            graph.add(RelativePose.planar(1, 0, 0), noise, X.at(k - 1), X.at(k));
        }
        // The closure is 3 m too long, and the loop has a variance of 21 · 0.01 m².
        graph.add(RelativePose.planar(STEPS + 3, 0, 0), noise, X.at(0), X.at(STEPS));
        double expected = 9 / 0.21;

        Problem whole = Problem.of(graph.factors(), new Variables(values));
        boolean[] trusted = new KeyOrder(whole).trustedByDefault();
        HypothesisTest test = new HypothesisTest(whole, trusted);
        InlierSet inliers = new InlierSet(
                whole, trusted, test, new MinimizerOptions(true, 200, 1e-6, null), new Workers(1), new Stopwatch());
        inliers.solve();
        Innovation predicted = inliers.samples().predict(STEPS);
        assertEquals(1, expected / predicted.chi2(), SAMPLING_ERROR);

        inliers.add(STEPS);
        inliers.solve();
        assertEquals(expected / 21, inliers.objective().factorChi2()[STEPS], 0.01);
        TestResult result =
                new LeaveOneOut(inliers, List.of()).testFactors(test).getFirst();
        assertEquals(1, expected / result.innovation().chi2(), SAMPLING_ERROR);
        assertEquals(predicted.logInflation(), result.innovation().logInflation(), 1);
    }
}
