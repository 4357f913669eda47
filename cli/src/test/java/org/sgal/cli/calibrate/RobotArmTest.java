package org.sgal.cli.calibrate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;
import static org.sgal.cli.calibrate.Results.extrinsics;
import static org.sgal.cli.calibrate.Results.numbers;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.cli.Run;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.yaml.snakeyaml.Yaml;

/** Twenty stations of a robot arm, and a fixed camera that sees a marker on its hand. */
class RobotArmTest {
    private static final int STATIONS = 20;
    private static final SGal3 MARKER = SGal3.ofPose(SO3.exp(Vector3.of(0.3, -0.5, 1)), Vector3.of(0.1, -0.05, 0.03));
    private static final SGal3 CAMERA = SGal3.ofPose(SO3.exp(Vector3.of(-1.2, -1.3, 0.9)), Vector3.of(0.9, 0.2, 0.6));

    @TempDir
    static Path folder;

    private static final List<SGal3> HAND = new ArrayList<>();
    private static Path rotationVectors, eulerAngles, marker;

    @BeforeAll
    static void writeStations() throws IOException {
        var random = new Random(4);
        StringBuilder vectors = new StringBuilder("t,x,y,z,rx,ry,rz\n"),
                angles = new StringBuilder("t,x[mm],y[mm],z[mm],roll[deg],pitch[deg],yaw[deg]\n");
        List<SGal3> seen = new ArrayList<>();
        for (int k = 0; k < STATIONS; k++) {
            Vector3 euler = Vector3.of(Math.PI, 0, 0).plus(noise(random, 0.35));
            SO3 rotation = SO3.exp(Vector3.of(euler.x(), 0, 0))
                    .compose(SO3.exp(Vector3.of(0, euler.y(), 0)))
                    .compose(SO3.exp(Vector3.of(0, 0, euler.z())));
            Vector3 position = Vector3.of(0.45, 0, 0.35).plus(noise(random, 0.08));
            HAND.add(SGal3.ofPose(rotation, position));
            vectors.append(k + cells(position) + cells(rotation.log()) + "\n");
            angles.append(k + cells(position.times(1000)) + cells(euler.times(180 / Math.PI)) + "\n");
            seen.add(CAMERA.between(HAND.getLast().compose(MARKER))
                    .compose(SGal3.ofPose(SO3.exp(noise(random, 0.005)), noise(random, 0.001))));
        }
        rotationVectors = Files.writeString(folder.resolve("hand-ur.csv"), vectors);
        eulerAngles = Files.writeString(folder.resolve("hand-xyz-euler.csv"), angles);
        marker = folder.resolve("marker.tum");
        Trajectory.of(
                        IntStream.range(0, STATIONS)
                                .mapToLong(k -> k * 1_000_000_000L)
                                .toArray(),
                        seen)
                .save(marker);
    }

    @Test
    void rotationVectorsAreAskedForAndThenGiveTheTruth() {
        Run asked = calibrate(rotationVectors).exits(2);
        assertTrue(asked.err().contains("--angles rotvec"), asked.err());
        assertEquals("", asked.out());
        assertTruth(calibrate(rotationVectors, "--angles", "rotvec").exits(0).json());
        assertTrue(calibrate(rotationVectors, "--angles", "rpy").exits(2).err().contains("--angles: 'rpy'"));
    }

    @Test
    void theEulerOrderIsNamedAndThenGivesTheTruth() {
        JsonObject failed = calibrate(eulerAngles).exits(3).json();
        String first = failed.getAsJsonArray("warnings").get(0).getAsString();
        assertTrue(first.endsWith("--angles hand-xyz-euler.csv=XYZ"), failed.toString());
        assertTruth(calibrate(eulerAngles, "--angles", "hand-xyz-euler.csv=XYZ")
                .exits(0)
                .json());
    }

