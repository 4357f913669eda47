package org.sgal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import org.sgal.graph.Finding;
import org.sgal.graph.Setting;
import org.sgal.lie.Vector3;

/** Reads logs from text. */
final class Logs {
    private Logs() {}

    static SensorLog read(String text) throws InputException {
        return read(text, LogOptions.defaults());
    }

    static SensorLog read(String text, LogOptions options) throws InputException {
        return SensorLog.read(new ByteArrayInputStream(text.getBytes(UTF_8)), "in", options);
    }

    static void assertRefused(String text, String... phrases) {
        Graphs.assertMentions(
                assertThrows(InputException.class, () -> read(text), text).getMessage(), phrases);
    }

    /** Asserts that the text is refused with advice to set this option, and perhaps with these phrases. */
    static void assertRefused(String text, Setting advised, String... phrases) {
        Finding finding =
                assertThrows(InputException.class, () -> read(text), text).finding();
        assertTrue(finding.settings().contains(advised), finding::toString);
        Graphs.assertMentions(finding.message(), phrases);
    }

    /** The first finding with this code, which the log must have. */
    static Finding finding(SensorLog log, LogCode code) {
        return log.findings().stream()
                .filter(finding -> finding.code() == code)
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + code + " in " + log.findings()));
    }

    /** The count of the finding with this code. */
    static long count(SensorLog log, LogCode code) {
        return finding(log, code).numbers().getOrDefault("count", 0).longValue();
    }

    static void assertNear(Vector3 expected, Vector3 actual, double tolerance) {
        assertTrue(expected.minus(actual).norm() <= tolerance, () -> "expected " + expected + " but was " + actual);
    }

    static List<Finding.Code> codes(List<Finding> findings) {
        return findings.stream().map(Finding::code).toList();
    }

    /** Everything in a log, as a list that is equal only if every bit is. */
    static List<Object> samples(SensorLog log) {
        List<Object> samples = new ArrayList<>();
        for (int i = 0; i < log.size(); i++) {
            samples.add(log.stampNanos(i));
            if (log instanceof Trajectory path) samples.addAll(List.of(path.pose(i), path.isPlanar()));
            if (log instanceof ImuLog imu) samples.addAll(List.of(imu.angularRate(i), imu.acceleration(i)));
            if (log instanceof GyroscopeLog gyroscope) samples.add(gyroscope.angularRate(i));
            if (log instanceof OrientationLog turns) samples.add(turns.orientation(i));
            if (log instanceof PositionLog track) {
                samples.addAll(List.of(
                        track.position(i),
                        track.fix(i),
                        track.sigmas(i),
                        track.isPlanar(),
                        track.velocity(i),
                        track.quality(i)));
            }
        }
        return samples;
    }
}
