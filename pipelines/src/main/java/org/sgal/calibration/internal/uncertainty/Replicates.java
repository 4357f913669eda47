package org.sgal.calibration.internal.uncertainty;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * An estimate of the constants, and the same with each block of time left out.
 *
 * @param leftOut in order of time
 */
public record Replicates<T>(T whole, List<T> leftOut) {
    private static final double MOST_CORRELATION = 0.7;

    /** The covariance of some coordinates of the estimate, widened so that ±1.96 σ is a 95 % interval. */
    public DMatrixRMaj covariance(Function<T, double[]> coordinates) {
        DMatrixRMaj deviations =
                new DMatrixRMaj(leftOut.stream().map(coordinates).toArray(double[][]::new));
        int count = leftOut.size();
        DMatrixRMaj sums = CommonOps_DDRM.sumCols(deviations, null);
        for (int k = 0; k < deviations.getNumElements(); k++) {
            deviations.minus(k, sums.get(k % deviations.numCols) / count);
        }
        double student = TDistribution.of(Math.max(1, count - 1)).inverseCumulativeProbability(0.975)
                / NormalDistribution.of(0, 1).inverseCumulativeProbability(0.975);
        double[] widening = new double[deviations.numCols];
        Arrays.setAll(widening, k -> student * Math.sqrt(persistence(deviations, k) * (count - 1) / count));
        CommonOps_DDRM.multCols(deviations, widening);
        return CommonOps_DDRM.multTransA(deviations, deviations, null);
    }

    public <U> Replicates<U> map(Function<T, U> change) {
        return new Replicates<>(
                change.apply(whole), leftOut.stream().map(change).toList());
    }

    public double sigma(ToDoubleFunction<T> coordinate) {
        return Math.sqrt(covariance(values -> new double[] {coordinate.applyAsDouble(values)})
                .get(0));
    }

    /** Errors that outlast a block make neighbours alike, which raises a mean's variance as in an AR(1) process. */
    private static double persistence(DMatrixRMaj deviations, int column) {
        double squares = 0, products = 0;
        for (int block = 0; block < deviations.numRows; block++) {
            double deviation = deviations.get(block, column);
            squares += deviation * deviation;
            products += block > 0 ? deviation * deviations.get(block - 1, column) : 0;
        }
        double correlation = products > 0 ? Math.min(products / squares, MOST_CORRELATION) : 0;
        return (1 + correlation) / (1 - correlation);
    }
}
