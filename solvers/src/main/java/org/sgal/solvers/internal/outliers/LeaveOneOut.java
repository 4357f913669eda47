package org.sgal.solvers.internal.outliers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.internal.dense.Tolerances;

/**
 * Compares each untrusted inlier, and each cluster of them, with what all other inliers predict.
 *
 * <p>An outlier can deform the map until its own residual is small, and a run of them even more so. The studentized
 * residual of regression diagnostics exposes that without a second solve: a whitened residual r with the covariance P
 * has the leave-one-out innovation {@code P⁻¹r} with the covariance {@code P⁻¹}, so its chi2 is {@code rᵀP⁻¹r}.
 */
final class LeaveOneOut {
    private final PosteriorSamples samples;

    /** By factor; untested for those that are trusted or are not inliers. */
    private final Innovation[] innovations;

    /** By factor: whether another closure represents its cluster. */
    private final boolean[] dependent;

    private final List<Integer> factors;
    private final List<Cluster> clusters = new ArrayList<>();

    private record Cluster(List<Integer> factors, int representative, Innovation innovation) {}

    LeaveOneOut(InlierSet inliers, List<List<LoopClosure>> allClusters) {
        samples = inliers.samples();
        innovations = new Innovation[inliers.whole().factorCount()];
        dependent = new boolean[innovations.length];
        Arrays.fill(innovations, Innovation.UNTESTED);
        factors = IntStream.range(0, innovations.length)
                .filter(inliers::containsUntrusted)
                .boxed()
                .toList();
        factors.forEach(f -> innovations[f] = ofFactor(f));
        for (List<LoopClosure> cluster : allClusters) {
            List<LoopClosure> present = cluster.stream()
                    .filter(closure -> inliers.contains(closure.factor))
                    .toList();
            if (!present.isEmpty()) {
                LoopClosure middle = present.get(present.size() / 2);
                present.forEach(closure -> dependent[closure.factor] = closure.factor != middle.factor);
                Innovation innovation = present.size() == 1 ? innovations[middle.factor] : ofCluster(present, middle);
                clusters.add(new Cluster(LoopClosure.factors(present), middle.factor, innovation));
            }
        }
    }

    List<TestResult> testFactors(HypothesisTest test) {
        return factors.stream()
                .map(f -> test.apply(List.of(f), f, innovations[f]))
                .toList();
    }

    List<TestResult> testClusters(HypothesisTest test) {
        return clusters.stream()
                .map(cluster -> test.apply(cluster.factors, cluster.representative, cluster.innovation))
                .toList();
    }

    /** Fits the test's distribution of inliers to these innovations. */
    void fitInlierDistribution(HypothesisTest test) {
        test.fitInliers(innovations, f -> !dependent[f]);
    }

    private Innovation ofFactor(int f) {
        DMatrixRMaj residuals = samples.residuals(f), covariance = PosteriorSamples.covariance(residuals);
        // P is singular in the directions that no other factor measures.
        Innovation.addToDiagonal(covariance, Tolerances.ROUNDING);
        Innovation studentized = Innovation.of(covariance, PosteriorSamples.observed(residuals));
        return new Innovation(studentized.chi2(), -studentized.logInflation());
    }

    /** A slight bias of the odometry adds up over many laps, so a cluster fails only if a single lap fails too. */
    private Innovation ofCluster(List<LoopClosure> cluster, LoopClosure middle) {
        Innovation allLaps = commonOffset(cluster, middle);
        List<LoopClosure> lap = cluster.stream().filter(middle::overlaps).toList();
        double lapChi2 = lap.size() < cluster.size() ? commonOffset(lap, middle).chi2() : allLaps.chi2();
        return lapChi2 < allLaps.chi2() ? new Innovation(lapChi2, allLaps.logInflation()) : allLaps;
    }

    /**
     * Closures that all mistake one place for another share an offset b, which changes their whitened errors by {@code A
     * b}. With {@code g = Aᵀr} and its covariance G, the least-squares estimate is {@code b = G⁻¹g}, with the covariance
     * {@code G⁻¹}. It is tested as an error of the representative, with that closure's noise added, because neighbouring
     * closures are not independent measurements.
     */
    private Innovation commonOffset(List<LoopClosure> cluster, LoopClosure representative) {
        DMatrixRMaj root = samples.root(representative.factor);
        DMatrixRMaj g = new DMatrixRMaj(root.numRows, PosteriorSamples.COLUMNS);
        double information = 0;
        for (LoopClosure closure : cluster) {
            DMatrixRMaj a = CommonOps_DDRM.mult(
                    samples.root(closure.factor), closure.offsetJacobian(representative, samples.state()), null);
            CommonOps_DDRM.multAddTransA(a, samples.residuals(closure.factor), g);
            information += Arrays.stream(a.data).map(entry -> entry * entry).sum();
        }
        DMatrixRMaj covariance = PosteriorSamples.covariance(g);
        Innovation.addToDiagonal(covariance, Tolerances.ROUNDING * information);
        if (!CommonOps_DDRM.invert(covariance)) {
            return Innovation.UNTESTED;
        }
        DMatrixRMaj whitened = CommonOps_DDRM.mult(root, covariance, null);
        return Innovation.ofPrediction(
                CommonOps_DDRM.multTransB(whitened, root, null),
                CommonOps_DDRM.mult(whitened, PosteriorSamples.observed(g), null));
    }
}
