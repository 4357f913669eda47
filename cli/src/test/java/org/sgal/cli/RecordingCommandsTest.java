package org.sgal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.sgal.cli.Run.sgal;

import com.google.gson.JsonObject;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.input.NamedLogs;
import org.sgal.cli.input.RecordingFlags;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.recordings.Recording;
import org.sgal.testing.SharedData;

class RecordingCommandsTest {
    @TempDir
    Path folder;

    private Path simulate(String name) {
        Path file = folder.resolve(name);
        sgal("simulate", "logs", "-o", file, "--seconds", "6", "--offset", "0.25")
                .exits(0);
        return file;
    }

    @Test
    void aTopicConvertsToTheLogThatWasRecorded() throws IOException {
        Path recording = simulate("a:b.mcap");
        Path logs = simulate("logs");
        assertEquals(
                "{\"topic\":\"/imu\",\"type\":\"sensor_msgs/msg/Imu\",\"kind\":\"imu\",\"count\":1201}",
                sgal("topics", recording, "--json").exits(0).lines().get(1).toString());
        sgal("convert", recording + ":/imu", folder.resolve("imu.csv")).exits(0);
        assertEquals(Files.readString(logs.resolve("imu.csv")), Files.readString(folder.resolve("imu.csv")));
        Path lookalike = Files.copy(logs.resolve("mocap.tum"), Path.of(recording + ":imu"));
        assertTrue(sgal("convert", lookalike, folder.resolve("poses.tum"))
                .exits(0)
                .out()
                .contains("601 poses"));
    }

    @Test
    void aRecordingAloneIsAWholeCalibration() {
        Path recording = simulate("rig.mcap");
        Run run = sgal("calibrate", recording, "--json").exits(0);
        assertTrue(run.err().contains("Took /imu as the reference"), run.err());
        assertEquals(2, run.lines().size());
        JsonObject camera = run.lines().get(0);
        assertEquals(recording + ":/camera", camera.get("sensor").getAsString());
        assertEquals(0.25, camera.get("time_offset").getAsDouble(), 0.005);
    }

    @Test
    void aRestingBodyIsNotTheReference() throws IOException {
        Recording rig = Recording.open(simulate("rig.mcap"));
        var random = new Random(1);
        long start = rig.read("/mocap").stampNanos(0);
        long[] stamps =
                LongStream.range(0, 3000).map(i -> start + 2_000_000 * i).toArray();
        List<Vector3> noise = Stream.generate(
                        () -> Vector3.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                                .times(1e-3))
                .limit(stamps.length)
                .toList();
        Path file = folder.resolve("room.mcap");
        Recording.writeMcap(
                file,
                Map.of(
                        "/chair",
                                Trajectory.of(
                                        stamps,
                                        noise.stream()
                                                .map(v -> SGal3.ofPose(SO3.exp(v), v))
                                                .toList()),
                        "/spare_imu",
                                ImuLog.of(
                                        stamps,
                                        noise.stream()
                                                .map(Vector3.of(0.05, 0, 0)::plus)
                                                .toList(),
                                        noise.stream()
                                                .map(Vector3.of(0, 0, 9.8)::plus)
                                                .toList()),
                        "/mocap", rig.read("/mocap"),
                        "/camera", rig.read("/camera")),
                "a test");
        var terminal = new Terminal(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), 0);
        assertEquals(
                Path.of(file + ":/mocap"),
                NamedLogs.ofRig(List.of(file), _ -> true, new RecordingFlags(), terminal)
                        .names()
                        .getFirst());
    }

    @Test
    void controlCharactersInATopicStayText() throws IOException {
        Path file = folder.resolve("odd.mcap");
        String topic = "/a\nerror: b\u001b[2J";
        Recording.writeMcap(
                file, Map.of(topic, Recording.open(simulate("rig.mcap")).read("/mocap")), "a test");
        Run listing = sgal("topics", file).exits(0);
        Run refusal =
                sgal("convert", file + ":/other", folder.resolve("out.tum")).exits(2);
        assertEquals(2, listing.out().lines().count());
        assertEquals(1, refusal.err().lines().count());
        assertFalse((listing.out() + refusal.err()).contains("\u001b"));
        assertEquals(
                topic,
                sgal("topics", file, "--json").lines().getFirst().get("topic").getAsString());
    }

    @Test
    void anUnusableTemporaryFolderGivesOneLineOfError() throws Exception {
        // No folder can be made in /proc, even by root.
        assumeTrue(Files.isDirectory(Path.of("/proc")));
        // The package has no SLF4J, so SQLite's driver uses the JDK's logging there.
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.contains("slf4j"))
                .collect(Collectors.joining(File.pathSeparator));
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Djava.io.tmpdir=/proc",
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        classPath,
                        Main.class.getName(),
                        "topics",
                        SharedData.path("data/recordings/old-sqlite").toString())
                .redirectErrorStream(true)
                .start();
        List<String> lines = process.inputReader(UTF_8)
                .lines()
                .filter(line -> !line.startsWith("Picked up"))
                .toList();
        assertEquals(2, process.waitFor());
        assertEquals(1, lines.size(), lines.toString());
        assertTrue(lines.getFirst().contains("-Djava.io.tmpdir"), lines.getFirst());
    }

    @Test
    void mistakesListTheTopicsAndLoseNothing() throws IOException {
        Path recording = Files.move(simulate("rig.mcap"), folder.resolve("rig.csv"));
        byte[] before = Files.readAllBytes(recording);
        Path output = folder.resolve("out.tum");
        assertRefused("/camera, /imu, /mocap", "convert", recording + ":/odom", output);
        assertRefused("/camera, /imu, /mocap", "convert", recording, output);
        assertRefused("holds no graph", "convert", recording + ":/imu", folder.resolve("out.pb"));
        assertRefused("would replace the input", "convert", recording + ":/imu", recording);
        assertRefused(
                "would replace the input", "calibrate", recording + ":/imu", recording + ":/mocap", "-o", recording);
        assertRefused("SENSOR is missing", "calibrate", recording + ":/imu");
        assertRefused("none of the topics", "convert", recording + ":/mocap", output, "--receive-times-of", "/imu");
        assertRefused("are for text logs", "convert", recording + ":/mocap", output, "--time-unit", "ms");
        Path foreign = Files.writeString(folder.resolve("real.mcap"), "another recording");
        assertRefused("would replace", "simulate", "logs", "-o", foreign);
        assertRefused("does not start as a recording", "topics", foreign);
        assertArrayEquals(before, Files.readAllBytes(recording));
    }

    @Test
    void receiveTimesNameATopicWithOrWithoutItsSlash() {
        Path recording = simulate("rig.mcap");
        for (List<String> names : List.of(List.of("/mocap", "mocap"), List.of("mocap", "/mocap"))) {
            Run run = sgal(
                            "convert",
                            recording + ":" + names.get(0),
                            folder.resolve("out.tum"),
                            "--receive-times-of",
                            names.get(1))
                    .exits(0);
            assertTrue(run.err().contains("the stamps are receive times"), run.err());
        }
    }

    @Test
    void halvesOfPosesBecomeTumWithAWarning() throws IOException {
        Path output = folder.resolve("attitude.tum");
        Run run = sgal("convert", SharedData.path("data/recordings/px4-gps.ulg") + ":vehicle_attitude", output)
                .exits(0);
        assertTrue(run.err().contains("no positions"), run.err());
        assertEquals(131, SensorLog.read(output).size());
    }

    private static void assertRefused(String words, Object... arguments) {
        String error = sgal(arguments).exits(2).err();
        assertTrue(error.contains(words), error);
    }
}
