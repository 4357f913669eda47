package org.sgal.calibration.internal.pairwise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.apache.commons.math3.util.FastMath;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.Speeds;

/**
 * Pearson's correlation of two speeds at every offset, each time over the values that both have.
 *
 * @param start the first offset, in {@code t_body = t_sensor + offset}
 * @param step the spacing of the offsets
 * @param values NaN where the logs share too little, or where a speed is constant
 * @param overlaps the seconds that the logs share
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and nothing changes the arrays.
public record Correlation(double start, double step, double[] values, double[] overlaps) {
    private static final double MIN_PEAK = 0.2;
    /** Above this, differences in correlation are noise and the overlap should decide. */
    private static final double FULL_PEAK = 0.995;

    /** A local maximum. */
    public record Peak(double offset, double correlation, double overlap) {
        /** How far from chance it is: Fisher's z over its standard error, up to a constant. */
        double significance() {
            double r = Math.min(correlation, FULL_PEAK);
            return FastMath.atanh(r) * Math.sqrt(overlap);
        }
    }

    public static Correlation of(Speeds body, Speeds sensor, double minOverlap) {
        int m = sensor.values().length, lags = body.values().length + m - 1;
        int size = Integer.highestOneBit(lags) * 2;
        double[][][] a = spectra(body, size), b = spectra(sensor, size);
        double[] count = correlate(a[0], b[0]), products = correlate(a[1], b[1]);
        double[] sumA = correlate(a[1], b[0]), squaresA = correlate(a[2], b[0]);
        double[] sumB = correlate(a[0], b[1]), squaresB = correlate(a[0], b[2]);
        double[] values = new double[lags], overlaps = new double[lags];
        for (int lag = 0; lag < lags; lag++) {
            int k = Math.floorMod(lag - (m - 1), size);
            double n = Math.rint(count[k]);
            double varianceA = squaresA[k] - sumA[k] * sumA[k] / n, varianceB = squaresB[k] - sumB[k] * sumB[k] / n;
            overlaps[lag] = n * body.step();
            values[lag] = overlaps[lag] >= minOverlap && Math.min(varianceA, varianceB) > 1e-9 * n
                    ? (products[k] - sumA[k] * sumB[k] / n) / Math.sqrt(varianceA * varianceB)
                    : Double.NaN;
        }
        return new Correlation(body.start() - sensor.start() - (m - 1) * body.step(), body.step(), values, overlaps);
    }

    /** The most significant peaks between two offsets that are at least so far apart. */
    public List<Peak> peaks(double least, double most, double apart, int count) {
        List<Peak> all = new ArrayList<>();
        for (int k = 1; k + 1 < values.length; k++) {
            double before = values[k - 1], here = values[k], after = values[k + 1];
            if (here > MIN_PEAK && here > before && here >= after) {
                double offset = start + step * (k + (before - after) / (2 * (before - 2 * here + after)));
                if (offset >= least - step && offset <= most + step) {
                    all.add(new Peak(offset, here, overlaps[k]));
                }
            }
        }
        all.sort(Comparator.comparingDouble(Peak::significance).reversed());
        List<Peak> chosen = new ArrayList<>();
        for (Peak peak : all) {
            if (chosen.size() < count && chosen.stream().allMatch(p -> Math.abs(p.offset - peak.offset) >= apart)) {
                chosen.add(peak);
            }
        }
        return chosen;
    }

    /** The transforms of the speed's powers 0, 1 and 2, each zero in the gaps. */
    private static double[][][] spectra(Speeds speeds, int size) {
        double[] known = speeds.known();
        // A glitch of the tracking would otherwise outweigh all real motion.
        double ceiling = 1.5 * Robust.quantile(known, 0.98) + 1e-9;
        double mean = Arrays.stream(known).map(v -> Math.min(v, ceiling)).sum() / known.length;
        double[][][] spectra = new double[3][2][size];
        for (int k = 0; k < speeds.values().length; k++) {
            double value = (Math.min(speeds.values()[k], ceiling) - mean) / ceiling;
            if (!Double.isNaN(value)) {
                spectra[0][0][k] = 1;
                spectra[1][0][k] = value;
                spectra[2][0][k] = value * value;
            }
        }
        for (double[][] spectrum : spectra) {
            FastFourierTransformer.transformInPlace(spectrum, DftNormalization.STANDARD, TransformType.FORWARD);
        }
        return spectra;
    }

    private static double[] correlate(double[][] a, double[][] b) {
        double[][] product = new double[2][a[0].length];
        Arrays.setAll(product[0], k -> a[0][k] * b[0][k] + a[1][k] * b[1][k]);
        Arrays.setAll(product[1], k -> a[1][k] * b[0][k] - a[0][k] * b[1][k]);
        FastFourierTransformer.transformInPlace(product, DftNormalization.STANDARD, TransformType.INVERSE);
        return product[0];
    }
}
