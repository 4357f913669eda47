package org.sgal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.sgal.io.Graphs.assertMentions;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** Columns as other programs name and order them. */
class LogColumnsTest {
    private static final SGal3 POSE = SGal3.ofPose(SO3.ofQuaternion(0.1, 0.5, 0.7, 0.5), Vector3.of(1, 2, 3));

    @Test
    void rostopicGivesImuSamplesAtTheSensorsStamps() throws IOException {
        ImuLog imu = (ImuLog) resource("rostopic-imu.csv");
        assertEquals(4, imu.size());
        assertEquals(1403715273252142976L, imu.stampNanos(0));
        assertEquals(Vector3.of(0.1, 0.2, 0.3), imu.angularRate(3));
        assertEquals(Vector3.of(0.4, 0.5, 9.8), imu.acceleration(3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"orientation_covariance%d", "orientation_cov_%d", "q_unc%d", "rot%d", "att_stddev%d"})
    void anArrayBesideTheQuaternionIsNoPartOfIt(String name) throws IOException {
        String array = IntStream.range(0, 9).mapToObj(name::formatted).collect(Collectors.joining(","));
        assertPose(read("t,x,y,z,qx,qy,qz,qw," + array + "\n0.25,1,2,3,0.1,0.5,0.7,0.5" + ",0".repeat(9)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ang_acc_", "angular_accel.", "angularAcceleration_"})
    void anAngularAccelerationIsNoRate(String name) throws IOException {
        String axes = "," + name + "x," + name + "y," + name + "z";
        ImuLog imu = (ImuLog) read("t" + axes + ",wx,wy,wz,ax,ay,az\n0.25,7,8,9,1,2,3,0,0,9.8");
        assertEquals(Vector3.of(1, 2, 3), imu.angularRate(0));
        assertThrows(InputException.class, () -> read("t" + axes + "\n0.25,7,8,9"));
    }

    @Test
    void theStateFileOfOpenVinsHasItsQuaternionFirst() throws IOException {
        Trajectory path = (Trajectory) resource("quaternion-first.txt");
        Samples.assertClose(SGal3.ofPose(SO3.ofRollPitchYaw(0, 0, 0.2), Vector3.of(0.05, 0.01, 0)), path.pose(5), 1e-6);
        assertMentions(Logs.finding(path, LogCode.ASSUMED_QUATERNION_ORDER), "time,qx,qy,qz,qw,x,y,z");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '# t q p'|0.25 0.1 0.5 0.7 0.5 1 2 3
            'time, q_wxyz, pos[mm]'|0.25, 0.5, 0.1, 0.5, 0.7, 1000, 2000, 3000
            '# timestamp p_IinG v_IinG q_GtoI'|0.25 1 2 3 1 0 0 0.1 0.5 0.7 0.5
            '# time position quaternion(wxyz)'|0.25 1 2 3 0.5 0.1 0.5 0.7
            '# time position orientation'|0.25 1 2 3 0.1 0.5 0.7 0.5
            't,cam0_x,x,y,z,q_cam0_0,q_cam0_1,q_cam0_2,q_cam0_3'|0.25,9,1,2,3,0.5,0.1,0.5,0.7
            """)
    void aNameMayStandForAWholeVector(String header, String row) throws IOException {
        assertPose(read(header + "\n" + row));
    }

    @Test
    void aTerminalsColoursDoNotHideTheHeader() throws IOException {
        assertPose(read("\033[1;32m# t q p\033[0m\n\033[0m0.25 0.1 0.5 0.7 0.5 1 2 3"));
    }

    @Test
    void vectorsAreNamedInOptionsAndForAnImuToo() throws IOException {
        LogOptions options = LogOptions.defaults().withColumns("t,q,p").withReading(PoseReading.WXYZ);
        assertPose(SensorLog.read(stream("0.25 0.5 0.1 0.5 0.7 1 2 3"), "in", options));
        ImuLog imu = (ImuLog) read("# time acc gyro\n0.25 0 0 9.8 1 2 3");
        assertEquals(Vector3.of(1, 2, 3), imu.angularRate(0));
    }

    /** The reach makes the wrong columns pass for a quaternion, for nothing, and for gravity. */
    @ParameterizedTest
    @CsvSource({"0.05, 0", "0.05, 9", "2, 0", "12, 0", "12, 3", "100, 0"})
    void withoutNamesALeadingQuaternionIsRefusedAndTumIsNot(double reach, int moreColumns) throws IOException {
        Random random = new Random(1);
        StringBuilder leading = new StringBuilder(), tum = new StringBuilder();
        for (int i = 0; i < 400; i++) {
            double moved = reach < 1 && i < 250 ? 0 : 1; // At rest for longer than the rows that are read ahead.
            String q = numbers(
                    SO3.ofRollPitchYaw(0, 0, 0.1 * moved * random.nextDouble()).quaternion());
            String p = numbers(moved * reach * (0.5 + random.nextDouble() / 2), moved * reach / 3, 0);
            leading.append(0.5 + i / 8.0).append(q + p + " 0".repeat(moreColumns) + "\n");
            tum.append(0.5 + i / 8.0).append(p + q + " 0".repeat(moreColumns) + "\n");
        }
        Logs.assertRefused(leading.toString(), LogSettings.COLUMNS);
        assertEquals(List.of(), read(tum.toString()).warnings());
    }

    private static String numbers(double... values) {
        StringBuilder text = new StringBuilder();
        for (double value : values) text.append(String.format(Locale.ROOT, " %.6f", value));
        return text.toString();
    }

    private static void assertPose(SensorLog log) {
        assertEquals(250_000_000, log.stampNanos(0));
        Samples.assertClose(POSE, ((Trajectory) log).pose(0), 1e-14);
    }

    private static SensorLog resource(String name) throws IOException {
        try (InputStream in = LogColumnsTest.class.getResourceAsStream(name)) {
            return SensorLog.read(in, name, LogOptions.defaults());
        }
    }

    private static SensorLog read(String text) throws IOException {
        return SensorLog.read(stream(text), "in", LogOptions.defaults());
    }

    private static InputStream stream(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8));
    }
}
