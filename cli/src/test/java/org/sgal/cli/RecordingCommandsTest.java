package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.io.SensorLog;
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
