package org.sgal.recordings;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sgal.graph.Finding;
import org.sgal.io.ImuLog;
import org.sgal.io.InputException;
import org.sgal.io.SensorLog;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** The values that the scripts of {@link Writers} record, and checks that the tests fraction. */
final class Drive {
    static final int SAMPLES = 60;
    static final long RECEIVE_DELAY = 5_000_000;

    private Drive() {}

    static long stamp(int i) {
        return 1_700_000_000_123_456_789L + 10_000_000L * i;
    }

    static SGal3 pose(int i) {
        return SGal3.ofPose(SO3.exp(Vector3.of(0, 0, 0.02 * i)), Vector3.of(0.1 * i, 2, 3));
    }

    static void assertPose(SGal3 expected, SGal3 actual) {
        assertArrayEquals(expected.matrix().data, actual.matrix().data, 1e-6);
    }

    /** The log holds the drive's first IMU samples. */
    static void assertImu(SensorLog log) {
        ImuLog imu = assertInstanceOf(ImuLog.class, log);
        for (int i = 0; i < imu.size(); i++) {
            assertEquals(stamp(i), imu.stampNanos(i));
            assertEquals(Vector3.of(0.01 * i, 0.2, 0.3), imu.angularRate(i));
            assertArrayEquals(new double[] {0.4, 0.5, 9.8}, imu.acceleration(i).toArray(), 1e-14);
        }
    }

    static void assertWarns(SensorLog log, String words) {
        assertTrue(
                log.warnings().stream().anyMatch(warning -> warning.contains(words)),
                log.warnings().toString());
    }

    static Set<Finding.Code> codes(List<Finding> findings) {
        return findings.stream().map(Finding::code).collect(Collectors.toSet());
    }

    static void assertRefused(Path recording, String topic, String... words) {
        String message = assertThrows(
                        InputException.class, () -> Recording.open(recording).read(topic))
                .getMessage();
        for (String word : words) assertTrue(message.contains(word), message);
    }

    static List<Path> filesAround(Path path) throws IOException {
        try (Stream<Path> files = Files.walk(path.getParent())) {
            return files.sorted().toList();
        }
    }
}
