package org.sgal.calibration.internal.pairwise;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class OffsetSearchTest {
    @Test
    void theBestPeakIsTheOffsetAndHasNoRival() {
        List<Match> contenders = new OffsetSearch(
                        Pairs.of(Pairs.IMU, Pairs.CAMERA.shift(-70_000_000_000L)), 0, Double.POSITIVE_INFINITY)
                .contenders(0);
        assertEquals(1, contenders.size());
        assertEquals(Pairs.RIG.timeOffset() + 70, contenders.getFirst().peak().offset(), 0.02);
    }
}