    @Test
    void convertTakesTheConventionToo() throws IOException {
        Path poses = folder.resolve("hand.tum");
        sgal("convert", rotationVectors, poses).exits(2);
        assertFalse(Files.exists(poses));
        for (Map.Entry<String, Path> log :
                Map.of("rotvec", rotationVectors, "XYZ", eulerAngles).entrySet()) {
            sgal("convert", log.getValue(), poses, "--angles", log.getKey()).exits(0);
            Trajectory read = (Trajectory) SensorLog.read(poses);
            for (int k = 0; k < STATIONS; k++) assertPose(HAND.get(k), read.pose(k), 1e-7, 1e-7);
        }
    }

    @Test
    void againstPositionsTheTranslationIsSaidToBeInTheSensorsAxes() {
        JsonObject line = calibrate(rotationVectors, "--columns", "hand-ur.csv=t,x,y,z")
                .exits(0)
                .json();
        assertEquals("sensor", line.get("translation_axes").getAsString());
        assertArrayEquals(
                MARKER.rotation().inverse().act(MARKER.position()).toArray(), numbers(line, "translation"), 0.006);
        String text = sgal("calibrate", rotationVectors, marker, "--offset", 0, "--columns", "hand-ur.csv=t,x,y,z")
                .out();
        assertTrue(text.contains(" m in the axes of marker.tum"), text);
    }

    @Test
    void theFixedCamerasPoseHasSigmasInJsonAndYaml() throws IOException {
        Path file = folder.resolve("result.yaml");
        JsonObject world = calibrate(rotationVectors, "--angles", "rotvec", "-o", file)
                .exits(0)
                .json()
                .getAsJsonObject("world");
        Vector3 translation = extrinsics(world).position().minus(CAMERA.position()),
                rotation =
                        extrinsics(world)
                                .rotation()
                                .compose(CAMERA.rotation().inverse())
                                .log();
        for (int k = 0; k < 3; k++) {
            double metres = numbers(world, "translation_sigma")[k], radians = numbers(world, "rotation_sigma")[k];
            assertTrue(metres > 1e-4 && metres < 0.01 && radians > 1e-4 && radians < 0.01, world.toString());
            assertEquals(0, translation.get(k), 4 * metres);
            assertEquals(0, rotation.get(k), 4 * radians);
        }
        Map<String, Map<String, Object>> chain = new Yaml().load(Files.readString(file));
        JsonObject stored =
                new Gson().toJsonTree(chain.get("cam0").get("world")).getAsJsonObject();
        assertEquals(world.get("matrix"), stored.get("T"));
        assertEquals(world.get("translation_sigma"), stored.get("translation_sigma"));
        assertEquals(world.get("rotation_sigma"), stored.get("rotation_sigma"));
    }

    @Test
    void aWindowOfStationsLeavesNoneUnpaired() {
        JsonObject line = calibrate(rotationVectors, "--angles", "rotvec", "--from", 3, "--to", 17)
                .exits(0)
                .json();
        assertFalse(Run.codes(line).contains("unpaired_stations"), line.toString());
        assertTruth(line);
    }

    private static Run calibrate(Path hand, Object... flags) {
        List<Object> command = new ArrayList<>(List.of("calibrate", hand, marker, "--offset", 0, "--json"));
        command.addAll(List.of(flags));
        return sgal(command.toArray());
    }

    private static void assertTruth(JsonObject line) {
        assertEquals("reference", line.get("translation_axes").getAsString());
        assertPose(MARKER, extrinsics(line), 0.005, 0.015);
        assertPose(CAMERA, extrinsics(line.getAsJsonObject("world")), 0.01, 0.015);
    }

    private static void assertPose(SGal3 expected, SGal3 actual, double metres, double radians) {
        assertEquals(0, expected.position().minus(actual.position()).norm(), metres);
        assertEquals(0, expected.rotation().between(actual.rotation()).log().norm(), radians);
    }

    private static Vector3 noise(Random random, double sigma) {
        return Vector3.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .times(sigma);
    }

    private static String cells(Vector3 vector) {
        return "," + vector.x() + "," + vector.y() + "," + vector.z();
    }
}
