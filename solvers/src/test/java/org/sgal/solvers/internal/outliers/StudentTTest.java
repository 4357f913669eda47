package org.sgal.solvers.internal.outliers;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudentTTest {
    /** The references are SciPy's {@code dimension * f.isf(1e-4, dimension, freedom)}. */
    @ParameterizedTest
    @CsvSource({"2, 4, 396.000", "3, 4, 543.054", "3, 64, 24.785", "6, 8, 146.139", "10, 32, 54.998"})
    void theUpperQuantileAgreesWithSciPy(int dimension, int freedom, double expected) {
        assertEquals(2 * expected, new StudentT(dimension, 2, freedom).upperQuantile(1e-4), 1e-3 * expected);
    }

    @Test
    void findsTheScaleAndTheTailsOfASample() {
        Random random = new Random(1);
        double[] errors = new double[4000];
        Arrays.setAll(errors, _ -> 0.25 * chi2(3, random) / (chi2(8, random) / 8));
        StudentT fit = StudentT.fit(3, errors);
        assertEquals(8, fit.freedom());
        assertEquals(0.25, fit.scale(), 0.02);
    }

    private static double chi2(int freedom, Random random) {
        double sum = 0;
        for (int k = 0; k < freedom; k++) {
            sum += Math.pow(random.nextGaussian(), 2);
        }
        return sum;
    }
}
