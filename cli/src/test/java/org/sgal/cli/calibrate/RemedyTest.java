package org.sgal.cli.calibrate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.io.ImuLog;
import org.sgal.io.PoseReading;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SensorKind;
import org.sgal.simulation.SimulatedLog;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor;
import org.sgal.simulation.SimulatedSensor.PoseErrors;

/** Spoils a log, does what the first warning says, and expects the true result. */
class RemedyTest {
    private static final SimulatedRig RIG = SimulatedRig.of(Motion.tumbling(5), 12, 5);
    private static final Trajectory MOCAP = RIG.mocap(SimulatedRig.MOCAP_ERRORS),
            CAMERA = RIG.camera(SimulatedRig.CAMERA_ERRORS);
    private static final ImuLog IMU = RIG.imu(SimulatedRig.IMU_NOISE);
    private static final Pattern FLAGS = Pattern.compile("(?:add|use) (--[a-z-]+(?: [^\\s;(]+)*)");

    @TempDir
    Path folder;

    @Test
    void aQuaternionOrderIsMendedForItsOwnLogAlone() throws IOException {
        Path sound = write("sound.tum", RIG.sensor(SensorKind.POSES, 1).log());
        Trajectory misread = CAMERA.readAs(PoseReading.XYZW_CONJUGATED);
        assertTrue(follow("quaternion_convention", MOCAP, misread, sound).contains("sensor.csv="));
    }

    @Test
    void inversePosesAreInverted() throws IOException {
        follow("inverse_poses", MOCAP, CAMERA.readAs(PoseReading.XYZW_INVERSE));
    }

    @Test
    void aMirroredAxisIsMirroredBack() throws IOException {
        follow("mirrored_axis", MOCAP, changed(CAMERA, pose -> {
            double[] n = pose.toArray();
            return SGal3.ofPose(SO3.ofQuaternion(-n[3], -n[4], n[5], n[6]), Vector3.of(n[0], n[1], -n[2]));
        }));
    }

    @Test
    void aFlippedPositionIsNegated() throws IOException {
        follow("flipped_sign", MOCAP, CAMERA.negate("y"));
    }

    @ParameterizedTest
    @CsvSource({"1,-1", "-1,1"})
    void aFlippedImuIsNegated(double gyroscope, double accelerometer) throws IOException {
        follow(
                "flipped_sign",
                SimulatedLog.of(IMU, SGal3.IDENTITY, 0)
                        .withImuScale(gyroscope, accelerometer)
                        .log(),
                CAMERA);
    }

    @Test
    void millimetresAreScaled() throws IOException {
        follow(
                "wrong_unit",
                MOCAP,
                SimulatedLog.of(CAMERA, RIG.mounting(), 0).withScale(1e-3).log());
    }

    @Test
    void pairedStationsGetTheirOffsetHeld() throws IOException {
        var errors = PoseErrors.of(1e-4, 2e-4);
        Trajectory hand = new SimulatedSensor(SGal3.IDENTITY, 0.25, 0, 80, 0).trajectory(RIG.motion(), errors, 1);
        Trajectory eye = new SimulatedSensor(RIG.mounting(), 0.25, 0, 80, 0).trajectory(RIG.motion(), errors, 2);
        List<Object> command = command(hand, eye, "--time-unit", "ns");
        JsonObject mended = following("still_poses", command);
        assertEquals(0, mended.get("time_offset").getAsDouble());
        assertExtrinsics(mended);
    }

