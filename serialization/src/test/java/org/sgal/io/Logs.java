package org.sgal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;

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
                samples.addAll(List.of(track.position(i), track.fix(i), track.sigmas(i), track.isPlanar()));
            }
        }
        return samples;
    }
}
