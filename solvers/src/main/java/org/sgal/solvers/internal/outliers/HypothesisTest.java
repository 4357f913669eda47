package org.sgal.solvers.internal.outliers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.solvers.internal.problem.Problem;

/**
 * Decides from its {@link Innovation} whether a measurement is an inlier, by Bayes' rule.
 *
 * <p>An inlier's innovation follows a Student's t with the scale matrix {@code s(Ω⁻¹ + C)}. An outlier's has the same
 * shape, but the scale matrix {@code sΩ⁻¹ + M}, and is taken to be of typical size for it. {@link ErrorModel} estimates
 * s and M. A density is inversely proportional to the root of its scale matrix's determinant, which gives
 *
 * <pre>
 * ln(P(inlier) / P(outlier)) = ln prior ratio + max(0, ½ ln det(I + ΩM/s) − ½ ln det(I + ΩC)) − penalty(chi2)
 * </pre>
 *
 * The middle term is 0 where the prediction is so uncertain that an outlier would fit too. The gate is the chi2 at
 * which the sum is 0, kept between two quantiles of the inliers' distribution.
 *
 * <p>After n independent inliers, the next differs from them with the probability {@code 1 / (n + 2)}, by Laplace's
 * rule of succession. So the test is also made with the model's fallback distribution, and the better result counts.
 */
final class HypothesisTest {
    /** A log ratio that decides a question: 100 to 1, which is "decisive" on Jeffreys's scale. */
    static final double DECISIVE = Math.log(100);

    private final Problem whole;
    private final List<ErrorModel> models = new ArrayList<>();

    // By factor.
    private final ErrorModel[] modelOf;
    private final int[] clusterSize;
    private final double[] logPrior;

    /** {@code ½ ln det(I + ΩM/s)}, or NaN until it is needed. */
    private final double[] logVolumeRatio;

    HypothesisTest(Problem whole, boolean[] trusted) {
        record Type(Class<?> residual, int dimension, Object firstVariable) {}
        this.whole = whole;
        modelOf = new ErrorModel[trusted.length];
        logPrior = new double[trusted.length];
        logVolumeRatio = new double[trusted.length];
        clusterSize = new int[trusted.length];
        Arrays.fill(clusterSize, 1);
        Map<Type, List<Integer>> byType = new LinkedHashMap<>();
        for (int f = 0; f < trusted.length; f++) {
            if (!trusted[f]) {
                var factor = whole.factor(f);
                Type type = new Type(
                        factor.residual().getClass(),
                        factor.noise().dimension(),
                        factor.keys().getFirst().type());
                byType.computeIfAbsent(type, _ -> new ArrayList<>()).add(f);
            }
        }
        byType.forEach((type, factors) -> {
            models.add(new ErrorModel(factors, type.dimension()));
            factors.forEach(f -> modelOf[f] = models.getLast());
        });
    }

    TestResult apply(List<Integer> factors, int representative, Innovation innovation) {
        double logRatio = logPrior[representative] + logLikelihoodRatio(representative, innovation);
        return new TestResult(
                factors, representative, innovation, logRatio, gate(representative, innovation.logInflation()));
    }

    /** Repeats a test with the present estimates of the distributions and priors. */
    TestResult reapply(TestResult earlier) {
        return apply(earlier.factors(), earlier.representative(), earlier.innovation());
    }

    double logLikelihoodRatio(int f, Innovation innovation) {
        ErrorModel model = modelOf[f];
        return Math.max(
                logRatioOfTypicalError(f, innovation.logInflation(), true) - model.fitted.penalty(innovation.chi2()),
                logRatioOfTypicalError(f, innovation.logInflation(), false)
                        - model.fallback.penalty(innovation.chi2()));
    }

    /** The lower limit keeps every error of ordinary size. The upper one rejects near misses, which M does not model. */
    double gate(int f, double logInflation) {
        ErrorModel model = modelOf[f];
        if (model.independentCount == 0) {
            return model.conservativeGate();
        }
        double breakEven = Math.max(
                model.fitted.chi2At(logPrior[f] + logRatioOfTypicalError(f, logInflation, true)),
                model.fallback.chi2At(logPrior[f] + logRatioOfTypicalError(f, logInflation, false)));
        return Math.max(model.minGate, Math.min(breakEven, model.maxGate));
    }

