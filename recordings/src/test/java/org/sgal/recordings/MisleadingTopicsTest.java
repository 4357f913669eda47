package org.sgal.recordings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.recordings.Drive.assertFinds;
import static org.sgal.recordings.Drive.assertRefused;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.sgal.graph.Finding;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.LogCode;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.Vector3;

/** Sound messages that would make a wrong log if they were taken as they come. */
class MisleadingTopicsTest {
    private static Path bag() throws Exception {
        return Writers.path("ros1/traps.bag");
    }

    private static SensorLog read(String topic) throws Exception {
        return Recording.open(bag()).read(topic);
    }

    @Test
    void framesTellBodiesAndSensorsApart() throws Exception {
        assertRefused(bag(), "/robots", "/robots:odom.one, /robots:odom.two");
        assertRefused(bag(), "/robots:odom.three", "/robots:odom.one");
        Trajectory second = (Trajectory) read("robots:odom.two");
        assertEquals(Drive.SAMPLES, second.size());
        Drive.assertPose(Drive.pose(14), second.pose(7));
        assertEquals(List.of(), second.findings());
        assertFinds(read("/imus"), RecordingCode.MIXED_FRAMES);
        assertEquals(Drive.stamp(3), read("/imus:left").stampNanos(1));
    }

    @Test
    void publishersThatTakeTurnsAreNamed() throws Exception {
        Recording recording = Recording.open(Writers.path("ros1/publishers.bag"));
        assertFinds(recording.read("/shared"), RecordingCode.MIXED_PUBLISHERS);
        assertEquals(List.of(), recording.read("/restarted").findings());
    }

    @Test
    void zerosAreNoFixAndNoHeight() throws Exception {
        PositionLog fixes = (PositionLog) read("/fix");
        assertEquals(Drive.stamp(4), fixes.stampNanos(0));
        assertEquals(11, fixes.origin().orElseThrow().longitude());
        assertTrue(fixes.isPlanar());
        assertEquals(Vector3.of(2, 3, 4), fixes.sigmas(0).orElseThrow());
    }

    @Test
    void halfAnImuIsNoImu() throws Exception {
        assertInstanceOf(GyroscopeLog.class, read("/gyro"));
        assertFinds(read("/accel"), LogCode.IMPLAUSIBLE_ANGULAR_RATE);
    }

    @Test
    void aPathThatDoesNotGrowIsNamed() throws Exception {
        assertFinds(read("/window"), RecordingCode.PATH_NOT_CUMULATIVE);
    }

    @Test
    void aLinkMayBePublishedAgainAndAgain() throws Exception {
        Trajectory chain = (Trajectory) read("/tf:map.base");
        assertEquals(51, chain.size());
        Drive.assertPose(Drive.pose(0).compose(Drive.pose(25)), chain.pose(25));
    }

    @Test
    void aSecondParentIsNamed() throws Exception {
        assertFinds(read("/tf:shelf.cup"), RecordingCode.TF_PARENT_CHANGED);
    }

    @Test
    void aStrayStampHidesNoGap() throws Exception {
        SensorLog chain = read("/tf:odom.arm");
        assertEquals(20, chain.size());
        assertEquals(Drive.stamp(50), chain.stampNanos(10));
    }

    @Test
    void twoHalvesOfAnImuAreJoined() throws Exception {
        ImuLog imu = (ImuLog)
                Recording.open(Writers.path("ros1/realsense.bag")).read("/front/gyro/sample+/front/accel/sample");
        assertFinds(imu, RecordingCode.IMU_JOINED);
        assertEquals(Drive.SAMPLES, imu.size());
        for (int i = 0; i < imu.size(); i++) {
            assertEquals(Drive.stamp(i), imu.stampNanos(i));
            assertEquals(0.01 * i, imu.angularRate(i).x());
            assertEquals(0.05 * i, imu.acceleration(i).x(), 1e-12);
        }
        assertRefused(bag(), "/accel+/gyro", "GYROSCOPE+ACCELEROMETER");
    }

    @Test
    void theMotionTopicsJoinEachCamerasOwnHalves() throws Exception {
        assertEquals(
                Set.of("/front/gyro/sample+/front/accel/sample", "/rear/gyro/sample+/rear/accel/sample"),
                Recording.open(Writers.path("ros1/realsense.bag"))
                        .readMotionTopics(_ -> {})
                        .keySet());
    }

    @Test
    void theMotionTopicsLeaveOutMixedFramesAndGoals() throws Exception {
        List<Finding> skipped = new ArrayList<>();
        assertEquals(
                Set.of("/fix", "/gyro+/accel", "/tf:odom.base", "/window"),
                Recording.open(bag()).readMotionTopics(skipped::add).keySet());
        assertEquals(Set.of(RecordingCode.TOPIC_SKIPPED), Drive.codes(skipped));
        assertTrue(skipped.stream()
                .map(Finding::subject)
                .toList()
                .containsAll(List.of("/imus", "/robots", "/move_base_simple/goal")));
        List<String> reasons = new ArrayList<>();
        Recording.open(bag()).readMotion(reasons::add);
        for (int k = 0; k < skipped.size(); k++)
            assertTrue(reasons.get(k).startsWith(skipped.get(k).subject() + ": "));
    }
}
