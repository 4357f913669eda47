package org.sgal.cli.calibrate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;
import static org.sgal.cli.calibrate.Results.extrinsics;
import static org.sgal.cli.calibrate.Results.number;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;

/** A camera that is moved after 12 of 24 s, and whose clock is years from the reference's. */
class TimeWindowTest {
    private static final double OFFSET = 1.6e9 + 0.25;
    private static final SimulatedRig BEFORE =
            SimulatedRig.of(Motion.tumbling(7), 24, 7).withTimeOffset(OFFSET);
    private static final SGal3 MOVE = SGal3.ofPose(SO3.exp(Vector3.of(0, 0.2, 0)), Vector3.of(0.1, 0, 0));

    @TempDir
    static Path folder;

    private static Path mocap, camera;
    private static long startNanos;

    @BeforeAll
    static void writeLogs() throws IOException {
        Trajectory reference = BEFORE.mocap(SimulatedRig.MOCAP_ERRORS),
                poses = BEFORE.camera(SimulatedRig.CAMERA_ERRORS);
        startNanos = reference.stampNanos(0);
        long[] stamps =
                IntStream.range(0, poses.size()).mapToLong(poses::stampNanos).toArray();
        List<SGal3> moved = IntStream.range(0, poses.size())
                .mapToObj(k -> (stamps[k] - startNanos) / 1e9 + OFFSET < 12
                        ? poses.pose(k)
                        : poses.pose(k).compose(MOVE))
                .toList();
        mocap = folder.resolve("mocap.tum");
        camera = folder.resolve("camera.tum");
        reference.save(mocap);
        Trajectory.of(stamps, moved).save(camera);
    }

    @ParameterizedTest
    @CsvSource({"--to,11.5,0,11.5", "--from,12.5,12.5,24"})
    void eachPartGivesItsOwnExtrinsicsAndOnlyItsSamples(String flag, double value, double from, double to)
            throws IOException {
        Path aligned = folder.resolve("aligned" + flag);
        JsonObject line = sgal(
                        "calibrate", mocap, camera, "--json", flag, value, "--time-unit", "s", "--aligned", aligned)
                .exits(0)
                .json();
        assertEquals(OFFSET, number(line, "time_offset"), 1e-3);
        SGal3 error = extrinsics(line)
                .between(from == 0 ? BEFORE.mounting() : BEFORE.mounting().compose(MOVE));
        assertEquals(0, error.position().norm(), 0.005);
        assertEquals(0, error.rotation().log().norm(), 0.003);
        SensorLog used = SensorLog.read(aligned.resolve("camera.tum"));
        assertEquals(from, (used.stampNanos(0) - startNanos) / 1e9, from == 0 ? 0.6 : 0.05);
        assertEquals(to, (used.stampNanos(used.size() - 1) - startNanos) / 1e9, from == 0 ? 0.05 : 0.6);
    }

    @Test
    void aWindowDoesNotHideThatTheMotionRepeats() throws IOException {
        SimulatedRig rig = SimulatedRig.of(Motion.periodic(5, 2), 16, 5);
        Path reference = folder.resolve("periodic-mocap.tum"), sensor = folder.resolve("periodic-camera.tum");
        rig.mocap(SimulatedRig.MOCAP_ERRORS).save(reference);
        rig.camera(SimulatedRig.CAMERA_ERRORS).save(sensor);
        JsonObject line = sgal("calibrate", reference, sensor, "--json", "--from", 4, "--to", 11)
                .exits(3)
                .json();
        assertEquals("ambiguous_offset", line.get("status").getAsString());
    }

    @ParameterizedTest
    @CsvSource({
        "-1,5,--from must",
        "NaN,5,--from must",
        "5,5,--to must",
        "0,NaN,--to must",
        "1.7e9,1e300,lasts 24 s",
        "1.001,1.002,no sample"
    })
    void anEmptyWindowIsRefused(String from, String to, String cause) {
        String message = sgal("calibrate", mocap, camera, "--from", from, "--to", to)
                .exits(2)
                .err();
        assertTrue(message.contains(cause), message);
    }
}
