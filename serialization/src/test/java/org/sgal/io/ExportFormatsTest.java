package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Logs.assertRefused;
import static org.sgal.io.Logs.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.graph.Finding;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** The CSV files of motion capture, ROS 2 and PX4. */
class ExportFormatsTest {
    private static final SGal3 POSE = SGal3.ofPose(SO3.ofQuaternion(0.1, 0.5, 0.7, 0.5), Vector3.of(1, 2, 3));
    private static final String NINE = ",0.0".repeat(9);

    @Test
    void lostFramesAreGaps() throws IOException {
        for (String text : List.of(ExportSamples.MOTIVE, ExportSamples.VICON)) {
            SensorLog log = assertPoses(read(text), 10_000_000, 30_000_000);
            assertEquals(2, Logs.count(log, LogCode.INVALID_SAMPLES));
        }
    }

    @Test
    void aBodyIsChosenByName() throws IOException {
        PositionLog marker = (PositionLog) read(ExportSamples.MOTIVE, body("rig:Marker1"));
        assertEquals(Vector3.of(4, 5, 6), marker.position(1));
        String two = """
                Objects
                50
                ,,Global Angle a:a,,,,,,Global Angle b:b,,,,,,
                Frame,Sub Frame,RX,RY,RZ,TX,TY,TZ,RX,RY,RZ,TX,TY,TZ
                ,,rad,rad,rad,mm,mm,mm,rad,rad,rad,mm,mm,mm
                1,0,0,0,0,1,1,1,0,0,0,1000,2000,3000
                """;
        assertRefused(two, LogSettings.BODY, "several bodies", "'a', 'b'");
        assertEquals(
                POSE.position(), ((Trajectory) read(two, body("b"))).pose(0).position());
    }

    /** Rx(90°) Ry(90°) takes x to y, and Ry(90°) Rx(90°) takes it to −z. */
    @Test
    void anglesTurnAboutTheBodysOwnAxesInTheStatedOrder() throws IOException {
        String motive = """
                Format Version,1.21,Rotation Type,%s,Length Units,Meters
                ,,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body
                ,,rig,rig,rig,rig,rig,rig
                ,,Rotation,Rotation,Rotation,Position,Position,Position
                Frame,Time,X,Y,Z,X,Y,Z
                0,0,90,90,0,1,2,3
                """;
        assertTurnsX(motive.formatted("XYZ"), Vector3.of(0, 1, 0));
        assertTurnsX(motive.formatted("YXZ"), Vector3.of(0, 0, -1));
        String vicon = """
                Devices
                1000
                ,,Plate
                Frame,Sub Frame,Fx
                ,,N
                1,0,5

                Segments
                100
                ,,%s,,,,,
                Frame,Sub Frame,RX,RY,RZ,TX,TY,TZ
                ,,deg,deg,deg,mm,mm,mm
                1,0,%s,0,0,0

                Trajectories
                100
                """;
        assertTurnsX(vicon.formatted("Global Angle (Euler XYZ) rig:rig", "90,90,0"), Vector3.of(0, 1, 0));
        // A third of a turn about the diagonal.
        assertTurnsX(vicon.formatted("Ann:Head", "69.2820323,69.2820323,69.2820323"), Vector3.of(0, 1, 0));
    }

    @Test
    void aDamagedRowIsNoGap() {
        assertRefused(ExportSamples.VICON + "5,0,0.1,0.5,0.7,0.5,1000", "in:10:", "field 8");
        assertRefused(ExportSamples.ROS2 + "1700000001,5,map,1.0", "in:4:", "no whole message");
        assertRefused(ExportSamples.MOTIVE.replace("Millimeters", "Cubits"), "cubits");
    }

