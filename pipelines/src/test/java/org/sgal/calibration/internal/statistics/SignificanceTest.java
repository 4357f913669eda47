package org.sgal.calibration.internal.statistics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignificanceTest {
    private static final int TRIALS = 20_000, SAMPLES = 8;

    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void aFamilyOfTestsOnNoiseHasTheStatedFalseAlarmRate(int hypotheses) {
        Random random = new Random(1);
        long alarms = IntStream.range(0, TRIALS)
                .filter(_ -> IntStream.range(0, hypotheses)
                        .anyMatch(_ -> mean(random, 0).exceeds(0, hypotheses)))
                .count();
        assertEquals(Significance.FALSE_ALARM_RATE, (double) alarms / TRIALS, 0.003);
    }

    @Test
    void anEffectBelowTheMinimumIsNotFoundHoweverClearItIs() {
        Significance clear = mean(new Random(2), 100);
        assertTrue(clear.exceeds(90, 1));
        assertFalse(clear.exceeds(110, 1));
    }

    @Test
    void aRatioOfErrorsNeedsEnoughSamples() {
        assertFalse(Significance.isLarger(3, 1, 5, 1));
        assertTrue(Significance.isLarger(3, 1, 500, 1));
        assertFalse(Significance.isLarger(1, 3, 500, 1));
    }

    private static Significance mean(Random random, double effect) {
        double[] samples = DoubleStream.generate(() -> effect + random.nextGaussian())
                .limit(SAMPLES)
                .toArray();
        double mean = Arrays.stream(samples).sum() / SAMPLES,
                squares =
                        Arrays.stream(samples).map(x -> (x - mean) * (x - mean)).sum();
        return new Significance(mean, Math.sqrt(squares / (SAMPLES - 1) / SAMPLES), SAMPLES - 1);
    }
}
