package org.sgal.calibration.internal.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Splits the variance of an error over intervals of several lengths into noise processes that grow differently with
 * the length, such as white noise and a random walk. This is the fit of an Allan variance curve, by the method of
 * moments of Guerrier, Skaloud, Stebler and Victoria-Feser (2013).
 */
public final class VarianceComponents {
    private static final int ITERATIONS = 200;

    private VarianceComponents() {}

    /**
     * The levels {@code θ ≥ 0} in {@code variances[i] ≈ known[i] + Σ θ[k] growth[k][i]}. They maximize the likelihood
     * of chi-square distributed variances, by the multiplicative updates of Févotte, Bertin and Durrieu (2009).
     */
    public static double[] fit(double[] variances, double[] known, double[]... growth) {
        double[] levels = new double[growth.length], model = new double[variances.length];
        Arrays.setAll(levels, k -> upperBound(variances, growth[k]));
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            System.arraycopy(known, 0, model, 0, model.length);
            for (int k = 0; k < levels.length; k++) {
                for (int i = 0; i < model.length; i++) model[i] += levels[k] * growth[k][i];
            }
            for (int k = 0; k < levels.length; k++) {
                double observed = 0, expected = 0;
                for (int i = 0; i < model.length; i++) {
                    observed += growth[k][i] * variances[i] / (model[i] * model[i]);
                    expected += growth[k][i] / model[i];
                }
                levels[k] *= observed / expected;
            }
        }
        return levels;
    }

    /** The level at which a process alone would reach one of the variances. */
    public static double upperBound(double[] variances, double[] growth) {
        return IntStream.range(0, variances.length)
                .mapToDouble(i -> variances[i] / growth[i])
                .min()
                .orElseThrow();
    }
}
