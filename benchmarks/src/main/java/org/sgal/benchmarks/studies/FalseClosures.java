package org.sgal.benchmarks.studies;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.sgal.factors.Between;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.graph.Residual;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;

/** Adds loop closures between random poses to a pose graph, with random measurements and the noise of a correct one. */
final class FalseClosures {
    private final FactorGraph clean;
    private final Values solution;
    private final List<Factor> closures = new ArrayList<>();

    /** The solution serves to make the closures of a run agree with each other. */
    FalseClosures(FactorGraph clean, Values solution) {
        this.clean = clean;
        this.solution = solution;
        for (Factor factor : clean.factors()) {
            if (Math.abs(factor.keys().get(0).id() - factor.keys().get(1).id()) != 1) {
                closures.add(factor);
            }
        }
    }

    int trueClosures() {
        return closures.size();
    }

    /**
     * The clean factors, then runs of false ones until they are this fraction of all closures.
     *
     * @param scatter how far a run's closures disagree, as a multiple of their stated noise
     */
    FactorGraph withFalseClosures(double fraction, int run, double scatter, long seed) {
        Random random = new Random(seed);
        FactorGraph corrupted = new FactorGraph();
        clean.factors().forEach(corrupted::add);
        long wanted = Math.round(closures.size() * fraction / (1 - fraction));
        while (corrupted.size() - clean.size() < wanted) {
            int i = random.nextInt(solution.size() - run), j = random.nextInt(solution.size() - run);
            if (Math.abs(i - j) > run) {
                addRun(corrupted, i, j, run, scatter, random);
            }
        }
        return corrupted;
    }

    private void addRun(FactorGraph graph, int i, int j, int run, double scatter, Random random) {
        Factor model = closures.get(random.nextInt(closures.size()));
        Components measured = ((RelativeMeasurement) model.residual()).measured();
        double[] xi = new double[SGal3.DIMENSION];
        for (int k : measured.indices()) {
            xi[k] = random.nextGaussian();
        }
        SGal3 mistaken = frame(i).compose(SGal3.exp(SGal3Tangent.of(xi)));
        for (int k = 0; k < run; k++) {
            SGal3 seen = frame(i + k).between(mistaken.compose(frame(j).between(frame(j + k))));
            seen = scatter > 0 ? seen.plus(noise(model, scatter, random)) : seen;
            Residual residual = measured.equals(Components.ALL) ? Between.of(seen) : new RelativePose(seen, measured);
            List<Key<?>> keys =
                    List.of(solution.keys().get(i + k), solution.keys().get(j + k));
            graph.add(new Factor(residual, model.noise(), model.loss(), keys));
        }
    }

    private static SGal3Tangent noise(Factor model, double scatter, Random random) {
        int[] measured = ((RelativeMeasurement) model.residual()).measured().indices();
        DMatrixRMaj root = model.noise().information();
        var cholesky = DecompositionFactory_DDRM.chol(measured.length, false);
        if (!cholesky.decompose(root)) {
            throw new IllegalArgumentException("runs can scatter only where the closures' noise is definite");
        }
        double[] white = new double[measured.length];
        Arrays.setAll(white, any -> scatter * random.nextGaussian());
        TriangularSolver_DDRM.solveU(cholesky.getT(null).data, white, white.length);
        double[] xi = new double[SGal3.DIMENSION];
        for (int k = 0; k < measured.length; k++) {
            xi[measured[k]] = white[k];
        }
        return SGal3Tangent.of(xi);
    }

    private SGal3 frame(int index) {
        return (SGal3) solution.get(solution.keys().get(index));
    }
}
