package org.sgal.recordings;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.io.ImuLog;
import org.sgal.io.LogCode;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.Vector3;
import org.sgal.testing.SharedData;

/** Real recordings, against values that other programs read from them. */
class PublicRecordingsTest {
    private static Path shared(String name) {
        return SharedData.path("data/recordings/" + name);
    }

    @Test
    void everyTopicHasItsCountStampsAndFirstSample() throws IOException {
        int checked = 0;
        for (JsonElement entry : JsonParser.parseString(Files.readString(shared("expected.json")))
                .getAsJsonArray()) {
            String file = entry.getAsJsonObject().get("file").getAsString();
            if (file.endsWith(".wpilog")) continue;
            Recording recording = Recording.open(shared(file));
            Map<String, Topic> listed =
                    recording.topics().stream().collect(Collectors.toMap(Topic::name, topic -> topic));
            Map<String, JsonObject> readable = new LinkedHashMap<>();
            for (JsonElement element : entry.getAsJsonObject().getAsJsonArray("topics")) {
                JsonObject expected = element.getAsJsonObject();
                String name = expected.get("name").getAsString();
                String kind = name.equals("vehicle_attitude")
                        ? "orientations"
                        : expected.get("kind").getAsString();
                assertEquals(
                        new Topic(
                                name,
                                expected.get("type").getAsString(),
                                Topic.Kind.valueOf(kind.toUpperCase(Locale.ROOT)),
                                expected.get("count").getAsLong()),
                        listed.get(name));
                boolean unstamped = expected.get("last_stamp_ns").getAsLong() == 0 && !name.startsWith("/tf_static");
                if (unstamped) assertUnstamped(file, name, expected);
                else readable.put(name, expected);
                checked++;
            }
            List<String> names = List.copyOf(readable.keySet());
            List<SensorLog> logs = recording.read(names);
            for (int k = 0; k < names.size(); k++)
                assertLog(readable.get(names.get(k)), logs.get(k), file + ":" + names.get(k));
            assertEquals(List.of(), recording.warnings(), file);
        }
        assertEquals(83, checked);
    }

    private static void assertUnstamped(String file, String name, JsonObject expected) throws IOException {
        Drive.assertAdvises(
                Drive.assertRefused(shared(file), name, "stamps are zero"), "RecordingOptions.withReceiveTimes");
        SensorLog log = Recording.open(shared(file), RecordingOptions.defaults().withReceiveTimes(name::equals))
                .read(name);
        assertEquals(expected.get("count").getAsInt(), log.size());
        assertArrayEquals(Arrays.copyOf(first(expected), 3), first(log));
    }

    private static void assertLog(JsonObject expected, SensorLog log, String name) {
        long repeats = Drive.counts(log, LogCode.DUPLICATE_STAMPS).stream()
                .mapToLong(count -> count)
                .sum();
        assertEquals(expected.get("count").getAsInt(), log.size() + repeats, name + log.findings());
        // PX4 stamps the end of the period of about 5 ms over which an IMU sample is averaged.
        boolean averaged = name.endsWith("sensor_combined");
        long[] shifts = {
            expected.get("first_stamp_ns").getAsLong() - log.stampNanos(0),
            expected.get("last_stamp_ns").getAsLong() - log.stampNanos(log.size() - 1)
        };
        for (long shift : shifts) assertEquals(averaged ? 2_520_000 : 0, (double) shift, averaged ? 20_000 : 0, name);
        double[] stored = first(expected);
        double[] read = first(log);
        // A quaternion is normalized, and its negative is the same rotation.
        if (stored.length == 7) {
            double norm = Math.sqrt(IntStream.range(3, 7)
                    .mapToDouble(k -> stored[k] * stored[k])
                    .sum());
            double sign = Math.signum(
                    IntStream.range(3, 7).mapToDouble(k -> stored[k] * read[k]).sum());
            for (int k = 3; k < 7; k++) stored[k] *= sign / norm;
        }
        // Its accelerations are interpolated at the times of the rates.
        int exact = averaged ? 3 : stored.length;
        assertArrayEquals(Arrays.copyOf(stored, exact), Arrays.copyOf(read, exact), 1e-12, name);
        assertArrayEquals(stored, read, 0.01, name);
    }

    private static double[] first(JsonObject expected) {
        return expected.getAsJsonArray("first").asList().stream()
                .mapToDouble(JsonElement::getAsDouble)
                .toArray();
    }

    private static double[] first(SensorLog log) {
        if (log instanceof ImuLog imu)
            return join(imu.angularRate(0), imu.acceleration(0).toArray());
        if (log instanceof OrientationLog turns)
            return join(Vector3.ZERO, turns.orientation(0).quaternion());
        if (log instanceof Trajectory poses)
            return join(poses.pose(0).position(), poses.pose(0).rotation().quaternion());
        PositionLog positions = (PositionLog) log;
        return positions
                .origin()
                .map(fix -> new double[] {fix.latitude(), fix.longitude(), fix.height()})
                .orElse(positions.position(0).toArray());
    }

    private static double[] join(Vector3 head, double[] tail) {
        return Stream.of(head.toArray(), tail).flatMapToDouble(Arrays::stream).toArray();
    }

    @Test
    void chainsAgreeWithTheTopicsThatStateTheSamePoses() throws IOException {
        assertEquals(
                517,
                Recording.open(shared("tf-lz4.bag")).read("/tf:odom.base_link").size());
        List<SensorLog> logs = Recording.open(shared("nav2.mcap")).read(List.of("/odom", "/tf:base_footprint.odom"));
        assertEquals(2639, logs.get(1).size());
        for (int i = 0; i < 2639; i += 100) {
            Drive.assertPose(((Trajectory) logs.get(0)).pose(i).inverse(), ((Trajectory) logs.get(1)).pose(i));
        }
    }

    @Test
    void aCutBagGivesItsWholeChunks(@TempDir Path folder) throws IOException {
        Path cut =
                Files.write(folder.resolve("cut.bag"), Arrays.copyOf(Files.readAllBytes(shared("husky.bag")), 700_000));
        SensorLog log = Recording.open(cut).read("/imu/data");
        assertEquals(4959, log.size());
        Drive.assertFinds(log, RecordingCode.TRUNCATED_FILE);
    }

    @Test
    void topicsThatGiveNoLogAreNamedWithThoseThatDo() {
        Drive.assertRefused(shared("old-sqlite"), "/rosout", "/rosout", "no messages", "/imu, /pose");
        Drive.assertRefused(shared("old-sqlite"), "/battery", "BatteryState", "/imu, /pose");
        Drive.assertRefused(shared("tf-lz4.bag"), "/tf", "two frames", "/tf:odom.base_footprint");
        Drive.assertRefused(shared("frc-field.wpilog"), "/x", "wpilog");
    }

    @Test
    void theMotionTopicsLeaveOutCopiesJointsAndCorrections() throws IOException {
        List<String> passedOver = new ArrayList<>();
        assertEquals(
                Set.of("/amcl_pose", "/odom"),
                Recording.open(shared("nav2.mcap")).readMotion(passedOver::add).keySet());
        assertEquals(4, passedOver.size(), passedOver.toString());
        assertEquals(
                Set.of("sensor_combined", "vehicle_attitude+vehicle_local_position"),
                Recording.open(shared("px4-flight.ulg"))
                        .readMotion(passedOver::add)
                        .keySet());
    }
}
