package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Graphs.assertMentions;
import static org.sgal.io.Logs.assertRefused;
import static org.sgal.io.Logs.read;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Logs of less than whole poses or whole IMU samples. */
class LogKindsTest {
    private static final SO3 TURN = SO3.ofQuaternion(0.1, 0.5, 0.7, 0.5);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            't,x,y,z,sx,sy,sz'|0.5,1,2,3,0.25,0.5,2
            'time east north up sde sdn sdu'|0.5 1 2 3 0.25 0.5 2
            't,east,north,down,sigma_east,sigma_north,sigma_down'|0.5,2,1,3,0.5,0.25,2
            't,x[mm],y[mm],z[mm],x_std,y_std,z_std,quality'|0.5,1000,2000,3000,0.25,0.5,2,4
            't,pos_x,pos_y,height_m,var_x,var_y,var_z'|0.5,1,2,3,0.0625,0.25,4
            """)
    void positionsKeepTheirSigmas(String header, String row) throws IOException {
        PositionLog log = (PositionLog) read(header + "\n" + row);
        assertEquals(Vector3.of(1, 2, 3), log.position(0));
        assertEquals(Vector3.of(0.25, 0.5, 2), log.sigmas(0).orElseThrow());
        assertTrue(log.origin().isEmpty() && !log.isPlanar());
    }

    /** The worked example of the EPSG's topocentric conversion, in IOGP's Guidance Note 7-2. */
    @Test
    void fixesBecomeEastNorthAndUp() throws IOException {
        PositionLog log = (PositionLog) read("t,lat,lon,alt\n0.5,55,5,200\n1.5,53.809394444,2.12955,73");
        assertEquals(Vector3.ZERO.norm(), log.position(0).norm());
        assertEquals(
                0,
                log.position(1)
                        .minus(Vector3.of(-189013.869, -128642.040, -4220.171))
                        .norm(),
                2e-3);
        PositionLog other = (PositionLog) read("t,latitude,longitude,height\n7.5,53.809394444,2.12955,73");
        assertEquals(
                log.position(1), other.withOrigin(log.origin().orElseThrow()).position(0));
        assertEquals(
                222.639,
                new GeodeticPoint(0, -179.999, 0)
                        .eastNorthUp(new GeodeticPoint(0, 179.999, 0))
                        .x(),
                1e-3);
    }

    @Test
    void rowsWithoutAFixAreGaps() throws IOException {
        SensorLog log = read("t,lat,lon,alt\n0.1,nan,nan,nan\n0.2,47,8,400\n0.3,0,0,0\n0.4,,,\n0.5,47,8,401");
        assertEquals(2, log.size());
        assertEquals(3, Logs.count(log, LogCode.INVALID_SAMPLES));
        assertEquals(
                60,
                Logs.count(read("t,lat,lon,alt\n" + "0.1,,,\n".repeat(60) + "0.2,47,8,400"), LogCode.INVALID_SAMPLES));
        assertRefused("t,lat,lon,alt\n0.1,0,0,0", "no usable sample");
        assertRefused("t,lat,lon,alt\n0.1,473977420,85455940,400", "in:2:", "lat[1e-7 deg]");
        PositionLog scaled = (PositionLog) read("t,lat[1e-7 deg],lon[1e-7 deg]\n0.1,473977420,85455940");
        assertEquals(47.397742, scaled.origin().orElseThrow().latitude(), 1e-12);
        assertTrue(scaled.isPlanar());
    }

    @ParameterizedTest
    @ValueSource(strings = {"t,x,y,yaw[rad]\n0.5,1,2,1.5707963267948966", "time x y theta_deg\n0.5 1 2 90"})
    void planarPosesTurnAboutZWhateverOrderQuaternionsHave(String text) throws IOException {
        Trajectory log = (Trajectory) read(text, LogOptions.defaults().withReading(PoseReading.WXYZ));
        assertTrue(log.isPlanar());
        assertEquals(Vector3.of(1, 2, 0), log.pose(0).position());
        assertEquals(1, log.pose(0).rotation().act(Vector3.of(1, 0, 0)).y(), 1e-15);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"t,qx,qy,qz,qw\n0.5,0.1,0.5,0.7,0.5", "t q0 q1 q2 q3\n0.5 0.5 0.1 0.5 0.7", "0.5 0.1 0.5 0.7 0.5"
            })
    void orientationsStandAlone(String text) throws IOException {
        assertEquals(
                0, ((OrientationLog) read(text)).orientation(0).between(TURN).angle(), 1e-15);
    }

    @ParameterizedTest
    @ValueSource(strings = {"t,gx,gy,gz", "Time (s),X (rad/s),Y (rad/s),Z (rad/s)"})
    void aGyroscopeStandsAlone(String header) throws IOException {
        assertEquals(Vector3.of(1, 2, 3), ((GyroscopeLog) read(header + "\n0.5,1,2,3")).angularRate(0));
    }

    @Test
    void whatHasSeveralReadingsNamesTheOption() throws IOException {
        assertRefused("0.5 1 2 3", LogSettings.COLUMNS, "t,x,y,yaw");
        assertRefused("t,x,y,z,qx,qy,qz\n0.5,1,2,3,0.1,0.5,0.7", LogSettings.COLUMNS);
        assertTrue(((PositionLog) read("0.5 1 2", LogOptions.defaults().withColumns("t,x,y"))).isPlanar());
        assertEquals(3, Logs.count(read("t,x,y,z,fx,fy,fz\n0.5,1,2,3,0.1,0.2,0.3"), LogCode.UNREAD_COLUMNS));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t,x,y,z,a,b,c,d",
                "t,a,b,c,qx,qy,qz,qw",
                "t,north,east,down,qx,qy,qz,qw",
                "t,x,y,height,q1,q2,q3,q4"
            })
    void aPoseUnderPartlyKnownNamesStaysAPose(String header) throws IOException {
        Trajectory log = (Trajectory) read(header + "\n0.5,1,2,3,0.1,0.5,0.7,0.5");
        assertEquals(Vector3.of(1, 2, 3), log.pose(0).position());
        assertFalse(log.isPlanar());
    }

    @Test
    void aShortFirstRowThatIsDamagedIsNoTitle() {
        assertRefused("t,x,y,yaw\n,1,2,0.5\n0.2,1,2,0.5", "in:2:", "field 1");
    }

    @Test
    void fixesWithQuaternionsArePosesInMetres() throws IOException {
        Trajectory log = (Trajectory) read("t,lat,lon,alt,qx,qy,qz,qw\n0.5,47,8,400,0,0,0,1\n0.6,47,8,402,0,0,0,1");
        assertEquals(0, log.pose(1).position().minus(Vector3.of(0, 0, 2)).norm(), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t,x,y\n0.5,1.25,2", "t,x,y,z,sx,sy,sz\n0.5,1,2,3,0.1,0.2,0.3", "t,lat,lon,eph\n0.5,47.123456789,8.1,3",
                "t,lat,lon,alt\n0.5,47.1,8.1,400.25", "t,x,y,yaw[rad]\n0.5,1,2,0.5",
                        "t,qw,qx,qy,qz\n0.5,0.5,0.1,0.5,0.7",
                "t,wx,wy,wz\n0.5,1,2,3"
            })
    void eachKindIsWrittenWhole(String text, @TempDir Path folder) throws IOException {
        SensorLog log = read(text);
        assertEquals(List.of(), log.write(folder.resolve("log.csv")));
        SensorLog again =
                SensorLog.read(folder.resolve("log.csv"), LogOptions.defaults().withWarningOfUnreadColumns(true));
        assertEquals(Logs.samples(log), Logs.samples(again));
        assertEquals(List.of(), again.warnings());
        Path tum = folder.resolve("log.tum");
        if (log instanceof Trajectory) assertEquals(List.of(LogCode.PLANAR_MARK_DROPPED), Logs.codes(log.save(tum)));
        else assertMentions(assertThrows(InputException.class, () -> log.write(tum)), ".csv");
    }
}