    @Test
    void withoutGravityTheGyroscopeStillGivesOffsetAndRotation() throws IOException {
        long[] stamps =
                IntStream.range(0, IMU.size()).mapToLong(IMU::stampNanos).toArray();
        List<Vector3> rates =
                IntStream.range(0, IMU.size()).mapToObj(IMU::angularRate).toList();
        List<Vector3> linear = IntStream.range(0, IMU.size())
                .mapToObj(k -> IMU.acceleration(k)
                        .plus(RIG.motion().pose(k / 200.0).rotation().inverse().act(SimulatedSensor.GRAVITY)))
                .toList();
        JsonObject mended = following("missing_gravity", command(ImuLog.of(stamps, rates, linear), CAMERA));
        assertEquals(RIG.timeOffset(), mended.get("time_offset").getAsDouble(), 1e-3);
        assertEquals(
                0,
                Results.extrinsics(mended)
                        .between(RIG.mounting())
                        .rotation()
                        .log()
                        .norm(),
                5e-3);
    }

    @Test
    void aRepeatingMotionIsSettledByABound() throws IOException {
        SimulatedRig rig = SimulatedRig.of(Motion.periodic(5, 2), 12, 5);
        List<Object> command = command(rig.mocap(SimulatedRig.MOCAP_ERRORS), rig.camera(SimulatedRig.CAMERA_ERRORS));
        assertTrue(sgal(command.toArray()).exits(3).err().contains("--max-offset"));
        command.addAll(List.of("--max-offset", 0.9));
        assertEquals(
                rig.timeOffset(),
                sgal(command.toArray()).exits(0).json().get("time_offset").getAsDouble(),
                1e-3);
    }

    @Test
    void aNameIsQuotedForTheShell() throws IOException {
        Path odd = write("it's $1.csv", CAMERA.negate("y"));
        JsonObject finding = sgal("calibrate", "--json", write("mocap.csv", MOCAP), odd)
                .exits(3)
                .json()
                .getAsJsonArray("findings")
                .get(0)
                .getAsJsonObject();
        assertEquals("flipped_sign", finding.get("code").getAsString());
        assertEquals(odd.toString(), finding.get("subject").getAsString());
        assertTrue(finding.get("message").getAsString().endsWith("--negate 'it'\\''s $1.csv=y'"), finding.toString());
    }

    /** Gives the remedy's flags. */
    private String follow(String cause, SensorLog reference, SensorLog sensor, Object... more) throws IOException {
        List<Object> command = command(reference, sensor, more);
        int before = command.size();
        JsonObject mended = following(cause, command);
        assertEquals(RIG.timeOffset(), mended.get("time_offset").getAsDouble(), 1e-3);
        assertExtrinsics(mended);
        return command.subList(before, command.size()).toString();
    }

    private static JsonObject following(String cause, List<Object> command) {
        JsonObject failed = sgal(command.toArray()).exits(3).lines().get(0);
        assertEquals(cause, failed.getAsJsonArray("causes").get(0).getAsString(), failed.toString());
        Matcher flags = FLAGS.matcher(failed.getAsJsonArray("warnings").get(0).getAsString());
        assertTrue(flags.find(), failed.toString());
        command.addAll(List.of(flags.group(1).split(" ", -1)));
        return sgal(command.toArray()).exits(0).lines().get(0);
    }

    private static void assertExtrinsics(JsonObject line) {
        SGal3 error = Results.extrinsics(line).between(RIG.mounting());
        assertEquals(0, error.position().norm(), 0.01, line.toString());
        assertEquals(0, error.rotation().log().norm(), 5e-3, line.toString());
    }

    private List<Object> command(SensorLog reference, SensorLog sensor, Object... more) throws IOException {
        List<Object> command = new ArrayList<>(
                List.of("calibrate", "--json", write("reference.csv", reference), write("sensor.csv", sensor)));
        command.addAll(List.of(more));
        return command;
    }

    private Path write(String name, SensorLog log) throws IOException {
        log.write(folder.resolve(name));
        return folder.resolve(name);
    }

    private static Trajectory changed(Trajectory log, UnaryOperator<SGal3> change) {
        return Trajectory.of(
                IntStream.range(0, log.size()).mapToLong(log::stampNanos).toArray(),
                IntStream.range(0, log.size()).mapToObj(log::pose).map(change).toList());
    }
}
