package org.sgal.recordings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.sgal.recordings.Drive.assertFinds;
import static org.sgal.recordings.Drive.assertRefused;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sgal.io.FixQuality;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.LogCode;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.Vector3;

/** What drivers and middlewares do to messages. */
class RosMessagesTest {
    private static Path bag() throws Exception {
        return Writers.path("ros1/oddities.bag");
    }

    @Test
    void zeroStampsAreUnsetUnlessTimeStartsThere() throws Exception {
        Drive.assertAdvises(
                assertRefused(bag(), "/unstamped", "all its header stamps are zero"),
                "RecordingOptions.withReceiveTimes");
        assertEquals(Drive.SAMPLES, Recording.open(bag()).read("/simulated").size());
        SensorLog gyro =
                assertInstanceOf(GyroscopeLog.class, Recording.open(bag()).read("/gyro"));
        assertEquals(Drive.SAMPLES - 1, gyro.size());
        assertEquals(List.of(1L), Drive.counts(gyro, LogCode.INVALID_SAMPLES));
    }

    @Test
    void accelerationsInGAreNamedAndConvertedOnRequest() throws Exception {
        Drive.assertAdvises(
                assertFinds(Recording.open(bag()).read("/in_g"), LogCode.IMPLAUSIBLE_ACCELERATION),
                "RecordingOptions.withAccelerationsInG");
        RecordingOptions inG = RecordingOptions.defaults().withAccelerationsInG();
        Drive.assertImu(Recording.open(bag(), inG).read("/in_g"));
        Drive.assertImu(Recording.open(Writers.path("ros1/none.bag"), inG).read("/imu"));
    }

    @Test
    void fixesNeedAStatusAndNumbers() throws Exception {
        SensorLog fixes = Recording.open(bag()).read("/fix");
        assertEquals(Drive.SAMPLES - 11, fixes.size());
        assertEquals(List.of(10L, 1L), Drive.counts(fixes, LogCode.INVALID_SAMPLES));
    }

    @Test
    void aCovarianceOfUnknownTypeGivesNoSigmas() throws Exception {
        assertEquals(Optional.empty(), ((PositionLog) Recording.open(bag()).read("/fix")).sigmas(0));
    }

    @Test
    void aPathIsItsLastMessage() throws Exception {
        Trajectory path = (Trajectory) Recording.open(bag()).read("/path");
        assertEquals(6, path.size());
        assertEquals(List.of(), path.findings());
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
        assertEquals(List.of(30L), Drive.counts(chain, RecordingCode.NOT_COVERED));
        assertRefused(bag(), "/tf:map.rock", "no chain", "/tf:island.rock");
    }

    @Test
    void px4MessagesAreReadFromRos2Bags() throws Exception {
        String out = "/drone/fmu/out/";
        Map<String, SensorLog> logs =
                Recording.open(Writers.path("ros2/px4.db3")).readMotionTopics(_ -> {});
        assertEquals(5, logs.size(), logs.keySet().toString());
        ImuLog imu = (ImuLog) logs.get(out + "sensor_combined");
        assertEquals(1_700_000_000_078_000_000L, imu.stampNanos(8));
        assertEquals(Vector3.of(0.125, 0, 0), imu.angularRate(8));
        assertEquals(Vector3.of(0, 0, -9.75), imu.acceleration(8));
        assertEquals(List.of(1L), Drive.counts(imu, RecordingCode.CLIPPED_SAMPLES));
        Trajectory odometry = (Trajectory) logs.get(out + "vehicle_odometry");
        assertEquals(1_700_000_000_079_700_000L, odometry.stampNanos(8));
        Drive.assertPose(Drive.pose(8), odometry.pose(8));
        Trajectory joined = (Trajectory) logs.get(out + "vehicle_attitude+" + out + "vehicle_local_position_v1");
        Drive.assertPose(Drive.pose(9), joined.pose(8));
        for (String release : List.of("gps_1_14", "gps_1_15")) {
            PositionLog fixes = (PositionLog) logs.get(out + release);
            assertEquals(Optional.of(new GeodeticPoint(48, 11, 500)), fixes.origin());
            assertEquals(Optional.of(Vector3.of(2, 2, 3)), fixes.sigmas(0));
            assertEquals(FixQuality.SINGLE, fixes.quality(0));
        }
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
