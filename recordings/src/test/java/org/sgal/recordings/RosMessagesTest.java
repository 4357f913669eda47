package org.sgal.recordings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.sgal.recordings.Drive.assertRefused;
import static org.sgal.recordings.Drive.assertWarns;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;

/** What drivers and middlewares do to messages. */
class RosMessagesTest {
    private static Path bag() throws Exception {
        return Writers.path("ros1/oddities.bag");
    }

    @Test
    void zeroStampsAreUnsetUnlessTimeStartsThere() throws Exception {
        assertRefused(bag(), "/unstamped", "all its header stamps are zero", "--receive-times");
        assertEquals(Drive.SAMPLES, Recording.open(bag()).read("/simulated").size());
        SensorLog gyro =
                assertInstanceOf(GyroscopeLog.class, Recording.open(bag()).read("/gyro"));
        assertEquals(Drive.SAMPLES - 1, gyro.size());
        assertWarns(gyro, "a stamp of zero and was left out (once, at sample 6)");
    }

    @Test
    void accelerationsInGAreNamedAndConvertedOnRequest() throws Exception {
        assertWarns(Recording.open(bag()).read("/in_g"), "--accelerations-in-g");
        RecordingOptions inG = RecordingOptions.defaults().withAccelerationsInG();
        Drive.assertImu(Recording.open(bag(), inG).read("/in_g"));
        Drive.assertImu(Recording.open(Writers.path("ros1/none.bag"), inG).read("/imu"));
    }

    @Test
    void fixesNeedAStatusAndNumbers() throws Exception {
        SensorLog fixes = Recording.open(bag()).read("/fix");
        assertEquals(Drive.SAMPLES - 11, fixes.size());
        assertWarns(fixes, "no GNSS fix and was left out (10 times");
        assertWarns(fixes, "not finite and was left out (once, at sample 21)");
    }

    @Test
    void aCovarianceOfUnknownTypeGivesNoSigmas() throws Exception {
        assertEquals(Optional.empty(), ((PositionLog) Recording.open(bag()).read("/fix")).sigmas(0));
    }

    @Test
    void aPathIsItsLastMessage() throws Exception {
        Trajectory path = (Trajectory) Recording.open(bag()).read("/path");
        assertEquals(6, path.size());
        assertEquals(List.of(), path.warnings());
        assertEquals(Drive.stamp(5), path.stampNanos(5));
        Drive.assertPose(Drive.pose(5), path.pose(5));
    }

    @Test
    void aChainInterpolatesButNotAcrossAGapOrPastAnEnd() throws Exception {
        Trajectory chain = (Trajectory) Recording.open(bag()).read("/tf:/base./map");
        int[] covered = IntStream.range(0, 59).filter(i -> i <= 20 || i >= 50).toArray();
        assertEquals(covered.length, chain.size());
        for (int k = 0; k < covered.length; k++) {
            assertEquals(Drive.stamp(covered[k]), chain.stampNanos(k));
            Drive.assertPose(
                    Drive.pose(2 * covered[k]).compose(Drive.pose(covered[k])).inverse(), chain.pose(k));
        }
        assertWarns(chain, "left out 30 poses");
        assertRefused(bag(), "/tf:map.rock", "no chain", "/tf:island.rock");
    }

    @Test
    void cdrMayBeBigEndianOrPaddedButOfNoOtherKind() throws Exception {
        Path file = Writers.path("ros2/oddities.mcap");
        Trajectory pose = (Trajectory) Recording.open(file).read("/big_endian");
        assertEquals(Drive.stamp(0), pose.stampNanos(0));
        Drive.assertPose(Drive.pose(0), pose.pose(0));
        assertEquals(
                Optional.of(new GeodeticPoint(48, 11, 500)),
                ((PositionLog) Recording.open(file).read("/padded")).origin());
        Drive.assertImu(Recording.open(file).read("/aligned"));
        assertRefused(file, "/xcdr2", "CDR2_LE");
        assertRefused(file, "/short", "message 1 of /short", "too short");
    }
}
