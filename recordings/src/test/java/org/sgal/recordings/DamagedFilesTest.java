package org.sgal.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.recordings.Drive.assertRefused;
import static org.sgal.recordings.Drive.codes;
import static org.sgal.recordings.RecordingCode.DAMAGED_ATTACHMENT;
import static org.sgal.recordings.RecordingCode.PART_SKIPPED;
import static org.sgal.recordings.RecordingCode.TRUNCATED_FILE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.testing.SharedData;

/** Checksums, and files that end in zeros after a power cut. */
class DamagedFilesTest {
    @TempDir
    Path folder;

    private Path write(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("changed"), bytes);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ros1/none.bag",
                "ros1/lz4.bag",
                "ros1/bz2.bag",
                "ros2/plain.mcap",
                "ros2/zstd.mcap",
                "ros2/unchunked.mcap",
                "ros2/plain.db3",
                "ros2/deep.db3",
                "ros2/blocks.mcap.zstd"
            })
    void trailingZerosGiveWhatATruncatedFileGives(String name) throws Exception {
        byte[] whole = Files.readAllBytes(Writers.path(name));
        for (int length = whole.length * 6 / 10; length < whole.length - 600; length += whole.length / 23) {
            // Zeros that were data cannot be told from those of the power cut.
            int written = length;
            while (whole[written - 1] == 0) written--;
            byte[] truncated = Arrays.copyOf(whole, written);
            int expected = Recording.open(write(truncated)).read("/odom").size();
            for (int size : new int[] {whole.length, written + 100_000}) {
                Recording recording = Recording.open(write(Arrays.copyOf(truncated, size)));
                List<SensorLog> logs = recording.read(List.of("/imu", "/odom"));
                Drive.assertImu(logs.get(0));
                Trajectory poses = (Trajectory) logs.get(1);
                assertEquals(expected, poses.size(), "zeros from " + written + " to " + size);
                for (int i = 0; i < poses.size(); i++) Drive.assertPose(Drive.pose(i), poses.pose(i));
                assertEquals(Set.of(TRUNCATED_FILE), codes(recording.findings()));
            }
        }
    }

    @Test
    void theSharedFileWithTrailingZerosGivesWhatTheTruncatedOneGives() throws IOException {
        Trajectory cut = (Trajectory)
                Recording.open(SharedData.path("cases/files/cut-tail.mcap")).read("/a");
        Trajectory zeros = (Trajectory)
                Recording.open(SharedData.path("cases/files/zero-tail.mcap")).read("/a");
        assertEquals(cut.size(), zeros.size());
        assertEquals(cut.pose(cut.size() - 1), zeros.pose(cut.size() - 1));
    }

    @Test
    void zerosThatLoseNothingAreNoFinding() throws Exception {
        byte[] mcap = Files.readAllBytes(Writers.path("ros2/plain.mcap"));
        for (Path file :
                List.of(write(Arrays.copyOf(mcap, mcap.length + 4096)), Writers.path("ros2/black-image.db3"))) {
            Recording recording = Recording.open(file);
            assertEquals(Drive.SAMPLES, recording.read("/imu").size());
            assertEquals(List.of(), recording.findings());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain.mcap", "plain.db3", "split/b.db3.zstd"})
    void aLastPartThatWasBarelyWrittenDoesNotCostTheOthers(String name) throws Exception {
        Files.copy(Writers.path("ros2/plain.mcap"), folder.resolve("run_0.mcap"));
        Files.write(folder.resolve("metadata.yaml"), new byte[700]);
        byte[] start = Arrays.copyOf(Files.readAllBytes(Writers.path("ros2/" + name)), 200);
        for (boolean blank : new boolean[] {true, false}) {
            Files.write(
                    folder.resolve("run_1" + name.substring(name.indexOf('.'))),
                    Arrays.copyOf(blank ? new byte[0] : start, 8192));
            Recording recording = Recording.open(folder);
            assertEquals(Drive.SAMPLES, recording.read("/imu").size());
            assertEquals(Set.of(blank ? PART_SKIPPED : TRUNCATED_FILE), codes(recording.findings()));
        }
    }

    @Test
    void theDataSectionsCrcCoversMessagesOutsideChunks() throws Exception {
        assertRefused(SharedData.path("cases/files/changed-byte.mcap"), "/pose", "CRC");
        byte[] x = ByteBuffer.allocate(8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putDouble(0.01 * 41)
                .array();
        assertRefused(withFlippedBit("ros2/unchunked.mcap", x), "/imu", "data section", "CRC");
    }

    @Test
    void theSummaryAndAttachmentsHaveCrcsToo() throws Exception {
        assertRefused(withFlippedBit("ros2/plain.mcap", "/image".getBytes(UTF_8)), "/imu", "summary", "CRC");
        Recording recording = Recording.open(withFlippedBit("ros2/attached.mcap", "attached text".getBytes(UTF_8)));
        assertEquals(Drive.SAMPLES, recording.read("/imu").size());
        assertEquals(Set.of(DAMAGED_ATTACHMENT), codes(recording.findings()));
    }

    /** Changes the last occurrence of these bytes. */
    private Path withFlippedBit(String name, byte[] target) throws Exception {
        byte[] bytes = Files.readAllBytes(Writers.path(name));
        int at = new String(bytes, ISO_8859_1).lastIndexOf(new String(target, ISO_8859_1));
        assertTrue(at > 0);
        bytes[at] ^= 1;
        return write(bytes);
    }
}
