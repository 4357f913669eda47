package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.sgal.io.Graphs.assertMentions;
import static org.sgal.io.Logs.assertRefused;
import static org.sgal.io.Logs.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Setting;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class SensorLogTest {
    private static final String POSE = " 1 2 3 0.1 0.5 0.7 0.5\n";
    private static final SGal3 EXPECTED = SGal3.ofPose(SO3.ofQuaternion(0.1, 0.5, 0.7, 0.5), Vector3.of(1, 2, 3));

    @TempDir
    Path folder;

    @Test
    void stampsOneNanosecondApartSurviveEveryFormat() throws IOException {
        SensorLog log = read("#timestamp,x,y,z,qw,qx,qy,qz\n1403715524907143169,1,2,3,0.5,0.1,0.5,0.7\n"
                + "1403715524907143170,1,2,3,0.5,0.1,0.5,0.7");
        for (String name : List.of("a.tum", "b.csv", "c.kitti", "d.TUM.gz", "e.csv")) {
            log.write(folder.resolve(name));
            log = SensorLog.read(folder.resolve(name));
            assertArrayEquals(new long[] {1403715524907143169L, 1403715524907143170L}, stamps(log));
            Samples.assertClose(EXPECTED, ((Trajectory) log).pose(1), 1e-14);
            assertEquals(List.of(), log.warnings());
        }
        assertMentions(Files.readString(folder.resolve("a.tum")), "\n1403715524.907143169 1 2 3 0.1 0.5 0.7 0.5\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1700000000.25|1700000000.3
            1.70000000025e+09|1.7000000003E9
            1700000000250|1700000000300
            1700000000250000|1.7000000003e15
            1700000000250000000.000|1700000000300000000
            2023-11-14T22:13:20.25Z|2023-11-14T23:13:20,3+01:00
            2023-11-14 22:13:20.250|2023-11-14 22:13:20.300
            """)
    void datesAreTheSameInEveryUnit(String first, String second) throws IOException {
        assertArrayEquals(
                new long[] {1700000000250000000L, 1700000000300000000L}, stamps(read(first + POSE + second + POSE)));
    }

    @Test
    void theUnitOfOtherStampsIsInferredWithAFindingOrRefused() throws IOException {
        assertEquals(List.of(), read("0" + POSE + "0.05" + POSE).warnings());
        SensorLog guessed = read("1000" + POSE + "1050" + POSE);
        assertEquals(1_050_000_000, guessed.stampNanos(1));
        assertEquals(List.of(LogCode.ASSUMED_TIME_UNIT), Logs.codes(guessed.findings()));
        assertRefused("0" + POSE + "5000" + POSE, LogSettings.TIME_UNIT, "ambiguous");
        LogOptions micros = LogOptions.defaults().withTimeUnit(StampUnit.US);
        assertEquals(5_000_000, read("0" + POSE + "5000" + POSE, micros).stampNanos(1));
        assertEquals(
                5_000_000,
                read("t[µs] x y z qx qy qz qw\n0" + POSE + "5000" + POSE).stampNanos(1));
        assertRefused("t[ns] x y z qx qy qz qw\n1700000000.1" + POSE + "1700000000.2" + POSE, "the header says ns");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "qw,qx,qy,qz,x,y,z,time\n0.5,0.1,0.5,0.7,1,2,3,0.25",
                "Time (ms);Pos X [mm];Pos Y [mm];Pos Z [mm];Quat W;Quat X;Quat Y;Quat Z\n250;1000;2000;3000;0,5;0,1;0,5;0,7",
                "time_ms x_cm y_cm z_cm q0 q1 q2 q3\n250 100 200 300 0.5 0.1 0.5 0.7",
                "# t [s] p_x [m] p_y [m] p_z [m] q_w [] q_x [] q_y [] q_z []\n0.25 1 2 3 0.5 0.1 0.5 0.7",
                "t,x,y,z,qx,qy,qz,qw\nms,cm,cm,cm,-,-,-,-\n250,100,200,300,0.1,0.5,0.7,0.5",
                "\"t\" \"x\" \"y\" \"z\" \"qx\" \"qy\" \"qz\" \"qw\"\n\"1\" 0.25 1 2 3 0.1 0.5 0.7 0.5",
                ",0,1,2,3,4,5,6,7\n0,0.25,1,2,3,0.1,0.5,0.7,0.5",
                "t\tnote\tx\ty\tz\tqx\tqy\tqz\tqw\n0.25\t\t1\t2\t3\t0.1\t0.5\t0.7\t0.5",
                "Zeit [ms],x,y,z,qx,qy,qz,qw\n250,1,2,3,0.1,0.5,0.7,0.5",
                "header.stamp.secs,header.stamp.nsecs,frame_id,pose.position.x,pose.position.y,pose.position.z,"
                        + "pose.orientation.x,pose.orientation.y,pose.orientation.z,pose.orientation.w,"
                        + "twist.linear.x\n0,250000000,base link,1,2,3,0.1,0.5,0.7,0.5,9",
                "%time,field.header.stamp,posX,posY,posZ,rotX,rotY,rotZ,rotW\n9,0.25,1,2,3,0.1,0.5,0.7,0.5",
                "0.25 1 2 3 0.5 0.1 0.5 0.7 0 0 0 0 0 0 0 0 0",
                "0,25, 1, 2, 3, 0,1, 0,5, 0,7, 0,5"
            })
    void namesDecideTheOrderAndTheUnits(String text) throws IOException {
        Trajectory trajectory = (Trajectory) read(text);
        assertEquals(250_000_000, trajectory.stampNanos(0));
        Samples.assertClose(EXPECTED, trajectory.pose(0), 1e-14);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# camera poses at each time from the mapper",
                "# x is forward and x crossed with y is up, in time (roughly)",
                "# x y z in metres, and the time in seconds",
                "Camera poses over time for the first run",
                "Position x (east) against time, 2024"
            })
    void proseIsNoHeader(String line) throws IOException {
        Samples.assertClose(EXPECTED, ((Trajectory) read(line + "\n0.25" + POSE)).pose(0), 1e-14);
    }

    @Test
    void aHeaderThatIsNotUnderstoodIsNeverPassedOverSilently() throws IOException {
        String row = "\n0.25,1,2,3,0.1,0.5,0.7,0.5";
        assertMentions(
                Logs.finding(read("#when,east,north,up,s,i,j,k" + row), LogCode.ASSUMED_COLUMN_ORDER),
                "time,x,y,z,qx,qy,qz,qw");
        assertEquals(
                List.of(LogSettings.COLUMNS),
                Logs.finding(read("time,x,y,z,q1,q2,q3,q4" + row), LogCode.ASSUMED_COLUMN_ORDER)
                        .settings());
        assertRefused("ost,nord,hoch,time,a,b,c,d" + row, LogSettings.COLUMNS, "in:1:");
    }

    @Test
    void aCounterBeforeDatesIsAnIndex() throws IOException {
        SensorLog log = read("0 1700000000.1 5 5 0 0 0 1 0\n1 1700000000.2 5 5 0 0 0 1 0");
        assertEquals(1_700_000_000_200_000_000L, log.stampNanos(1));
    }

    @Test
    void thePlaceOfWChangesNoBit() throws IOException {
        for (int i = 10; i < 99; i++) {
            assertEquals(
                    ((Trajectory) read("t x y z qx qy qz qw\n0 0 0 0 0.79 -0.205 0.554 0.16" + i)).pose(0),
                    ((Trajectory) read("t x y z qw qx qy qz\n0 0 0 0 0.16" + i + " 0.79 -0.205 0.554")).pose(0));
        }
    }

    @Test
    void anglesAndImuUnitsAreConverted() throws IOException {
        Trajectory turned = (Trajectory) read("t,x,y,z,roll[deg],pitch[deg],yaw[°]\n0,0,0,0,0,0,90");
        assertEquals(Math.PI / 2, turned.pose(0).rotation().log().z(), 1e-15);
        assertRefused("t,x,y,z,roll,pitch,yaw\n0,0,0,0,0,0,90", "in:2:", "[deg]");
        ImuLog imu = (ImuLog)
                read("t,acc_x_g,acc_y_g,acc_z_g,gyro x (deg/s),gyro y (deg/s),gyro z (deg/s)\n0.5,0,0,1,180,0,0");
        assertEquals(Vector3.of(Math.PI, 0, 0), imu.angularRate(0));
        assertEquals(Vector3.of(0, 0, 9.80665), imu.acceleration(0));
    }

    @Test
    void anImuLogIsToldByItsGravityAndWrittenBack() throws IOException {
        read("0.5 0.1 0.2 0.3 0 1 9.7\n0.51 0.1 0.2 0.3 0 1 9.8").write(folder.resolve("imu.csv"));
        ImuLog imu = (ImuLog) SensorLog.read(folder.resolve("imu.csv"));
        assertEquals(510_000_000, imu.stampNanos(1));
        assertEquals(Vector3.of(0, 1, 9.8), imu.acceleration(1));
        String swapped = "0.5 0 1 9.7 0.1 0.2 0.3";
        assertRefused(swapped, LogSettings.COLUMNS, "no known order");
        ImuLog named = (ImuLog) read(swapped, LogOptions.defaults().withColumns("t,ax,ay,az,wx,wy,wz"));
        assertEquals(Vector3.of(0.1, 0.2, 0.3), named.angularRate(0));
    }

    @Test
    void eachReadingUndoesItsConvention() throws IOException {
        for (PoseReading reading : PoseReading.values()) {
            SGal3 stored = reading.name().contains("INVERSE") ? EXPECTED.inverse() : EXPECTED;
            SO3 rotation =
                    reading.name().contains("CONJUGATED") ? stored.rotation().inverse() : stored.rotation();
            double[] q = rotation.quaternion();
            Vector3 p = stored.position();
            String vector = q[0] + " " + q[1] + " " + q[2];
            String row = "0.5 " + p.x() + " " + p.y() + " " + p.z() + " "
                    + (reading.name().startsWith("W") ? q[3] + " " + vector : vector + " " + q[3]);
            Samples.assertClose(
                    EXPECTED, ((Trajectory) read(row, LogOptions.defaults().withReading(reading))).pose(0), 1e-14);
            Samples.assertClose(
                    EXPECTED, ((Trajectory) read(row)).readAs(reading).pose(0), 1e-14);
        }
    }

    @Test
    void disorderIsCorrectedAndCounted() throws IOException {
        SensorLog log =
                read("0.1" + POSE + "0.3" + POSE + "0.2" + POSE + "0.2" + POSE + "0.300002" + POSE + "0.4" + POSE);
        assertArrayEquals(new long[] {100000000, 200000000, 300000000, 300002000, 400000000}, stamps(log));
        assertMentions(Logs.finding(log, LogCode.UNSORTED_STAMPS), "once, at line 3");
        assertMentions(Logs.finding(log, LogCode.DUPLICATE_STAMPS), "once, at line 4");
        assertMentions(Logs.finding(log, LogCode.CLUSTERED_STAMPS), "once, at line 5");
    }

    @Test
    void damageNamesItsLine() {
        assertRefused("0.1 1 2 nan 0.1 0.5 0.7 0.5\n0.2" + POSE + "0.3" + POSE, "in:1:", "field 4");
        assertRefused("0.1 nan nan nan nan nan nan nan\n0.2" + POSE + "0.3" + POSE, "in:1:");
        assertRefused(",1,2,3,0,0,0,1\n0.2,1,2,3,0,0,0,1", "in:1:", "field 1 is empty");
        assertRefused("#DIV/0!" + POSE + "0.2" + POSE, "in:1:", "#DIV/0!");
        assertRefused("0.1" + POSE + "#N/A" + POSE, "in:2:", "#N/A");
        assertRefused("0.1" + POSE + "0.2 1 2 3", "in:2:", "4 fields", "has 8");
        assertRefused("0.1" + POSE + "0.2" + POSE + "0.3 1 2 3 0 0 0 0", "in:3:", "quaternion is zero");
        assertRefused("t,x,y,z,qx,qy,qz,qw\n0,1,1,5,2,3,0,0,0,1", "8 names", "10 fields");
        assertRefused("t,x[furlong],y,z,qx,qy,qz,qw\n0.1,1,2,3,0,0,0,1", "in:1:", "furlong");
        assertRefused("0.5 -1 0 0 0 0 1 0 0 0 0 1 0", "in:1:", "reflection");
        assertRefused(("1.40372E+18" + POSE).repeat(9), "all their digits");
        assertRefused("VERTEX_SE2 0 0 0 0", "is a graph");
        assertRefused("# nothing\n", "no rows");
    }

    @Test
    void kittiNeedsAStampForEachPose() throws IOException {
        Path poses = Files.writeString(folder.resolve("00.txt"), "0 -1 0 1 1 0 0 2 0 0 1 3\n".repeat(2));
        assertEquals(
                List.of(LogSettings.TIMES),
                assertThrows(InputException.class, () -> SensorLog.read(poses))
                        .finding()
                        .settings());
        Files.writeString(folder.resolve("times.txt"), "0.000000e+00\n1.037359e-01\n");
        Trajectory trajectory = (Trajectory) SensorLog.read(poses);
        assertEquals(103_735_900, trajectory.stampNanos(1));
        Samples.assertClose(
                SGal3.ofPose(SO3.ofRollPitchYaw(0, 0, Math.PI / 2), Vector3.of(1, 2, 3)), trajectory.pose(1), 1e-14);
        LogOptions other = LogOptions.defaults().withTimes(Files.writeString(folder.resolve("t"), "0,5\n"));
        assertMentions(assertThrows(InputException.class, () -> SensorLog.read(poses, other)), "2 rows", "1 stamp");
    }

    @Test
    void aGraphGivesThePathOfOneBody() throws IOException {
        var a = Symbol.of('a', SGal3.GROUP);
        var b = Symbol.of('b', SGal3.GROUP);
        Values values = new Values()
                .insert(b.at(0), SGal3.ofTime(7))
                .insert(a.at(0), SGal3.ofTime(0.25))
                .insert(a.at(1), EXPECTED.compose(SGal3.ofTime(0.5)))
                .insert(a.at(2), SGal3.IDENTITY, Components.POINT);
        FactorGraph graph = new FactorGraph(1_700_000_000_000_000_001L);
        Trajectory path = Trajectory.of(graph, values);
        assertArrayEquals(new long[] {1700000000250000001L, 1700000000500000001L}, stamps(path));
        Samples.assertClose(EXPECTED, path.pose(1), 1e-15);
        assertMentions(Logs.finding(path, LogCode.GRAPH_CONTENT_DROPPED), "2 other variables");
        assertEquals(
                List.of(Setting.of("Trajectory.of")),
                Logs.finding(path, LogCode.ASSUMED_BODY).settings());
        assertEquals(1700000007000000001L, Trajectory.of(graph, values, 'b').stampNanos(0));
        GraphFile planar = Graphs.read("EDGE_SE2 3 5 1 0 0 1 0 0 1 0 1");
        assertArrayEquals(
                new long[] {3000000000L, 5000000000L}, stamps(Trajectory.of(planar.graph(), planar.values())));
    }

    static long[] stamps(SensorLog log) {
        long[] stamps = new long[log.size()];
        for (int i = 0; i < stamps.length; i++) stamps[i] = log.stampNanos(i);
        return stamps;
    }
}
