package org.sgal.benchmarks.studies;

import java.util.Locale;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.simulation.GraphSimulator;
import org.sgal.simulation.SimulatedGraph;
import org.sgal.solvers.Initialization;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Marginals;
import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.Summary;

/** Compares solutions and covariances of simulated spheres with their truth. */
public final class AccuracyStudy {
    private static final int GRAPHS = 200;
    private static final int SMALL_SPHERE = 100;
    private static final double ROTATION_NOISE = 0.2;

    private AccuracyStudy() {}

    /** Takes the sizes of the noisy spheres; each gets a seed of its own. */
    public static void main(String[] sizes) {
        System.out.printf(Locale.ROOT, "Mean normalized error squared over %d graphs: %.2f%n", GRAPHS, meanError());
        for (int k = 0; k < sizes.length; k++) {
            SimulatedGraph sphere = GraphSimulator.ofSeed(k + 1L)
                    .withRotationNoise(ROTATION_NOISE)
                    .sphere(Integer.parseInt(sizes[k]));
            Summary best = LevenbergMarquardt.with(SolverOptions.defaults().withInitialization(Initialization.GIVEN))
                    .solve(sphere.graph(), sphere.truth())
                    .summary();
            Summary found = LevenbergMarquardt.withDefaults()
                    .solve(sphere.graph(), sphere.guess())
                    .summary();
            System.out.printf(
                    Locale.ROOT,
                    "%s frames: %+.1e of the solve from the truth%n  from the truth, %s%n  by default, %s%n",
                    sizes[k],
                    found.finalChi2() / best.finalChi2() - 1,
                    best.brief(),
                    found.brief());
        }
    }

    private static double meanError() {
        double sum = 0;
        for (int seed = 0; seed < GRAPHS; seed++) {
            SimulatedGraph sphere = GraphSimulator.ofSeed(seed).sphere(SMALL_SPHERE);
            Values solved = LevenbergMarquardt.withDefaults()
                    .solve(sphere.graph(), sphere.guess())
                    .values();
            Marginals marginals = Marginals.of(sphere.graph(), solved);
            for (Key<?> key : solved.keys().subList(1, SMALL_SPHERE)) {
                SGal3 truth = (SGal3) sphere.truth().get(key);
                sum += Noise.ofCovariance(marginals.covariance(key))
                        .chi2(truth.minus((SGal3) solved.get(key)).toArray());
            }
        }
        return sum / (GRAPHS * (SMALL_SPHERE - 1));
    }
}
