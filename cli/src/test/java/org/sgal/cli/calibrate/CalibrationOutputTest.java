package org.sgal.cli.calibrate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;
import static org.sgal.cli.calibrate.Results.extrinsics;
import static org.sgal.cli.calibrate.Results.number;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.cli.Run;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

class CalibrationOutputTest {
    @TempDir
    static Path folder;

    private static Path mocap, camera;
    private static JsonObject truth;

    @BeforeAll
    static void simulate() {
        truth = sgal("simulate", "logs", "-o", folder, "--seconds", 12, "--json")
                .exits(0)
                .json();
        mocap = folder.resolve("mocap.tum");
        camera = folder.resolve("camera.tum");
    }

    @Test
    void theMatrixMapsTheSensorsPointsAndTheResidualsAreTheNoise() {
        Path imu = folder.resolve("imu.csv");
        JsonObject line = sgal("calibrate", imu, camera, "--json").exits(0).json();
        double[][] matrix = new Gson().fromJson(line.get("matrix"), double[][].class);
        Vector3 point = Vector3.of(0.3, -0.2, 0.5),
                expected =
                        extrinsics(truth)
                                .rotation()
                                .act(point)
                                .plus(extrinsics(truth).position());
        for (int r = 0; r < 3; r++)
            assertEquals(expected.get(r), Vector3.fromArray(matrix[r], 0).dot(point) + matrix[r][3], 0.01);
        assertArrayEquals(new double[] {0, 0, 0, 1}, matrix[3]);

        // The camera has a noise of 2 mm and 3 mrad on each of three axes.
        JsonObject rms = line.getAsJsonObject("residual_rms");
        assertEquals(1, number(rms, "translation") / (0.002 * Math.sqrt(3)), 0.2);
        assertEquals(1, number(rms, "rotation") / (0.003 * Math.sqrt(3)), 0.2);

        String text = sgal("calibrate", imu, camera).exits(0).out();
        assertEquals(1, printed(text, "translation") / (1000 * number(rms, "translation")), 0.01);
        assertEquals(1, printed(text, "rotation") / Math.toDegrees(number(rms, "rotation")), 0.01);
        assertEquals(1, printed(text, "gyro") / number(rms, "angular_rate"), 0.01);
        assertEquals(1, printed(text, "accel") / number(rms, "acceleration"), 0.01);
        String[] cells = text.substring(text.indexOf("T_ref_sensor")).split("\\s+", -1);
        for (int k = 0; k < 16; k++) assertEquals(matrix[k / 4][k % 4], Double.parseDouble(cells[1 + k]), 1e-6);
    }

    @Test
    void aFailureIsMarkedInEveryOutput() throws IOException {
        Path yaml = folder.resolve("failed.yaml"), page = folder.resolve("failed.html");
        Run run = sgal("calibrate", mocap, camera, "--negate", "y", "-o", yaml, "--report", page)
                .exits(3);
        List<String> lines = run.out().lines().toList();
        assertTrue(lines.getFirst().contains("FAILED"), run.out());
        assertTrue(lines.size() > 3 && lines.stream().skip(1).allMatch(row -> row.startsWith("? ")), run.out());
        assertFalse(run.out().contains("T_ref_sensor") || run.out().contains("sigma"), run.out());
        assertTrue(run.err().startsWith("error: ") && run.err().contains(yaml.toString()), run.err());
        assertTrue(Files.readString(yaml).contains("# FAILED"));
        assertTrue(Files.readString(page).contains("\"tone\":\"alarm\""));
    }

    @Test
    void aRecordingsPathIsNotRepeatedAndItsTopicsNameItsLogs() {
        Path recording = folder.resolve("rig.mcap");
        sgal("simulate", "logs", "-o", recording, "--seconds", 6, "--offset", 0.25)
                .exits(0);
        Run run = sgal("calibrate", recording, "--offset", "/camera=0.25").exits(0);
        assertFalse((run.out() + run.err()).contains("rig.mcap"), run.out() + run.err());
        assertTrue(
                run.out().startsWith("/camera against /imu: converged\n")
                        && run.out().contains("(held)"),
                run.out());
        assertEquals(
                1, run.out().lines().filter(row -> row.contains("gyro bias")).count(), run.out());
    }

    @Test
    void logsOfOneNameKeepEnoughOfTheirPaths() throws IOException {
        Path
                first =
                        Files.copy(
                                mocap,
                                Files.createDirectory(folder.resolve("a")).resolve("poses.tum")),
                second =
                        Files.copy(
                                camera,
                                Files.createDirectory(folder.resolve("b")).resolve("poses.tum"));
        String text = sgal("calibrate", first, second).exits(0).out();
        assertTrue(text.startsWith("b/poses.tum against a/poses.tum: converged\n"), text);
    }

    @Test
    void rowsOfZerosAreGaps() throws IOException {
        List<String> rows = new ArrayList<>(Files.readAllLines(camera));
        for (int k = 0; k < rows.size(); k++) {
            if (k % 80 >= 65) rows.set(k, rows.get(k).split(" ", -1)[0] + " 0.0000000".repeat(7));
        }
        Path occluded = Files.write(folder.resolve("cam-occluded.tum"), rows);
        JsonObject line = sgal("calibrate", mocap, occluded, "--json").exits(0).json();
        assertTrue(Run.codes(line).contains("invalid_samples"), line.toString());
        assertEquals(number(truth, "time_offset"), number(line, "time_offset"), 1e-3);
        SGal3 error = extrinsics(line).between(extrinsics(truth));
        assertEquals(0, error.position().norm(), 0.005);
        assertEquals(0, error.rotation().log().norm(), 0.003);
    }

    private static double printed(String text, String kind) {
        Matcher row = Pattern.compile("residual RMS +" + kind + " (\\S+)").matcher(text);
        assertTrue(row.find(), text);
        return Double.parseDouble(row.group(1));
    }
}