    @Test
    void theWidthOfARos2RowTellsItsType() throws IOException {
        assertPoses(read(ExportSamples.ROS2), 1700000000_000000005L, 1700000000_100000005L, 1700000000_200000005L);
        String pose = ",1.0,2.0,3.0,0.1,0.5,0.7,0.5";
        assertPoses(
                read("WARNING: topic [/odom] is not published\n7,5,odom,base" + pose + ",0.0".repeat(78)),
                7_000_000_005L);
        assertPoses(read("7,5," + pose + NINE.repeat(4)), 7_000_000_005L);
        assertPoses(read(("7,5,Räume 2" + pose).replace(',', ';').replace('.', ',')), 7_000_000_005L);
        ImuLog imu = (ImuLog) read("7,5,imu,0,0,0,1" + NINE + ",1,2,3" + NINE + ",0,0,9.8" + NINE);
        assertEquals(List.of(7_000_000_005L, Vector3.of(1, 2, 3), Vector3.of(0, 0, 9.8)), Logs.samples(imu));
        String fix = ",1,47.0,8.0,400.0,4.0,0,0,0,9.0,0,0,0,16.0,2\n";
        PositionLog gps = (PositionLog) read("7,5,gps,-1" + fix + "8,5,gps,0" + fix);
        assertEquals(8_000_000_005L, gps.stampNanos(0));
        assertEquals(Vector3.of(2, 3, 4), gps.sigmas(0).orElseThrow());
        assertRefused("7,5,map,1.0,2.0,3.0", LogSettings.COLUMNS, "sec,nanosec,_,x,y,z");
        assertEquals(
                1,
                read("7,5,map,1.0,2.0,3.0", LogOptions.defaults().withColumns("sec,nanosec,_,x,y,z"))
                        .size());
        assertRefused(("0,0,map" + pose + "\n").repeat(9), "stamps are zero");
        String links = "7,5,map,odom,0,0,0,0,0,0,1,7,6,odom,base" + pose;
        assertRefused(links, "'map.odom', 'odom.base'");
        assertPoses(read(links, body("odom.base")), 7_000_000_006L);
    }

    @Test
    void ros2RowsOfOtherFramesAreAnotherBody() throws IOException {
        String pose = ",1.0,2.0,3.0,0.1,0.5,0.7,0.5" + ",0.0".repeat(78) + "\n";
        String robots = "7,5,odom,one" + pose + "7,6,odom,two" + pose;
        assertRefused(robots, "'odom.one', 'odom.two'");
        assertPoses(read(robots, body("odom.two")), 7_000_000_006L);
    }

    @Test
    void unsetHeightsAndAccelerationsInGAreNamed() throws IOException {
        var gps = (PositionLog) read(
                "timestamp,lat,lon,alt,alt_ellipsoid,s_variance_m_s,fix_type\n8,473977420,85455940,488250,0,0.1,3");
        assertTrue(gps.isPlanar());
        assertEquals(List.of(LogCode.NO_HEIGHT), Logs.codes(gps.findings()));
        Finding inG = Logs.finding(
                read("7,5,imu,0,0,0,1" + NINE + ",1,2,3" + NINE + ",0,0,1.0" + NINE), LogCode.IMPLAUSIBLE_ACCELERATION);
        assertEquals(1.0, inG.numbers().get("median"));
        assertEquals(List.of(LogSettings.COLUMNS), inG.settings());
    }

    @Test
    void namesAboveRowsLikeThoseOfRos2Decide() throws IOException {
        assertPoses(read("#seq,t[ms],frame,x,y,z,qw,qx,qy,qz\n1,250,map,1,2,3,0.5,0.1,0.5,0.7"), 250_000_000);
    }

    @Test
    void plotJugglersTopicsShareTheRows() throws IOException {
        assertPoses(read(ExportSamples.PLOTJUGGLER), 1700000000_010000000L, 1700000000_110000000L);
        PositionLog gps = (PositionLog) read(ExportSamples.PLOTJUGGLER, body("/fix"));
        assertEquals(new GeodeticPoint(47, 8, 400), gps.origin().orElseThrow());
        assertEquals(0.5, gps.sigmas(0).orElseThrow().x());
        assertEquals(List.of(LogCode.RECEIVE_TIMES), Logs.codes(gps.findings()));
    }

    @Test
    void px4HasMicrosecondsAndWFirst(@TempDir Path folder) throws IOException {
        SensorLog odometry = assertPoses(read(ExportSamples.PX4), 5_000_000_000L, 5_020_900_000L);
        assertEquals(List.of(LogCode.INVALID_SAMPLES, LogCode.ESTIMATOR_RESET), Logs.codes(odometry.findings()));
        SensorLog imu = read("timestamp,gyro_rad[0],gyro_rad[1],gyro_rad[2],gyro_integral_dt,accelerometer_m_s2[0],"
                + "accelerometer_m_s2[1],accelerometer_m_s2[2]\n2007,1,2,3,4000,0,0,-9.8");
        assertEquals(List.of(7000L, Vector3.of(1, 2, 3), Vector3.of(0, 0, -9.8)), Logs.samples(imu));
        var attitude = (OrientationLog) read("timestamp,q[0],q[1],q[2],q[3],delta_q_reset[0]\n7,0.5,0.1,0.5,0.7,0");
        assertEquals(0, attitude.orientation(0).between(POSE.rotation()).angle(), 1e-15);
        assertEquals(
                8000, read("timestamp,x,y,z,xy_valid\n7,0,0,0,0\n8,1,2,3,1").stampNanos(0));
        var gps = (PositionLog) read("timestamp,lat,lon,alt,s_variance_m_s,eph,epv,fix_type\n7,1,1,1,0,99,99,1\n"
                + "8,473977420,85455940,488250,0.1,2,3,3");
        assertEquals(47.397742, gps.origin().orElseThrow().latitude(), 1e-12);
        assertEquals(488.25, gps.origin().orElseThrow().height(), 1e-12);
        assertEquals(Vector3.of(2, 2, 3), gps.sigmas(0).orElseThrow());
        String vector = "timestamp,timestamp_sample,device_id,x,y,z\n9,7,1,1,2,3";
        assertRefused(vector, LogSettings.COLUMNS);
        Path named = Files.writeString(folder.resolve("log_sensor_gyro_0.csv"), vector);
        assertEquals(Vector3.of(1, 2, 3), ((GyroscopeLog) SensorLog.read(named)).angularRate(0));
    }

