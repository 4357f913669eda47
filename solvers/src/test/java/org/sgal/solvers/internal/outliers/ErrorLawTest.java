package org.sgal.solvers.internal.outliers;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorLawTest {
    /** The references are SciPy's {@code dimension * f.isf(1e-4, dimension, freedom)}. */
    @ParameterizedTest
    @CsvSource({"2, 4, 396.000", "3, 4, 543.054", "3, 64, 24.785", "6, 8, 146.139", "10, 32, 54.998"})
    void theReachIsAQuantileOfFishersLaw(int dimension, int freedom, double expected) {
        assertEquals(2 * expected, new ErrorLaw(2, freedom).reach(dimension), 1e-3 * expected);
    }

    @Test
    void findsTheScaleAndTheTailsOfASample() {
        Random random = new Random(1);
        List<Innovation> errors = new ArrayList<>();
        for (int k = 0; k < 4000; k++) {
            errors.add(new Innovation(0.25 * chi2(3, random) / (chi2(8, random) / 8), 0));
        }
        ErrorLaw law = ErrorLaw.fit(errors, 3);
        assertEquals(8, law.freedom());
        assertEquals(0.25, law.scale(), 0.02);
    }

    private static double chi2(int freedom, Random random) {
        double sum = 0;
        for (int k = 0; k < freedom; k++) {
            sum += Math.pow(random.nextGaussian(), 2);
        }
        return sum;
    }
}
