package org.sgal.calibration.internal.statistics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplicatesTest {
    private static final int BLOCKS = 16, TRIALS = 3000;

    @Test
    void theJackknifeVarianceOfAMeanIsTheTextbookOne() {
        // The sample variance of 1 to 5 is 2.5.
        assertEquals(2.5 / 5, mean(new double[] {1, 2, 3, 4, 5}).independentVariance(x -> x), 1e-12);
    }

    /** Without the factor for serial correlation, the second case is covered about 77 times in 100. */
    @ParameterizedTest
    @CsvSource({"0, 0.94", "0.5, 0.86"})
    void intervalsCoverTheMeanOfCorrelatedBlocks(double correlation, double coverage) {
        Random random = new Random(1);
        int covered = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            double[] blocks = new double[BLOCKS];
            for (int b = 0; b < BLOCKS; b++)
                blocks[b] = random.nextGaussian() + (b == 0 ? 0 : correlation * blocks[b - 1]);
            Replicates<Double> mean = mean(blocks);
            if (Math.abs(mean.whole()) < 1.96 * mean.sigma(x -> x)) covered++;
        }
        assertTrue(covered > coverage * TRIALS && covered < 0.98 * TRIALS, covered + " of " + TRIALS);
    }

    private static Replicates<Double> mean(double[] blocks) {
        double sum = Arrays.stream(blocks).sum();
        return new Replicates<>(
                sum / blocks.length,
                Arrays.stream(blocks)
                        .mapToObj(block -> (sum - block) / (blocks.length - 1))
                        .toList());
    }
}