    /** Each rate and acceleration here is the mean of its time in seconds over the period, and so equals its stamp. */
    @ParameterizedTest
    @ValueSource(strings = {"4000", "0.004"})
    void px4SamplesAreStampedAtTheMiddleOfTheirPeriod(String period) throws IOException {
        StringBuilder text = new StringBuilder(
                "timestamp,gyro_rad[0],gyro_rad[1],gyro_rad[2],gyro_integral_dt,accelerometer_timestamp_relative,"
                        + "accelerometer_m_s2[0],accelerometer_m_s2[1],accelerometer_m_s2[2],accelerometer_integral_dt\n");
        for (int end = 4000; end <= 32000; end += 4000) {
            int relative = end == 16000 ? Integer.MAX_VALUE : -1000;
            text.append(end + "," + (end - 2000) * 1e-6 + ",0,0," + period + "," + relative + ","
                    + (end == 16000 ? 99 : (end - 3000) * 1e-6) + ",0,-9.8," + period + "\n");
        }
        ImuLog imu = (ImuLog) read(text.toString());
        assertEquals(7, imu.size());
        assertEquals(1, Logs.count(imu, LogCode.INVALID_SAMPLES));
        for (int i = 0; i < 6; i++) {
            assertEquals(imu.stampNanos(i) * 1e-9, imu.angularRate(i).x(), 1e-12);
            assertEquals(imu.stampNanos(i) * 1e-9, imu.acceleration(i).x(), 1e-12);
        }
    }

    @Test
    void px4FixesHaveVelocitiesAndQualities() throws IOException {
        var gps = (PositionLog) read("""
                timestamp,latitude_deg,longitude_deg,altitude_ellipsoid_m,s_variance_m_s,vel_n_m_s,vel_e_m_s,vel_d_m_s,vel_ned_valid,fix_type
                7,47,8,400,0.25,1,2,3,1,6
                8,47,8,400,0.25,1,2,3,0,3
                """);
        Logs.assertNear(Vector3.of(2, 1, -3), gps.velocity(0).orElseThrow().value(), 1e-14);
        assertEquals(Vector3.of(0.25, 0.25, 0.25), gps.velocity(0).orElseThrow().sigmas());
        assertTrue(gps.velocity(1).isEmpty());
        assertEquals(List.of(FixQuality.RTK_FIXED, FixQuality.SINGLE), List.of(gps.quality(0), gps.quality(1)));
    }

    @Test
    void aCovarianceOfUnknownTypeGivesNoSigmas() throws IOException {
        assertTrue(((PositionLog) read("7,5,gps,0,1,47.0,8.0,400.0,1e-6,0,0,0,1e-6,0,0,0,1e-6,0"))
                .sigmas(0)
                .isEmpty());
        String table =
                "t,field.latitude,field.longitude,field.position_covariance0,field.position_covariance_type\n0.5,47,8,4,";
        assertTrue(((PositionLog) read(table + 0)).sigmas(0).isEmpty());
        assertEquals(2, ((PositionLog) read(table + 2)).sigmas(0).orElseThrow().x());
    }

    private static LogOptions body(String name) {
        return LogOptions.defaults().withBody(name);
    }

    private static void assertTurnsX(String text, Vector3 into) throws IOException {
        SO3 rotation = ((Trajectory) read(text)).pose(0).rotation();
        assertEquals(0, rotation.act(Vector3.of(1, 0, 0)).minus(into).norm(), 1e-8, text);
    }

    private static SensorLog assertPoses(SensorLog log, long... stamps) {
        assertEquals(stamps.length, log.size());
        for (int i = 0; i < stamps.length; i++) {
            assertEquals(stamps[i], log.stampNanos(i));
            Samples.assertClose(POSE, ((Trajectory) log).pose(i), 1e-14);
        }
        return log;
    }
}
