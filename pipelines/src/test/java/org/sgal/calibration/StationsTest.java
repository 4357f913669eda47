package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.calibration.Calibration.Status;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** A robot arm's poses, one for each station. */
class StationsTest {
    private static final SGal3 EYE = SGal3.ofPose(SO3.exp(Vector3.of(0.4, -1, 2)), Vector3.of(0.05, -0.02, 0.1));
    private static final int COUNT = 15;

    private final Random random = new Random(4);
    private final List<SGal3> hand =
            Stream.generate(() -> pose(0.6, 0.4)).limit(COUNT).toList();

    @ParameterizedTest
    @CsvSource({"1,0", "0.1,0", "0.001,0", "5,0.4"})
    void stampsOnlySayWhichPosesBelongTogether(double spacing, double lag) {
        Calibration result = Logs.CALIBRATOR
                .withOffset(0)
                .calibrate(log(SGal3.IDENTITY, spacing, 0, -1), log(EYE, spacing, lag, -1));
        Logs.assertFinds(0, EYE, result);
        assertFalse(result.hasScale());
    }

    @Test
    void aStationWithNoPartnerIsLeftOutAndCounted() {
        Calibration result = Logs.CALIBRATOR.withOffset(0).calibrate(log(SGal3.IDENTITY, 1, 0, 6), log(EYE, 1, 0, -1));
        Logs.assertFinds(0, EYE, result);
        assertEquals(1, Logs.number(CalibrationCode.UNPAIRED_STATIONS, "count", result));
    }

    @Test
    void countedStationsShowNoOffset() {
        Calibration result = Logs.CALIBRATOR.calibrate(log(SGal3.IDENTITY, 1, 0, -1), log(EYE, 1, 0, -1));
        assertEquals(Status.NO_MOTION, result.status());
        assertEquals(List.of(Cause.STILL_POSES), result.causes());
    }

    private Trajectory log(SGal3 mounting, double spacing, double lag, int missing) {
        int[] kept = IntStream.range(0, COUNT).filter(k -> k != missing).toArray();
        return Trajectory.of(
                Arrays.stream(kept)
                        .mapToLong(k -> Math.round(1e9 * (k * spacing + lag)))
                        .toArray(),
                Arrays.stream(kept)
                        .mapToObj(k -> hand.get(k).compose(mounting).compose(pose(5e-4, 5e-4)))
                        .toList());
    }

    private SGal3 pose(double radians, double metres) {
        return SGal3.ofPose(SO3.exp(normal().times(radians)), normal().times(metres));
    }

    private Vector3 normal() {
        return Vector3.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    }
}
