package org.sgal.cli.calibrate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;
import static org.sgal.cli.calibrate.Results.extrinsics;
import static org.sgal.cli.calibrate.Results.number;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.cli.Run;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.simulation.Motion;

class WholeRigTest {
    private static final long START_NANOS = 1_700_000_000_000_000_000L;
    private static final Motion MOTION = Motion.tumbling(1);

    @TempDir
    static Path folder;

    private static Path mocap, camera;
    private static JsonObject truth;

    @BeforeAll
    static void simulate() {
        truth = sgal(
                        "simulate",
                        "logs",
                        "-o",
                        folder,
                        "--seconds",
                        15,
                        "--sensor",
                        "gps,orientations,gyroscope,imu",
                        "--json")
                .exits(0)
                .json();
        sgal("simulate", "logs", "-o", folder.resolve("other"), "--seconds", 15, "--seed", 2)
                .exits(0);
        mocap = folder.resolve("mocap.tum");
        camera = folder.resolve("camera.tum");
    }

    @Test
    void everyKindIsCalibratedAndAStrangerFailsAlone() throws IOException {
        Path aligned = folder.resolve("new/aligned"), fused = aligned.resolve("fused.tum");
        List<Object> command =
                new ArrayList<>(List.of("calibrate", mocap, "--json", "--aligned", aligned, "--trajectory", fused));
        Stream.of("gps.csv", "orientations.csv", "gyroscope.csv", "imu2.csv", "camera.tum", "other/camera.tum")
                .map(folder::resolve)
                .forEach(command::add);
        Run run = sgal(command.toArray()).exits(3);
        List<JsonObject> lines = run.lines();
        for (int k = 0; k < 5; k++) {
            JsonObject line = lines.get(k),
                    exact = k < 4 ? truth.getAsJsonArray("sensors").get(k).getAsJsonObject() : truth;
            assertEquals("converged", line.get("status").getAsString(), line.toString());
            assertEquals(number(exact, "time_offset"), number(line, "time_offset"), 4e-3);
            boolean showsPosition = k != 1 && k != 2, showsRotation = k != 0;
            if (showsPosition)
                assertEquals(
                        0,
                        extrinsics(line)
                                .position()
                                .minus(extrinsics(exact).position())
                                .norm(),
                        0.015);
            if (showsRotation)
                assertEquals(
                        0,
                        extrinsics(line)
                                .between(extrinsics(exact))
                                .rotation()
                                .log()
                                .norm(),
                        5e-3);
            assertEquals(
                    !showsPosition || !showsRotation,
                    line.get("unobservable").toString().contains("\"hidden\":true"),
                    line.toString());
        }
        assertEquals("no_match", lines.get(5).get("status").getAsString());
        assertTrue(run.err().contains("camera-2.tum is not written"), run.err());
        assertFalse(Files.exists(aligned.resolve("camera-2.tum")));
        assertFollowsTheBody(fused, 0.002);
        assertFollowsTheBody(aligned.resolve("camera.tum"), 0.007);
        assertTrue(SensorLog.read(aligned.resolve("imu2.csv")) instanceof ImuLog);
        assertTrue(SensorLog.read(aligned.resolve("gps.tum")) instanceof Trajectory);

        // Each simulated world starts at its sensor's first pose.
        double start = (SensorLog.read(camera).stampNanos(0) - START_NANOS) / 1e9 + number(truth, "time_offset");
        SGal3 error = extrinsics(lines.get(4).getAsJsonObject("world"))
                .between(body(start).compose(extrinsics(truth)));
        assertEquals(0, error.position().norm() + error.rotation().log().norm(), 5e-3);
    }

    @Test
    void aDriftAndAStepAreReportedAndTakenOutOfTheAlignedLog() throws IOException {
        Path logs = folder.resolve("clock"), aligned = logs.resolve("aligned");
        JsonObject exact = sgal(
                        "simulate",
                        "logs",
                        "-o",
                        logs,
                        "--seconds",
                        45,
                        "--clock-drift",
                        5e-4,
                        "--clock-step",
                        "30:-0.1",
                        "--json")
                .exits(0)
                .json();
        JsonObject line = sgal(
                        "calibrate",
                        logs.resolve("mocap.tum"),
                        logs.resolve("camera.tum"),
                        "--json",
                        "--aligned",
                        aligned)
                .exits(0)
                .json();
        assertEquals(5e-4, number(line, "clock_drift"), 5e-5);
        assertEquals(1, line.getAsJsonArray("clock_steps").size());
        JsonObject step = line.getAsJsonArray("clock_steps").get(0).getAsJsonObject();
        double at = number(exact.getAsJsonArray("clock_steps").get(0).getAsJsonObject(), "at");
        assertEquals(-0.1, number(step, "size"), 2e-3);
        assertEquals(at, number(step, "at"), 0.5);
        assertEquals(at - 15, number(line, "time_offset_at"), 1);
        assertFollowsTheBody(aligned.resolve("camera.tum"), 0.01);
    }

    @Test
    void anOffsetIsHeldForTheLogThatIsNamed() {
        double held = number(truth, "time_offset") + 1e-4;
        List<JsonObject> lines = sgal(
                        "calibrate",
                        mocap,
                        camera,
                        folder.resolve("orientations.csv"),
                        "--json",
                        "--offset",
                        "camera.tum=" + held)
                .exits(0)
                .lines();
        assertEquals(held, number(lines.get(0), "time_offset"), 1e-9);
        assertEquals(0, number(lines.get(0), "time_offset_sigma"));
        assertTrue(number(lines.get(1), "time_offset_sigma") > 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--aligned ~|would replace the input",
                "--aligned ~/truth.json|needs a folder",
                "--aligned ~/x.tum --trajectory ~/x.tum|also writes",
                "--aligned ~/x --trajectory ~/x/camera.tum|also writes",
                "--trajectory ~/imu.csv|other than poses",
                "--trajectory ~/x.png|end it in .tum",
                "--offset soon|give seconds",
                "--offset mocap.tum=0|is the reference",
                "--negate ax|has no column 'ax'"
            })
    void aBadFlagIsRefusedBeforeAnyWork(String flags, String cause) {
        List<Object> command = new ArrayList<>(List.of("calibrate", mocap, camera));
        Stream.of(flags.split(" ", -1)).forEach(word -> command.add(word.replace("~", folder.toString())));
        Run run = sgal(command.toArray()).exits(2);
        assertTrue(run.err().contains(cause), run.err());
        assertEquals("", run.out());
        assertFalse(Files.exists(folder.resolve("x")));
    }

    /** As evo would compare it with no alignment of its own. */
    private static void assertFollowsTheBody(Path file, double mostRms) throws IOException {
        Trajectory poses = (Trajectory) SensorLog.read(file);
        double metres = 0, radians = 0;
        for (int k = 0; k < poses.size(); k++) {
            SGal3 error = body((poses.stampNanos(k) - START_NANOS) / 1e9).between(poses.pose(k));
            metres += Math.pow(error.position().norm(), 2) / poses.size();
            radians += Math.pow(error.rotation().log().norm(), 2) / poses.size();
        }
        assertTrue(poses.size() > 100, file.toString());
        assertEquals(0, Math.sqrt(metres), mostRms, file.toString());
        assertEquals(0, Math.sqrt(radians), mostRms, file.toString());
    }

    /** In the motion capture's world. */
    private static SGal3 body(double seconds) {
        return MOTION.pose(0).between(MOTION.pose(seconds));
    }
}
