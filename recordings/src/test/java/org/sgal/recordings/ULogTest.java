package org.sgal.recordings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.recordings.Drive.assertFinds;
import static org.sgal.recordings.Drive.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.ImuLog;
import org.sgal.io.LogCode;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.Vector3;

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
        assertEquals(List.of(1L), Drive.counts(joined, LogCode.INVALID_SAMPLES));
        assertEquals(List.of(1L), Drive.counts(recording.read("vehicle_attitude"), LogCode.ESTIMATOR_RESET));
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
        assertFinds(cut, RecordingCode.TRUNCATED_FILE);
        ULogFile appended = ULogFile.flight(1).crash().message('D', (short) 3, 9_000_000L, 48.0, 11.0, 500.0, (byte) 3);
        assertEquals(
                9_000_000_000L,
                Recording.open(write(appended.toArray())).read("sensor_gps.1").stampNanos(18));
    }

    /** @param periodType the type of the sampling periods */
    private static ULogFile imuLog(String periodType) {
        return new ULogFile(0)
                .message(
                        'F',
                        "sensor_combined:uint64_t timestamp;float[3] gyro_rad;" + periodType + " gyro_integral_dt;"
                                + "int32_t accelerometer_timestamp_relative;float[3] accelerometer_m_s2;" + periodType
                                + " accelerometer_integral_dt;")
                .message('A', (byte) 0, (short) 0, "sensor_combined");
    }

    private static ULogFile addImu(ULogFile file, int from, int to, int relative) {
        for (int k = from; k < to; k++) {
            file.message(
                    'D',
                    (short) 0,
                    1_000_000 + 5000L * k,
                    new float[] {0.1f, 0.2f, k / 64f},
                    5000,
                    relative,
                    new float[] {0, 0, -9.8f},
                    5000);
        }
        return file;
    }

    /** Both signals are linear in time, so a mean is the value at the middle of its period. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void imuSamplesAreMeansOverTheirOwnPeriods(boolean inSeconds) throws IOException {
        ULogFile file = imuLog(inSeconds ? "float" : "uint32_t");
        for (int k = 0; k < 20; k++) {
            long end = 1_000_000 + 4000L * k;
            file.message(
                    'D',
                    (short) 0,
                    end,
                    new float[] {1e-6f * (end - 2000), 0, 0},
                    inSeconds ? new float[] {0.004f} : 4000,
                    -700,
                    new float[] {1e-6f * (end - 700 - 1500), 0, -9.8f},
                    inSeconds ? new float[] {0.003f} : 3000);
        }
        ImuLog imu = (ImuLog) Recording.open(write(file.toArray())).read("sensor_combined");
        assertEquals(20, imu.size());
        for (int k = 0; k < 20; k++) {
            assertEquals(998_000_000 + 4_000_000L * k, imu.stampNanos(k));
            assertEquals(1e-9 * imu.stampNanos(k), imu.angularRate(k).x(), 1e-6);
            if (k < 19)
                assertEquals(1e-9 * imu.stampNanos(k), imu.acceleration(k).x(), 1e-6);
        }
    }

    @Test
    void accelerationsMarkedAsInvalidAreDropped() throws IOException {
        ULogFile file = addImu(addImu(imuLog("uint32_t"), 0, 3, Integer.MAX_VALUE), 3, 10, 0);
        assertEquals(
                7, Recording.open(write(file.toArray())).read("sensor_combined").size());
    }

    @Test
    void readingContinuesAfterDamage() throws IOException {
        var random = new SplittableRandom(1);
        for (int round = 0; round < 40; round++) {
            byte[] damage = new byte[64 + round];
            if (round > 1) random.nextBytes(damage);
            ULogFile file = addImu(imuLog("uint32_t"), 0, 100, 0).raw(damage);
            if (round % 2 == 0) file.sync();
            Recording recording = Recording.open(write(addImu(file, 102, 200, 0).toArray()));
            assertEquals(198, recording.read("sensor_combined").size(), "round " + round);
            assertEquals(Set.of(RecordingCode.DAMAGE_SKIPPED), Drive.codes(recording.findings()));
        }
    }

    @Test
    void aMessageOfAnUnknownTopicOrAWrongSizeCostsOnlyItself() throws IOException {
        ULogFile file =
                addImu(imuLog("uint32_t"), 0, 5, 0).message('D', (short) 9, 0L).message('D', (short) 0, 0L);
        Recording recording = Recording.open(write(addImu(file, 5, 10, 0).sync().toArray()));
        assertEquals(10, recording.read("sensor_combined").size());
        assertEquals(26L, recording.findings().getFirst().numbers().get("bytes"));
    }

    @Test
    void zerosAfterAPowerCutNeverBecomeASample() throws IOException {
        byte[] whole = addImu(imuLog("uint32_t"), 0, 10, 0).toArray();
        for (int lost = 4; lost < 49; lost++) {
            byte[] zeros = Arrays.copyOf(Arrays.copyOf(whole, whole.length - lost), whole.length + 4096);
            Recording recording = Recording.open(write(zeros));
            assertEquals(9, recording.read("sensor_combined").size());
            assertEquals(Set.of(RecordingCode.TRUNCATED_FILE), Drive.codes(recording.findings()));
        }
    }

    @Test
    void readsTheReceiverNestedInVehicleGnss() throws IOException {
        ULogFile file = new ULogFile(0)
                .message(
                        'F',
                        "sensor_gnss:uint64_t timestamp;double latitude;double longitude;double altitude_ellipsoid;uint8_t fix_type;")
                .message('F', "vehicle_gnss:uint64_t timestamp;sensor_gnss receiver;")
                .message('A', (byte) 0, (short) 0, "vehicle_gnss")
                .message('D', (short) 0, 7L, 5L, 48.0, 11.0, 500.0, (byte) 3);
        PositionLog fixes = (PositionLog) Recording.open(write(file.toArray())).read("vehicle_gnss");
        assertEquals(7000, fixes.stampNanos(0));
        assertEquals(Optional.of(new GeodeticPoint(48, 11, 500)), fixes.origin());
    }

    @Test
    void readsValidGnssVelocitiesAsEastNorthUp() throws IOException {
        ULogFile file = new ULogFile(0)
                .message(
                        'F',
                        "sensor_gps:uint64_t timestamp;double latitude_deg;double longitude_deg;double altitude_ellipsoid_m;"
                                + "float vel_n_m_s;float vel_e_m_s;float vel_d_m_s;float s_variance_m_s;bool vel_ned_valid;")
                .message('A', (byte) 0, (short) 0, "sensor_gps")
                .message('D', (short) 0, 7L, 48.0, 11.0, 500.0, new float[] {1, 2, 3, 0.25f}, (byte) 1)
                .message('D', (short) 0, 9L, 48.0, 11.0, 500.0, new float[] {1, 2, 3, 0.25f}, (byte) 0);
        PositionLog fixes = (PositionLog) Recording.open(write(file.toArray())).read("sensor_gps");
        PositionLog.Velocity velocity = fixes.velocity(0).orElseThrow();
        assertEquals(0, velocity.value().minus(Vector3.of(2, 1, -3)).norm(), 1e-12);
        assertEquals(Vector3.of(0.25, 0.25, 0.25), velocity.sigmas());
        assertEquals(Optional.empty(), fixes.velocity(1));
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
