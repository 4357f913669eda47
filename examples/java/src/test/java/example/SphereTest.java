package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import example.sphere.Direction;
import example.sphere.Sighting;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianChecker;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Solution;

/** A rover with drifting odometry sights the sun, whose direction is unknown, from each of its poses. */
class SphereTest {
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final Key<Direction> SUN = Symbol.of('s', Direction.SPHERE).at(0);
    private static final Direction TRUE_SUN = Direction.of(Vector3.of(1, 2, 4));
    private static final double SIGHTING_SIGMA = 0.002, ODOMETRY_SIGMA = 0.02;

    private final Random random = new Random(1);
    private final FactorGraph graph = new FactorGraph();

    /** The guess is 127° off. */
    private final Values guess = new Values().insert(SUN, Direction.of(Vector3.of(1, 0, -1.5)));

    SphereTest() {
        SGal3 step = SGal3.ofPose(SO3.ofRollPitchYaw(0.1, -0.2, 0.7), Vector3.of(1, 0, 0));
        SGal3 pose = SGal3.IDENTITY;
        for (int i = 0; i < 8; i++, pose = pose.compose(step)) {
            guess.insert(X.at(i), SGal3.IDENTITY, Components.POSE);
            Vector3 seen = pose.rotation().inverse().act(TRUE_SUN.unit()).plus(noise(SIGHTING_SIGMA));
            graph.add(new Sighting(Direction.of(seen)), Noise.ofSigma(3, SIGHTING_SIGMA), X.at(i), SUN);
            if (i == 0) continue;
            SGal3 measured = step.compose(SGal3.ofPose(SO3.exp(noise(ODOMETRY_SIGMA)), noise(ODOMETRY_SIGMA)));
            graph.add(RelativePose.of(measured), Noise.ofSigma(6, ODOMETRY_SIGMA), X.at(i - 1), X.at(i));
        }
        guess.fix(X.at(0));
    }

    @Test
    void theManifoldAndTheJacobiansAreRight() {
        JacobianChecker.verify(Direction.SPHERE, Direction.of(Vector3.of(0, 0, 1)));
        for (int trial = 0; trial < 20; trial++) {
            Values anywhere = guess.copy()
                    .update(SUN, Direction.of(noise(1)))
                    .update(X.at(0), SGal3.ofPose(SO3.exp(noise(1)), noise(1)));
            JacobianChecker.verify(Direction.SPHERE, anywhere.get(SUN));
            JacobianChecker.verify(graph.factors().get(0), anywhere);
        }
    }

    @Test
    void theSunIsFound() {
        assertEquals(0, solve().get(SUN).unit().minus(TRUE_SUN.unit()).norm(), 4 * SIGHTING_SIGMA);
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

    private Vector3 noise(double sigma) {
        return Vector3.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .times(sigma);
    }
}
