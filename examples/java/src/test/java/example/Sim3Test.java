package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import example.sim3.Sim3;
import example.sim3.Sim3Between;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianChecker;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Solution;

/** A single camera goes round a loop while its scale drifts, and a loop closure corrects that. */
class Sim3Test {
    private static final Symbol<Sim3> K = Symbol.of('k', Sim3.GROUP);
    private static final int KEYFRAMES = 10;
    private static final double LOG_DRIFT = 0.05;

    private final Random random = new Random(1);
    private final FactorGraph graph = new FactorGraph();
    private final Values guess = new Values().insert(K.at(0), Sim3.IDENTITY).fix(K.at(0));
    private final Sim3[] truth = new Sim3[KEYFRAMES];

    Sim3Test() {
        Sim3 step = new Sim3(SO3.ofRollPitchYaw(0.05, 0, 2 * Math.PI / KEYFRAMES), Vector3.of(1, 0, 0.1), 1);
        Noise odometry = Noise.ofSigmas(0.001, 0.001, 0.001, 0.001, 0.001, 0.001, LOG_DRIFT);
        truth[0] = Sim3.IDENTITY;
        for (int i = 1; i < KEYFRAMES; i++) {
            truth[i] = truth[i - 1].compose(step);
            double[] fault = gaussian(0.001);
            fault[Sim3.SIGMA] = LOG_DRIFT;
            Sim3 measured = Sim3.GROUP.plus(step, fault);
            graph.add(new Sim3Between(measured), odometry, K.at(i - 1), K.at(i));
            guess.insert(K.at(i), guess.get(K.at(i - 1)).compose(measured));
        }
        graph.add(new Sim3Between(truth[KEYFRAMES - 1]), Noise.ofSigma(7, 0.001), K.at(0), K.at(KEYFRAMES - 1));
    }

    @Test
    void theManifoldAndTheJacobiansAreRight() {
        for (int trial = 0; trial < 20; trial++) {
            Values anywhere = guess.copy();
            for (int i = 0; i < 2; i++) anywhere.update(K.at(i), Sim3.GROUP.plus(Sim3.IDENTITY, gaussian(0.5)));
            JacobianChecker.verify(Sim3.GROUP, anywhere.get(K.at(1)));
            JacobianChecker.verify(graph.factors().get(0), anywhere);
        }
    }

    @Test
    void theLoopClosureRemovesTheDrift() {
        assertTrue(guess.get(K.at(KEYFRAMES - 1)).scale() > 1.5);
        Values solved = solve();
        for (int i = 0; i < KEYFRAMES; i++) {
            Sim3 misfit = truth[i].between(solved.get(K.at(i)));
            assertEquals(1, misfit.scale(), 0.02);
            assertEquals(0, misfit.translation().norm(), 0.03);
        }
    }

    @Test
    void theCovarianceIsThatOfDenseAlgebra() {
        Checks.assertDenseCovariance(graph, solve());
    }

    @Test
    void theSolvedGraphIsStored(@TempDir Path folder) throws IOException {
        Checks.assertStored(graph, solve(), folder);
    }

    private Values solve() {
        Solution solution = LevenbergMarquardt.withDefaults().solve(graph, guess);
        assertTrue(solution.summary().converged(), solution.summary().brief());
        return solution.values();
    }

    private double[] gaussian(double sigma) {
        return DoubleStream.generate(() -> sigma * random.nextGaussian())
                .limit(Sim3.DIMENSION)
                .toArray();
    }
}