    int clusterSize(int f) {
        return clusterSize[f];
    }

    ErrorModel model(int f) {
        return modelOf[f];
    }

    /** Whether the prediction is less precise than the measurement, so that the map follows the measurement. */
    boolean hasHighLeverage(TestResult result) {
        // With C = Ω⁻¹ the inflation is det(2I).
        return result.innovation().logInflation() > modelOf[result.representative()].dimension * Math.log(2);
    }

    void setClusters(List<List<LoopClosure>> clusters) {
        clusters.forEach(cluster -> cluster.forEach(closure -> clusterSize[closure.factor] = cluster.size()));
    }

    /**
     * Estimates the prior ratio as {@code (inliers + 1) / (outliers + 1)}, separately for clusters of 1, of 2 to 3, of 4
     * to 7, and so on. A cluster counts once. So a long run of closures is favoured only if the other long runs are
     * inliers.
     *
     * @param probabilities each factor's probability of being an inlier
     */
    void estimatePriors(double[] probabilities) {
        for (ErrorModel model : models) {
            double[] inliers = new double[Integer.SIZE], outliers = new double[Integer.SIZE];
            for (int f : model.factors) {
                inliers[sizeClass(f)] += probabilities[f] / clusterSize[f];
                outliers[sizeClass(f)] += (1 - probabilities[f]) / clusterSize[f];
            }
            for (int f : model.factors) {
                logPrior[f] = Math.log((inliers[sizeClass(f)] + 1) / (outliers[sizeClass(f)] + 1));
            }
        }
    }

    /** Estimates the distribution of outliers on a new map. */
    void simulateOutliers(double[] state) {
        models.forEach(model -> model.simulateOutliers(whole, state));
        Arrays.fill(logVolumeRatio, Double.NaN);
    }

    /** Estimates the scale of inliers from an innovation for each factor. Many may be those of outliers. */
    void guessScales(Innovation[] innovations) {
        for (ErrorModel model : models) {
            model.guessScale(informative(model, innovations)
                    .mapToDouble(f -> innovations[f].chi2())
                    .toArray());
        }
        Arrays.fill(logVolumeRatio, Double.NaN);
    }

    /** Fits the distribution of inliers to an innovation for each factor, which is untested for all others. */
    void fitInliers(Innovation[] innovations, IntPredicate isIndependent) {
        for (ErrorModel model : models) {
            model.fit(
                    informative(model, innovations)
                            .mapToDouble(f -> innovations[f].chi2())
                            .toArray(),
                    (int) informative(model, innovations).filter(isIndependent).count());
        }
        Arrays.fill(logVolumeRatio, Double.NaN);
    }

    /** The factors whose prediction was precise enough to have exposed an outlier. */
    private IntStream informative(ErrorModel model, Innovation[] innovations) {
        return model.factors.stream()
                .mapToInt(Integer::intValue)
                .filter(f -> Double.isFinite(innovations[f].chi2() + innovations[f].logInflation())
                        && innovations[f].logInflation() < 2 * logVolumeRatio(f));
    }

    /** The log likelihood ratio without the penalty, weighted by the probability of the chosen distribution. */
    private double logRatioOfTypicalError(int f, double logInflation, boolean fitted) {
        ErrorModel model = modelOf[f];
        double weight = (fitted ? model.independentCount + 1.0 : 1.0) / (model.independentCount + 2.0);
        double widening = fitted ? 0 : model.dimension * Math.log(model.fallback.scale() / model.fitted.scale());
        return Math.log(weight) + Math.max(0, logVolumeRatio(f) - (widening + logInflation) / 2);
    }

    private double logVolumeRatio(int f) {
        if (Double.isNaN(logVolumeRatio[f])) {
            ErrorModel model = modelOf[f];
            DMatrixRMaj ratio = CommonOps_DDRM.identity(model.dimension);
            CommonOps_DDRM.multAdd(
                    1 / model.fitted.scale(), whole.factor(f).noise().information(), model.outlierMoment, ratio);
            logVolumeRatio[f] = Innovation.logDeterminant(ratio) / 2;
        }
        return logVolumeRatio[f];
    }

    private int sizeClass(int f) {
        return Integer.numberOfLeadingZeros(clusterSize[f]);
    }
}
