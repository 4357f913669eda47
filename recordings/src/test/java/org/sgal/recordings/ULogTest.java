package org.sgal.recordings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.recordings.Drive.assertRefused;
import static org.sgal.recordings.Drive.assertWarns;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;

class ULogTest {
    @TempDir
    Path folder;

    private Path write(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("flight.ulg"), bytes);
    }

    @Test
    void theJoinedPoseHeedsValidityAndResets() throws IOException {
        Recording recording = Recording.open(write(ULogFile.flight(0).toArray()));
        Trajectory joined = (Trajectory) recording.read("vehicle_attitude+vehicle_local_position");
        Trajectory outside = (Trajectory) recording.read("vehicle_visual_odometry");
        assertEquals(17, joined.size());
        for (int k = 0; k < joined.size(); k++) {
            assertEquals(outside.stampNanos(k + 2), joined.stampNanos(k));
            Drive.assertPose(Drive.pose(k + 2), joined.pose(k));
            Drive.assertPose(Drive.pose(k), outside.pose(k));
        }
        assertWarns(joined, "xy_valid");
        assertWarns(recording.read("vehicle_attitude"), "reset its state 1 time");
    }

    @Test
    void readsNewerSatelliteFieldsOfASecondInstance() throws IOException {
        PositionLog fixes = (PositionLog)
                Recording.open(write(ULogFile.flight(0).toArray())).read("sensor_gps.1");
        assertEquals(19, fixes.size());
        assertEquals(Optional.of(new GeodeticPoint(48, 11, 500)), fixes.origin());
    }

    @Test
    void aCutMessageIsDroppedAndAppendedDataIsRead() throws IOException {
        byte[] whole = ULogFile.flight(0).toArray();
        SensorLog cut =
                Recording.open(write(Arrays.copyOf(whole, whole.length - 1))).read("sensor_gps.1");
        assertEquals(18, cut.size());
        assertWarns(cut, "cut short");
        ULogFile appended = ULogFile.flight(1).crash().message('D', (short) 3, 9_000_000L, 48.0, 11.0, 500.0, (byte) 3);
        assertEquals(
                9_000_000_000L,
                Recording.open(write(appended.toArray())).read("sensor_gps.1").stampNanos(18));
    }

    @Test
    void refusesUnknownFlagsAndEndlessLayouts() throws IOException {
        assertRefused(write(ULogFile.flight(4).toArray()), "sensor_gps.1", "at byte 16", "incompatible flags");
        ULogFile endless = new ULogFile(0)
                .message('F', "sensor_gps:sensor_gps inner;")
                .message('A', (byte) 0, (short) 0, "sensor_gps")
                .message('D', (short) 0, 0L);
        assertRefused(write(endless.toArray()), "sensor_gps", "nesting", "limit");
    }
}
