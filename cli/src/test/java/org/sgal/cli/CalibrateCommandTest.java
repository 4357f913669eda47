package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrateCommandTest {
    @TempDir
    static Path folder;

    private static Path mocap, camera, imu;
    private static JsonObject truth;

    @BeforeAll
    static void simulate() {
        truth = sgal("simulate", "logs", "-o", folder, "--seconds", 12, "--json")
                .exits(0)
                .json();
        mocap = folder.resolve("mocap.tum");
        camera = folder.resolve("camera.tum");
        imu = folder.resolve("imu.csv");
    }

    @Test
    void severalSensorsGiveOneGraphThatSolveReproduces() throws IOException {
        Path graph = folder.resolve("graph.pb"), yaml = folder.resolve("chain.yaml");
        List<JsonObject> lines = sgal("calibrate", mocap, camera, imu, "--json", "--save-graph", graph, "-o", yaml)
                .exits(0)
                .lines();
        assertEquals(number(truth, "time_offset"), number(lines.get(0), "time_offset"), 1e-3);
        assertEquals(0, number(lines.get(1), "time_offset"), 1e-3);
        assertEquals(0.03, lines.get(1).getAsJsonArray("gyro_bias").get(2).getAsDouble(), 1e-3);
        double chi2 = number(lines.get(0), "chi2") + number(lines.get(1), "chi2");
        JsonObject solved = sgal("solve", graph, "--json").exits(0).json();
        assertEquals(chi2, number(solved, "initial_chi2"), 1e-9 * chi2);
        assertEquals(chi2, number(solved, "final_chi2"), 1e-5 * chi2);
        assertTrue(Files.readString(yaml).contains("T_cn_cnm1"));
    }

    @Test
    void lengthsWithAScaleAreCalledMetresOnlyIfAnAccelerometerTellsThem() {
        String alone = sgal("calibrate", mocap, camera, "--scale").exits(0).out();
        assertTrue(alone.contains(" reference units in the axes of mocap.tum") && !alone.contains(" m "), alone);
        String felt = sgal("calibrate", camera, imu, "--scale").exits(0).out();
        assertTrue(felt.contains(" m per unit"), felt);
    }

    @Test
    void aMisreadLogExitsThreeAndNamesTheFlag() {
        Run run = sgal("calibrate", mocap, camera, "--quaternion", camera + "=wxyz")
                .exits(3);
        assertTrue(run.out().contains("t_reference = t_sensor "), run.out());
        assertTrue(run.err().contains("add --quaternion xyzw"), run.err());
    }

    @Test
    void withoutAnEstimateNoFileIsWritten() {
        Path still = folder.resolve("still"), yaml = folder.resolve("none.yaml");
        sgal("simulate", "logs", "-o", still, "--seconds", 5, "--motion", "still")
                .exits(0);
        JsonObject line = sgal("calibrate", mocap, still.resolve("camera.tum"), "--json", "-o", yaml)
                .exits(3)
                .json();
        assertEquals("no_motion", line.get("status").getAsString());
        assertTrue(line.get("time_offset").isJsonNull());
        assertFalse(Files.exists(yaml));
    }

    @Test
    void badUsageIsExplained() {

        refused("would replace", "calibrate", mocap, camera, "-o", camera);
        refused("end it in .pb", "calibrate", mocap, camera, "--save-graph", folder.resolve("a.g2o"));
        refused("--max-offset", "calibrate", mocap, camera, "--max-offset", -1);
        refused("name a log", "calibrate", mocap, camera, "--time-unit", "other=ms");
        refused("do not apply", "simulate", "sphere", "-o", folder.resolve("a.pb"), "--drift", 1);
        refused("must be from 2", "simulate", "corridor", "-o", folder.resolve("a.pb"), "--variables", 1);
    }

    @Test
    void aSimulatedGraphSolvesToTheOptimumOfItsTruth() {
        Path graph = folder.resolve("sphere.g2o"), exact = folder.resolve("truth.pb");
        sgal("simulate", "sphere", "--variables", 100, "-o", graph, "--truth", exact)
                .exits(0);
        double best =
                number(sgal("solve", exact, "--init", "file", "--json").exits(0).json(), "final_chi2");
        assertEquals(best, number(sgal("solve", graph, "--json").exits(0).json(), "final_chi2"), 1e-4 * best);
        assertEquals(900, best, 200);
    }

    private static void refused(String cause, Object... arguments) {
        String message = sgal(arguments).exits(2).err();
        assertTrue(message.contains(cause), message);
    }

    private static double number(JsonObject line, String key) {
        return line.get(key).getAsDouble();
    }
}
