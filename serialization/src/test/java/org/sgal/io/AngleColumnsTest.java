package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Logs.assertRefused;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

class AngleColumnsTest {
    private static final String ROW = "\n0.5,1,2,3,2.1,-0.7,0.4";

    /** The quaternions are SciPy's {@code Rotation.from_euler(order, [2.1, -0.7, 0.4])} and {@code from_rotvec}. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rotvec|rx,ry,rz|0.842212568|-0.280737523|0.160421441|0.431427161",
                "XYZ|roll,pitch,yaw|0.764695114|-0.329097528|-0.198649602|0.517179404",
                "xyz|rot_x,rot_y,rot_z|0.832487455|-0.005332593|0.384367547|0.398995977",
                "ZYX|yaw,pitch,roll|0.384367547|-0.005332593|0.832487455|0.398995977",
                "zyx|rz,ry,rx|-0.198649602|-0.329097528|0.764695114|0.517179404",
                "YXZ|euler_y,euler_x,euler_z|-0.005332593|0.832487455|0.384367547|0.398995977",
                "xzy|Rx,Rz,Ry|0.764695114|-0.198649602|-0.329097528|0.517179404",
                "ZYZ|rx,ry,rz|0.257612404|-0.226306774|0.891450256|0.296205223",
                "zyz|alpha,beta,gamma|-0.257612404|-0.226306774|0.891450256|0.296205223",
                "XZX|angle1,angle2,angle3|0.891450256|0.257612404|-0.226306774|0.296205223"
            })
    void everyConventionAgreesWithSciPy(String convention, String names, double x, double y, double z, double w)
            throws IOException {
        SO3 expected = SO3.ofQuaternion(x, y, z, w);
        for (String header : List.of("t,x,y,z," + names, "t,x,y,z,A,B,C", "")) {
            Trajectory log = read(header + ROW, convention);
            assertEquals(0, log.pose(0).rotation().between(expected).log().norm(), 1e-8, header);
            assertEquals(Vector3.of(1, 2, 3), log.pose(0).position());
        }
    }

    @Test
    void anAngleStaysWithTheAxisThatItIsNamedFor() throws IOException {
        String text = "t,x,y,z,roll,pitch,yaw" + ROW;
        for (String convention : List.of("ZYX", "xyz")) {
            SO3 rotation = read(text, convention).pose(0).rotation();
            assertEquals(
                    0,
                    rotation.between(SO3.ofRollPitchYaw(2.1, -0.7, 0.4)).log().norm(),
                    1e-14);
        }
        assertEquals(Logs.samples(read(text, "ZYX")), Logs.samples(Logs.read(text)));
    }

    @Test
    void degreesAndOrientationsAloneAreRead() throws IOException {
        LogOptions options = LogOptions.defaults().withAngles("rotvec");
        for (String header : List.of("t,rx[deg],ry[deg],rz[deg]", "t,rot_x_deg,rot_y_deg,rot_z_deg")) {
            var log = (OrientationLog) Logs.read(header + "\n0.5,0,90,0", options);
            Logs.assertNear(Vector3.of(0, Math.PI / 2, 0), log.orientation(0).log(), 1e-14);
        }
        assertThrows(InputException.class, () -> read("t,x,y,z,rx,ry,rz\n0.5,1,2,3,0,90,0", "XYZ"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t,x,y,z,rx,ry,rz",
                "t,x,y,z,rvec_x,rvec_y,rvec_z",
                "t,x,y,z,rot_x,rot_y,rot_z",
                "t,x,y,z,alpha,beta,gamma",
                "t,x,y,z,a[rad],b[rad],c[rad]",
                ""
            })
    void anOpenConventionIsAskedFor(String header) throws IOException {
        assertRefused(header + ROW, LogSettings.ANGLES.to("rotvec"));
        assertInstanceOf(
                PositionLog.class, Logs.read(header + ROW, LogOptions.defaults().withColumns("t,x,y,z")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,b,c", "r1,r2,r3", "a[V],b[V],c[V]"})
    void vagueNamesAreLeftOutWithAdvice(String names) throws IOException {
        PositionLog log = (PositionLog) Logs.read("t,x,y,z," + names + ROW);
        assertEquals(Vector3.of(1, 2, 3), log.position(0));
        assertEquals(
                LogSettings.ANGLES.to("rotvec"),
                Logs.finding(log, LogCode.UNREAD_ANGLES).settings().getFirst());
    }

    @Test
    void otherColumnsAreNeverTakenForAngles() throws IOException {
        LogOptions options = LogOptions.defaults().withAngles("rotvec");
        SensorLog positions = Logs.read("t,x,y,z,vx,vy,vz" + ROW, options);
        assertInstanceOf(PositionLog.class, positions);
        assertEquals(
                List.of(LogSettings.COLUMNS),
                Logs.finding(positions, LogCode.UNREAD_COLUMNS).settings());
        String row = "\n0.5,1,2,3,0.1,0.5,0.7,0.5";
        for (String header : List.of("t,x,y,z,rx,ry,rz,rw", "t,rx,ry,rz,qx,qy,qz,qw")) {
            assertEquals(Logs.samples(Logs.read(row)), Logs.samples(Logs.read(header + row, options)), header);
        }
        assertRefused("t,x,y,z,rw,rx,ry,rz" + row, LogSettings.COLUMNS);
        assertInstanceOf(ImuLog.class, Logs.read("t,g1,g2,g3,a1,a2,a3\n0.5,0.1,0.2,0.3,0,0,9.8"));
    }

    @Test
    void theAnglesCanBeReadAgainUnderEachOtherConvention() throws IOException {
        // A pitch beyond 90° cannot be recovered from the rotation.
        String text = "t,x,y,z,roll,pitch,yaw\n0.5,1,2,3,0.3,2.6,0.4\n0.6,1,2,4,0.2,2.5,0.7";
        Trajectory log = read(text, "xyz").shift(0);
        Set<List<Long>> rotations = new HashSet<>(Set.of(rounded(log)));
        for (String convention : log.otherAngleConventions()) {
            assertEquals(Logs.samples(read(text, convention)), Logs.samples(log.readAnglesAs(convention)));
            assertTrue(rotations.add(rounded(log.readAnglesAs(convention))), convention);
        }
        for (String convention : List.of("xzy", "yxz", "yzx", "zxy", "zyx", "ZYX", "yzy")) {
            assertFalse(rotations.add(rounded(read(text, convention))), convention);
        }
        assertEquals(List.of(), log.interpolate(550_000_000).otherAngleConventions());
    }

    @Test
    void zerosAreAGapUnlessTheLogStartsWithThem() throws IOException {
        Trajectory log =
                read("t,x,y,z,rx,ry,rz\n0.4,0,0,0,0,0,0" + ROW + "\n0.6,0,0,0,0,0,0\n0.7,1,2,3,0,0,0", "rotvec");
        assertEquals(
                List.of(400_000_000L, 500_000_000L, 700_000_000L),
                Stream.of(0, 1, 2).map(log::stampNanos).toList());
        assertEquals(1, Logs.count(log, LogCode.INVALID_SAMPLES));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "XYz", "XXY", "XY", "rpy", "ROTVEC"})
    void anUnknownConventionIsRefused(String convention) {
        assertThrows(IllegalArgumentException.class, () -> LogOptions.defaults().withAngles(convention));
    }

    private static Trajectory read(String text, String convention) throws IOException {
        return (Trajectory) Logs.read(text, LogOptions.defaults().withAngles(convention));
    }

    private static List<Long> rounded(Trajectory log) {
        Vector3 vector = log.pose(0).rotation().log();
        return Stream.of(vector.x(), vector.y(), vector.z())
                .map(value -> Math.round(1e6 * value))
                .toList();
    }
}
