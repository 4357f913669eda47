package org.sgal.calibration.internal.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A block jackknife (Künsch, 1989): an estimate, and its replicates with one block of time left out. Unlike the inverse
 * Hessian, it needs neither the right noise levels nor independent errors.
 *
 * @param leftOut in order of time
 */
public record Replicates<T>(T whole, List<T> leftOut) {
    /** Half the width of a 95 % interval, in sigmas. */
    public static final double SIGMAS_95 = NormalDistribution.of(0, 1).inverseCumulativeProbability(0.975);

    private static final int MIN_BLOCKS = 5, MAX_BLOCKS = 16;
    /** The shortest part of a log that says anything by itself. */
    public static final double MIN_BLOCK_SECONDS = 2;

    /** The number of blocks for so many samples over so many seconds. */
    public static int blockCount(int samples, double seconds) {
        return (int)
                Math.max(1, Math.min(samples / 2.0, Math.clamp(seconds / MIN_BLOCK_SECONDS, MIN_BLOCKS, MAX_BLOCKS)));
    }

    public <U> Replicates<U> map(Function<T, U> change) {
        return new Replicates<>(
                change.apply(whole), leftOut.stream().map(change).toList());
    }

    /** One coordinate of the estimate, for a test. */
    public Significance test(ToDoubleFunction<T> coordinate) {
        double variance = jackknife(estimate -> new double[] {coordinate.applyAsDouble(estimate)})
                .get(0);
        return new Significance(coordinate.applyAsDouble(whole), Math.sqrt(variance), leftOut.size() - 1);
    }

    /** The jackknife variance of a coordinate if the blocks are independent. */
    public double independentVariance(ToDoubleFunction<T> coordinate) {
        double mean = leftOut.stream().mapToDouble(coordinate).average().orElse(0);
        return leftOut.stream()
                        .mapToDouble(coordinate)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                * (leftOut.size() - 1)
                / leftOut.size();
    }

    /** The covariance of some coordinates, widened by Student's t so that ±1.96 σ is a 95 % interval. */
    public DMatrixRMaj covariance(Function<T, double[]> coordinates) {
        double student =
                TDistribution.of(Math.max(1, leftOut.size() - 1)).inverseCumulativeProbability(0.975) / SIGMAS_95;
        DMatrixRMaj covariance = jackknife(coordinates);
        CommonOps_DDRM.scale(student * student, covariance);
        return covariance;
    }

    public double sigma(ToDoubleFunction<T> coordinate) {
        return Math.sqrt(covariance(estimate -> new double[] {coordinate.applyAsDouble(estimate)})
                .get(0));
    }

    private DMatrixRMaj jackknife(Function<T, double[]> coordinates) {
        DMatrixRMaj deviations =
                new DMatrixRMaj(leftOut.stream().map(coordinates).toArray(double[][]::new));
        int count = leftOut.size();
        DMatrixRMaj sums = CommonOps_DDRM.sumCols(deviations, null);
        for (int k = 0; k < deviations.getNumElements(); k++) {
            deviations.minus(k, sums.get(k % deviations.numCols) / count);
        }
        double[] factors = new double[deviations.numCols];
        Arrays.setAll(factors, k -> Math.sqrt(serialCorrelationFactor(deviations, k) * (count - 1) / count));
        CommonOps_DDRM.multCols(deviations, factors);
        return CommonOps_DDRM.multTransA(deviations, deviations, null);
    }

    /** Errors that outlast a block correlate its neighbours. In an AR(1) process that raises a mean's variance by this factor. */
    private static double serialCorrelationFactor(DMatrixRMaj deviations, int column) {
        double squares = 0, products = 0;
        for (int block = 0; block < deviations.numRows; block++) {
            double deviation = deviations.get(block, column);
            squares += deviation * deviation;
            products += block > 0 ? deviation * deviations.get(block - 1, column) : 0;
        }
        // The mean is never worse than a single block.
        return products > 0 ? Math.min((squares + products) / (squares - products), deviations.numRows) : 1;
    }
}
