package org.sgal.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.recordings.Drive.assertFinds;
import static org.sgal.recordings.Drive.assertRefused;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.recordings.internal.container.Format;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.Part;
import org.sgal.recordings.internal.scan.Scan;
import org.sgal.testing.Prerequisites;

/** One drive in every container, whole, cut and damaged. */
class ContainersTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ros1/none.bag",
                "ros1/bz2.bag",
                "ros1/lz4.bag",
                "ros1/split",
                "ros2/plain.mcap",
                "ros2/zstd.mcap",
                "ros2/linked-lz4.mcap",
                "ros2/summed-lz4.mcap",
                "ros2/unchunked.mcap",
                "ros2/unindexed.mcap",
                "ros2/counts-only.mcap",
                "ros2/attached.mcap",
                "ros2/plain.db3",
                "ros2/killed",
                "ros2/split",
                "ros2/split/metadata.yaml",
                "ros2/per-message",
                "ros2/per-message/m_0.db3"
            })
    void givesTheWholeDriveAndCreatesNothing(String name) throws Exception {
        Path path = Writers.path(name);
        List<Path> before = Drive.filesAround(path);
        List<Double> fractions = new ArrayList<>();
        Recording recording = Recording.open(path, RecordingOptions.defaults().withProgress(fractions::add));
        List<SensorLog> logs = recording.read(List.of("/imu", "odom", "/tf:odom.cam.left"));
        assertEquals(fractions.stream().sorted().toList(), fractions);
        assertTrue(fractions.size() > 2 && fractions.get(fractions.size() - 1) == 1);
        Drive.assertImu(logs.get(0));
        for (int i = 0; i < Drive.SAMPLES; i++) {
            Drive.assertPose(Drive.pose(i), ((Trajectory) logs.get(1)).pose(i));
            Drive.assertPose(Drive.pose(i).compose(Drive.pose(7)), ((Trajectory) logs.get(2)).pose(i));
        }
        for (SensorLog log : logs) {
            // Its parts are 9 and 10, whose names sort the other way.
            if (name.equals("ros1/split"))
                assertEquals(
                        0,
                        assertFinds(log, RecordingCode.MISSING_PART).numbers().get("part"));
            else assertEquals(List.of(), log.findings());
        }
        assertEquals(
                List.of(
                        "/image null 6",
                        "/imu IMU 60",
                        "/odom TRAJECTORY 60",
                        "/tf:odom.base TRAJECTORY 60",
                        "/tf_static:base.cam.left TRAJECTORY 1"),
                recording.topics().stream()
                        .map(topic -> topic.name() + " " + topic.kind() + " " + topic.count())
                        .toList());
        SensorLog received = Recording.open(path, RecordingOptions.defaults().withReceiveTimes(topic -> true))
                .read("/imu");
        assertEquals(Drive.stamp(59) + Drive.RECEIVE_DELAY, received.stampNanos(59));
        assertEquals(before, Drive.filesAround(path));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ros1/none.bag",
                "ros1/bz2.bag",
                "ros1/lz4.bag",
                "ros2/plain.mcap",
                "ros2/zstd.mcap",
                "ros2/unchunked.mcap",
                "ros2/plain.db3"
            })
    void aCutFileGivesMoreTheLaterItIsCut(String name) throws Exception {
        byte[] whole = Files.readAllBytes(Writers.path(name));
        int samples = 0;
        for (int twentieth = 11; twentieth <= 20; twentieth++) {
            SensorLog log = Recording.open(write(Arrays.copyOf(whole, whole.length * twentieth / 20 - 1)))
                    .read("/imu");
            Drive.assertImu(log);
            assertFinds(log, RecordingCode.TRUNCATED_FILE);
            assertTrue(log.size() >= samples);
            samples = log.size();
        }
        assertTrue(samples > 0.9 * Drive.SAMPLES, "only " + samples);
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "bz2", "lz4"})
    void aKilledRecorderLeavesItsClosedChunks(String compression) throws Exception {
        SensorLog log = Recording.open(Writers.path("ros1/killed-" + compression + ".bag"))
                .read("/imu");
        Drive.assertImu(log);
        assertTrue(log.size() > 35 && log.size() <= 46, "found " + log.size());
        assertFinds(log, RecordingCode.TRUNCATED_FILE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ros1/bz2.bag", "ros1/lz4.bag", "ros2/plain.mcap", "ros2/zstd.mcap"})
    void aFlippedBitIsFoundByAChecksum(String name) throws Exception {
        byte[] bytes = Files.readAllBytes(Writers.path(name));
        bytes[name.endsWith(".bag") ? 4400 : 400] ^= 1;
        assertRefused(write(bytes), "/imu", "at byte " + (name.endsWith(".bag") ? 4117 : 33));
    }

    /** Its pages are so small that messages overflow them, and that the tree above them has several levels. */
    @Test
    void aCutDatabaseGivesTheRowsThatItsTreeNoLongerReaches() throws Exception {
        byte[] whole = Files.readAllBytes(Writers.path("ros2/deep.db3"));
        for (int tenths = 1; tenths < 10; tenths++) {
            Path cut = write(Arrays.copyOf(whole, whole.length * tenths / 10));
            List<SensorLog> logs = Recording.open(cut).read(List.of("/imu", "/odom"));
            Drive.assertImu(logs.get(0));
            Trajectory poses = (Trajectory) logs.get(1);
            assertEquals(Drive.SAMPLES * tenths / 10.0, poses.size(), 4);
            for (int i = 0; i < poses.size(); i++) Drive.assertPose(Drive.pose(i), poses.pose(i));
            assertFinds(poses, RecordingCode.TRUNCATED_FILE);
            assertEquals(List.of(folder, cut), Drive.filesAround(cut));
        }
    }

    @Test
    void theIndexSparesTheChunksThatLackTheTopic() throws Exception {
        for (String name : List.of("ros1/none.bag", "ros2/plain.mcap")) {
            byte[] bytes = Files.readAllBytes(Writers.path(name));
            String text = new String(bytes, ISO_8859_1);
            // The last sample's x; the static link is in the first chunk alone.
            String x = new String(
                    ByteBuffer.allocate(8)
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .putDouble(0.01 * 41)
                            .array(),
                    ISO_8859_1);
            Arrays.fill(bytes, text.indexOf(x), text.indexOf(x) + 400, (byte) -1);
            Path file = write(bytes);
            assertRefused(file, "/imu", "at byte");
            assertRefused(file, "/absent", "at byte");
            var scan = new Scan(channel -> channel.topic().equals("/tf_static"), link -> true);
            Format.read(new Part(file, name, fraction -> {}), scan);
            assertEquals(187, scan.channels().stream().mapToLong(Channel::count).sum());
        }
    }

    @Test
    void limitsAreNamedBeforeAnythingIsUnpacked() throws Exception {
        ByteBuffer mcap = ByteBuffer.wrap(Files.readAllBytes(Writers.path("ros2/zstd.mcap")))
                .order(ByteOrder.LITTLE_ENDIAN);
        assertRefused(write(mcap.putLong(33 + 9 + 16, 1L << 40).array()), "/imu", "at byte 33", "above the limit");
        assertRefused(write(mcap.putLong(34, 1L << 40).array()), "/imu", "at byte 33", "past the end");
    }

    @Test
    void aFolderNamesWhatItLacks() throws Exception {
        assertRefused(folder, "/imu", "no metadata.yaml");
        Files.copy(Writers.path("ros1/none.bag"), folder.resolve("a.bag"));
        Files.copy(Writers.path("ros1/none.bag"), folder.resolve("b.bag"));
        assertRefused(folder, "/imu", "2 recordings");
        Path metadata = folder.resolve("metadata.yaml");
        Files.writeString(metadata, "rosbag2_bagfile_information:\n  relative_file_paths:\n  - a.bag\n  - c.bag\n");
        assertRefused(folder, "/imu", "metadata.yaml:4", "'c.bag' is not in the folder");
        Files.writeString(metadata, "rosbag2_bagfile_information:\n  relative_file_paths: [a.bag]\n");
        assertFinds(Recording.open(folder).read("/imu"), RecordingCode.PART_SKIPPED);
        Files.writeString(metadata, "a: [\nb: }");
        assertRefused(folder, "/imu", "metadata.yaml:2", "not YAML");
    }

    @Test
    void numberedFilesArePartsOnlyUnderOneName() throws Exception {
        Files.copy(Writers.path("ros1/split/run_9.bag"), folder.resolve("run_2024-05-01-10-00-00_0.bag"));
        Files.copy(Writers.path("ros1/split/run_10.bag"), folder.resolve("run_2024-05-01-10-02-00_2.bag"));
        assertEquals(
                1,
                assertFinds(Recording.open(folder).read("/imu"), RecordingCode.MISSING_PART)
                        .numbers()
                        .get("part"));
        Files.copy(Writers.path("ros1/none.bag"), folder.resolve("other_1.bag"));
        assertRefused(folder, "/imu", "3 recordings");
    }

    @Test
    void newerPartNamesStartWithTheirNumber() throws Exception {
        Path first = Files.copy(Writers.path("ros2/first.db3"), folder.resolve("0_run_2_2026_07_01-10_15_35.db3"));
        Path second = Files.copy(Writers.path("ros2/second.mcap"), folder.resolve("1_run_2_2026_07_01-09_15_30.mcap"));
        Recording recording = Recording.open(folder);
        assertEquals(List.of(first, second), recording.files());
        assertEquals(Drive.SAMPLES, recording.read("/imu").size());
        assertEquals(List.of(), recording.findings());
        Files.copy(second, folder.resolve("2_other_2026_07_01-10_15_40.mcap"));
        assertRefused(folder, "/imu", "3 recordings");
    }

    @Test
    void anotherReaderTakesWhatWeWrite() throws Exception {
        String node = Prerequisites.program("node");
        int size = 5000;
        long[] stamps = IntStream.range(0, size).mapToLong(Drive::stamp).toArray();
        Trajectory poses = Trajectory.of(
                stamps, IntStream.range(0, size).mapToObj(Drive::pose).toList());
        ImuLog imu = ImuLog.of(
                stamps, Collections.nCopies(size, Vector3.of(1, 2, 3)), Collections.nCopies(size, Vector3.of(4, 5, 6)));
        Recording.writeMcap(folder.resolve("ours.mcap"), Map.of("/pose", poses, "/imu", imu), "a test");
        JsonObject read = JsonParser.parseString(Writers.run(node, "read-mcap.cjs", folder, "ours.mcap"))
                .getAsJsonObject();
        assertEquals(size, read.getAsJsonObject("/pose").get("count").getAsInt());
        assertTrue(
                read.get("/pose").toString().contains("\"position\":{\"x\":" + 0.1 * (size - 1) + ",\"y\":2,\"z\":3}"));
        assertTrue(read.get("/imu").toString().contains("\"linear_acceleration\":{\"x\":4,\"y\":5,\"z\":6}"));
        assertTrue(read.get("/imu").toString().contains("{\"sec\":1700000050,\"nanosec\":113456789}"));
    }

    @Test
    void everyKindOfLogCanBeRecorded() throws Exception {
        long[] stamps = {Drive.stamp(0)};
        List<Vector3> vectors = List.of(Vector3.of(1, 2, 3));
        PositionLog fixes = PositionLog.ofGeodetic(stamps, List.of(new GeodeticPoint(48, 11, 500)))
                .withSigmas(vectors);
        Map<String, SensorLog> logs = Map.of(
                "/gps",
                fixes,
                "/gnss",
                fixes,
                "/prism",
                PositionLog.of(stamps, vectors),
                "/gyro",
                GyroscopeLog.of(stamps, vectors),
                "/attitude",
                OrientationLog.of(stamps, List.of(SO3.IDENTITY)));
        Path file = folder.resolve("ours.mcap");
        Recording.writeMcap(file, logs, "a test");
        for (String topic : logs.keySet())
            assertEquals(
                    logs.get(topic).getClass(), Recording.open(file).read(topic).getClass());
        JsonObject read = JsonParser.parseString(
                        Writers.run(Prerequisites.program("node"), "read-mcap.cjs", folder, "ours.mcap"))
                .getAsJsonObject();
        String fix = "\"latitude\":48,\"longitude\":11,\"altitude\":500";
        Map.of(
                        "/gps",
                        fix,
                        "/gnss",
                        "\"8\":9},\"position_covariance_type\":2",
                        "/prism",
                        "\"point\":{\"x\":1,\"y\":2,\"z\":3}",
                        "/gyro",
                        "\"linear_acceleration_covariance\":{\"0\":-1",
                        "/attitude",
                        "\"z\":0,\"w\":1")
                .forEach((topic, part) -> assertTrue(
                        read.get(topic).toString().contains(part),
                        read.get(topic).toString()));
    }

    private Path write(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("changed"), bytes);
    }
}
