package org.sgal.recordings;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sgal.graph.Finding;
import org.sgal.graph.Setting;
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

    /** Returns the log's first finding with this code. */
    static Finding assertFinds(SensorLog log, Finding.Code code) {
        return log.findings().stream()
                .filter(finding -> finding.code().equals(code))
                .findFirst()
                .orElseGet(() -> fail("no " + code + " in " + log.findings()));
    }

    /** The counts of the log's findings with this code. */
    static List<Long> counts(SensorLog log, Finding.Code code) {
        return log.findings().stream()
                .filter(finding -> finding.code().equals(code))
                .map(finding -> finding.numbers().get("count").longValue())
                .toList();
    }

    static void assertAdvises(Finding finding, String method) {
        assertEquals(List.of(Setting.of(method)), finding.settings());
    }

    static Set<Finding.Code> codes(List<Finding> findings) {
        return findings.stream().map(Finding::code).collect(Collectors.toSet());
    }

    static Finding assertRefused(Path recording, String topic, String... words) {
        Finding refusal = assertThrows(
                        InputException.class, () -> Recording.open(recording).read(topic))
                .finding();
        for (String word : words) assertTrue(refusal.message().contains(word), refusal.message());
        return refusal;
    }

    static List<Path> filesAround(Path path) throws IOException {
        try (Stream<Path> files = Files.walk(path.getParent())) {
            return files.sorted().toList();
        }
    }
}
