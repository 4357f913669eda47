package org.sgal.recordings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.recordings.Drive.assertRefused;
import static org.sgal.recordings.Drive.assertWarns;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.sgal.io.GyroscopeLog;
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
        assertEquals(List.of(), second.warnings());
        assertWarns(read("/imus"), "/imus:right, /imus:left");
        assertEquals(Drive.stamp(3), read("/imus:left").stampNanos(1));
    }

    @Test
    void publishersThatTakeTurnsAreNamed() throws Exception {
        Recording recording = Recording.open(Writers.path("ros1/publishers.bag"));
        assertWarns(recording.read("/shared"), "alternate (/filter, /wheels)");
        assertEquals(List.of(), recording.read("/restarted").warnings());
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
        assertWarns(read("/accel"), "all angular rates are zero");
    }

    @Test
    void aPathThatDoesNotGrowIsNamed() throws Exception {
        assertWarns(read("/window"), "only the last message");
    }

    @Test
    void aLinkMayBePublishedAgainAndAgain() throws Exception {
        Trajectory chain = (Trajectory) read("/tf:map.base");
        assertEquals(51, chain.size());
        Drive.assertPose(Drive.pose(0).compose(Drive.pose(25)), chain.pose(25));
    }

    @Test
    void aSecondParentIsNamed() throws Exception {
        assertWarns(read("/tf:shelf.cup"), "not /tf:base.cup");
    }

    @Test
    void aStrayStampHidesNoGap() throws Exception {
        SensorLog chain = read("/tf:odom.arm");
        assertEquals(20, chain.size());
        assertEquals(Drive.stamp(50), chain.stampNanos(10));
    }

    @Test
    void theMotionTopicsLeaveOutMixturesGoalsAndAccelerometers() throws Exception {
        List<String> reasons = new ArrayList<>();
        assertEquals(
                Set.of("/fix", "/gyro", "/tf:odom.base", "/window"),
                Recording.open(bag()).readMotion(reasons::add).keySet());
        for (String reason : List.of("/imus:left", "/robots:odom.two", "is a goal", "rates are zero")) {
            assertTrue(reasons.toString().contains(reason), reasons.toString());
        }
    }
}
