package org.sgal.calibration.internal.statistics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class VarianceComponentsTest {
    private static final double[] SECONDS = {0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2}, ONES = {1, 1, 1, 1, 1, 1, 1};

    @Test
    void separatesWhiteNoiseFromARandomWalkBesideAKnownPart() {
        double[] known = Arrays.stream(SECONDS).map(t -> t * t).toArray();
        double[] variances = Arrays.stream(SECONDS).map(t -> 2 + 5 * t + t * t).toArray();
        assertArrayEquals(new double[] {2, 5}, VarianceComponents.fit(variances, known, ONES, SECONDS), 1e-3);
    }

    @Test
    void aProcessThatWouldBeNegativeVanishes() {
        double[] falling = Arrays.stream(SECONDS).map(t -> 2 - t / 4).toArray();
        double walk = VarianceComponents.fit(falling, new double[SECONDS.length], ONES, SECONDS)[1];
        assertTrue(walk >= 0 && walk < 1e-3, "walk " + walk);
    }
}
