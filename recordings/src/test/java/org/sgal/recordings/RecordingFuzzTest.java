package org.sgal.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.InputException;

/** A changed recording gives logs or an error for the user, and soon. {@code -Dsgal.fuzz=N} sets the rounds. */
class RecordingFuzzTest {
    private static final int ROUNDS = Integer.getInteger("sgal.fuzz", 60);
    private static final long[] EXTREMES = {
        0, -1, 1, Integer.MAX_VALUE, Long.MAX_VALUE, Long.MIN_VALUE, 0x7ff8L << 48, 1 << 20
    };

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ros1/oddities.bag",
                "ros1/parents.bag",
                "ros1/realsense.bag",
                "ros2/px4.db3",
                "ros1/lz4.bag",
                "ros1/bz2.bag",
                "ros1/killed-none.bag",
                "ros2/unchunked.mcap",
                "ros2/zstd.mcap",
                "ros2/linked-lz4.mcap",
                "ros2/counts-only.mcap",
                "ros2/plain.db3",
                "ros2/deep.db3",
                "ros2/per-message/m_0.db3",
                "ros2/split/a.mcap.zstd"
            })
    void rosRecordings(String name) throws Exception {
        fuzz(Files.readAllBytes(Writers.path(name)), folder.resolve("fuzzed"), ROUNDS);
    }

    @Test
    void px4Logs() {
        fuzz(ULogFile.flight(1).toArray(), folder.resolve("fuzzed"), 10 * ROUNDS);
    }

    @Test
    void metadata() throws IOException {
        Files.write(folder.resolve("a_0.db3"), ULogFile.flight(0).toArray());
        String yaml =
                "rosbag2_bagfile_information:\n  version: &v 9\n  copy: *v\n  relative_file_paths:\n    - \"a/a_0.db3\"\n";
        fuzz(yaml.getBytes(UTF_8), folder.resolve("metadata.yaml"), 5 * ROUNDS);
    }

    private static void fuzz(byte[] original, Path file, int rounds) {
        int refused = 0;
        for (int seed = 0; seed < rounds; seed++) {
            byte[] changed = change(original, new SplittableRandom(seed));
            refused += assertTimeoutPreemptively(Duration.ofSeconds(60), () -> isRefused(changed, file), "seed " + seed)
                    ? 1
                    : 0;
        }
        assertTrue(refused > 0, "no change was noticed");
    }

    private static boolean isRefused(byte[] bytes, Path file) throws IOException {
        try {
            Recording recording = Recording.open(Files.write(file, bytes));
            recording.readMotion(reason -> {}).values().forEach(log -> assertTrue(log.size() > 0));
            recording.topics();
            return false;
        } catch (InputException refusal) {
            assertTrue(refusal.getMessage().startsWith(file.getParent().toString()), refusal.getMessage());
            assertFalse(refusal.getMessage().contains("heap"), refusal.getMessage());
            return true;
        }
    }

    private static byte[] change(byte[] original, SplittableRandom random) {
        int length = random.nextInt(5) == 0 ? random.nextInt(Long.BYTES + 1, original.length) : original.length;
        ByteBuffer bytes = ByteBuffer.wrap(Arrays.copyOf(original, length)).order(ByteOrder.LITTLE_ENDIAN);
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
            // Headers and indexes lie near the two ends.
            int room = length - Long.BYTES;
            int offset = random.nextInt(Math.max(1, room >> random.nextInt(8)));
            int at = random.nextBoolean() ? offset : room - offset;
            long extreme = EXTREMES[random.nextInt(EXTREMES.length)];
            switch (random.nextInt(4)) {
                case 0 -> bytes.putLong(at, extreme);
                case 1 -> bytes.putInt(at, (int) extreme);
                case 2 -> bytes.put(at, (byte) random.nextInt());
                default -> bytes.put(at, (byte) (bytes.get(at) ^ (1 << random.nextInt(Byte.SIZE))));
            }
        }
        return bytes.array();
    }
}
