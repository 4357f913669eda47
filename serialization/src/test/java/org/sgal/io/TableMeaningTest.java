package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Logs.assertRefused;
import static org.sgal.io.Logs.codes;
import static org.sgal.io.Logs.count;
import static org.sgal.io.Logs.finding;
import static org.sgal.io.Logs.read;

import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** A table is never read as another kind of log, and a column that changes another's meaning is never dropped. */
class TableMeaningTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,lat,lat_dir,lon,lon_dir,alt|1700000000,33.86,S,70.65,W,520
            time,lat,lon,alt,NS,EW|1700000000,33.86,70.65,520,s,w
            time latitude N/S longitude E/W height|1700000000 33.86 South 70.65 West 520
            time,lat,a,lon,b,alt|1700000000,-33.86,S,70.65,W,520
            time,lat,lon,alt,NorS,EorW|1700000000,33.86,70.65,520,S,W
            UnixTimeMillis,LatitudeDegrees,lngDeg,AltitudeMeters|1700000000000,-33.86,-70.65,520
            time,lat,lon,alt,geoid_sep[cm]|1700000000,-33.86,-70.65,500,2000
            time,lat,lon,alt (m),geoid_separation (m)|1700000000,-33.86,-70.65,500,20
            time,lat,lon,heightAboveWgs84EllipsoidKm|1700000000,-33.86,-70.65,0.52
            time,lat,lon,alt,alt_unit|1700000000,-33.86,-70.65,0.52,km
            time,lat[ddmm],ns,lon[dddmm],ew,altitude,geo_sep|1700000000,3351.6,S,7039,W,500,20
            """)
    void hemispheresAndUnitsApply(String header, String row) throws IOException {
        SensorLog log = read(header + "\n" + row);
        assertEquals(
                new GeodeticPoint(-33.86, -70.65, 520),
                ((PositionLog) log).origin().orElseThrow());
        assertEquals(List.of(), log.findings());
    }

    @ParameterizedTest
    @CsvSource({"0,3", "nan,3", "-,3", "'',300", "0,300"})
    void hemispheresApplyAfterRowsWithoutAFix(String placeholder, int rows) throws IOException {
        StringBuilder text = new StringBuilder("time,lat,ns,lon,ew,alt\n");
        for (int i = 0; i < rows; i++) text.append("%s.5,0,%s,0,%<s,0\n".formatted(i, placeholder));
        PositionLog log = (PositionLog) read(text + "400.5,33.86,S,70.65,W,520");
        assertEquals(new GeodeticPoint(-33.86, -70.65, 520), log.origin().orElseThrow());
    }

    @Test
    void aMissingGeoidSeparationOrHeightIsCounted() throws IOException {
        SensorLog log = read("t,lat,lon,alt,geoid_sep\n0.1,47,8,400,48\n0.2,47,8,400,\n0.3,47,8,,48");
        assertEquals(2, log.size());
        assertEquals(1, count(log, LogCode.GEOID_HEIGHT));
        assertEquals(1, count(log, LogCode.INVALID_SAMPLES));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            id|1|2|2|3
            name||bridge|bridge|
            I|0.5|0.7|0.5|0.7
            unit|7|7|7|7
            date|2024-03-05|2024-03-05|2024-03-05|2024-03-05
            day|3|3|3|3
            week,tow|2304,10.1|2304,10.2|2304,10.3|2304,10.4
            vn,ve|NA,NA|1,2|1,2|1,2
            vn[furlong/s],ve[furlong/s]|1,2|1,2|1,2|1,2
            """)
    void otherColumnsChangeNothing(String names, String a, String b, String c, String d) throws IOException {
        String text = "t,lat,lon,alt,%s\n0.1,47,8,9,%s\n0.2,47,8,9,%s\n0.3,47,8,9,%s\n0.4,47,8,9,%s"
                .formatted(names, a, b, c, d);
        assertArrayEquals(
                new long[] {100_000_000, 200_000_000, 300_000_000, 400_000_000},
                SensorLogTest.stamps(read(text.replace("null", ""))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"east,north,up", "lat,lon,alt"})
    void aDownwardVelocityIsNegatedBesideAnUpwardAxis(String position) throws IOException {
        PositionLog log = (PositionLog) read("t," + position + ",vn,ve,vd\n0.5,1,2,3,4,5,6");
        Logs.assertNear(Vector3.of(5, 4, -6), log.velocity(0).orElseThrow().value(), 1e-12);
    }

    @Test
    void aRowOfUnitsMayStateOnlyOne() throws IOException {
        assertEquals(Vector3.of(1, 2, 3), ((PositionLog) read("t,x,y,z\n,,,mm\n0.5,1,2,3000")).position(0));
        assertEquals(Vector3.of(1, 2, 3), ((PositionLog) read("t,x,y,z\n# s, then metres\n0.5,1,2,3")).position(0));
    }

    @ParameterizedTest
    @CsvSource({"mdps,180000", "rpm,30", "dps,180"})
    void ratesMayHaveAUnitAfterTheirName(String unit, String halfTurn) throws IOException {
        String text = "t,gyro_x_%s,gyro_y_%<s,gyro_z_%<s\n0.5,0,0,%s".formatted(unit, halfTurn);
        assertEquals(Math.PI, ((GyroscopeLog) read(text)).angularRate(0).z(), 1e-12);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true|# a drive|t,pos_x_furlong,pos_y_furlong,pos_z_furlong
            true|# a drive|t,pos_mm_x,pos_mm_y,pos_mm_z
            true|# a drive|t,gyro_x_LSB,gyro_y_LSB,gyro_z_LSB
            true|# units: mm|t,x,y,z
            true|# units: cubits|t,x,y,z
            true|# All lengths are in millimetres.|t,x,y,z
            true|% gyroscope (deg/s)|t,wx,wy,wz
            false|# units: mm|t,x[mm],y[mm],z[mm]
            false|# units: s, m|t,vicon_pos_x_world,vicon_pos_y_world,vicon_pos_z_world
            false|# recorded in the hall|t,p_RS_R_x,p_RS_R_y,p_RS_R_z
            false|# an 8 mm lens|t,angular_velocity.x,angular_velocity.y,angular_velocity.z
            """)
    void aUnitThatIsNotAppliedIsReported(boolean reported, String comment, String header) throws IOException {
        assertEquals(
                reported ? List.of(LogCode.UNAPPLIED_UNIT) : List.of(),
                codes(read(comment + "\n" + header + "\n0.5,1,2,3").findings()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "nan"})
    void aRowWithoutAMarkOfValidityIsCounted(String mark) throws IOException {
        SensorLog log = read("t,x,y,z,valid\n0.1,1,2,3,1\n0.2,1,2,3," + mark + "\n0.3,1,2,3,0");
        assertEquals(2, log.size());
        assertEquals(1, count(log, LogCode.UNKNOWN_STATUS));
    }

    @Test
    void aStatusAppliesOnlyIfItAcceptsSomeRow() throws IOException {
        String text = rows("t,lat,lon,nav_status", i -> i + ".5,47,8,V");
        assertEquals(300, read(text).size());
        finding(read(text), LogCode.UNKNOWN_STATUS);
        SensorLog started = read(text + "\n400.5,48,9,A");
        assertArrayEquals(new long[] {400_500_000_000L}, SensorLogTest.stamps(started));
        assertEquals(300, count(started, LogCode.INVALID_SAMPLES));
        assertFalse(codes(started.findings()).contains(LogCode.UNKNOWN_STATUS));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 16, 64})
    void aWrappingCounterNamesNoBodies(int period) throws IOException {
        SensorLog log = read(rows("id,t,x,y", i -> i % period + "," + i + ".5," + 0.1 * i + ",2"));
        assertEquals(300, log.size());
        finding(log, LogCode.ASSUMED_COUNTER);
        assertRefused(rows("id,t,x,y", i -> i % period + "," + i + ".5," + i % period + ",2"), LogSettings.BODY);
        assertRefused(rows("id,t,x,y", i -> i % period + "," + i / period + ".5,1,2"), LogSettings.BODY);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1, 5e-5})
    void aMagnetometerIsNotTakenForAGyroscope(double norm) throws IOException {
        IntFunction<String> field = i -> norm * Math.cos(0.01 * i) + "," + norm * Math.sin(0.01 * i) + ",0";
        IntFunction<String> rate = i -> "0.01,0," + 0.6 * Math.sin(0.05 * i);
        assertRefused(rows("", i -> i + ".5," + field.apply(i) + ",0,1,9.7," + rate.apply(i)), LogSettings.COLUMNS);
        assertInstanceOf(ImuLog.class, read(rows("", i -> i + ".5," + rate.apply(i) + ",0,1,9.7," + field.apply(i))));
    }

    @ParameterizedTest
    @CsvSource({"Tokyo,TOY,true", "WGS84,W84,false"})
    void anotherDatumIsReported(String name, String code, boolean reported) throws IOException {
        for (String text : List.of(
                "% (lat/lon/height=" + name
                        + "/ellipsoidal,Q=1:fix)\n% UTC latitude(deg) longitude(deg) height(m) Q ns\n"
                        + "2021/03/25 08:10:00.000 35.1 139.2 55.2 1 9",
                "$GPDTM," + code + ",,0,N,0,E,0,W84\n$GPGGA,081000,3506,N,13912,E,1,9,1,20,M,35,M,,\n",
                "# datum: " + name + "\nt,lat,lon\n0.5,35.1,139.2")) {
            assertEquals(reported, codes(read(text).findings()).contains(LogCode.OTHER_DATUM), text);
        }
    }

    private static String rows(String header, IntFunction<String> row) {
        return IntStream.range(0, 300).mapToObj(row).collect(Collectors.joining("\n", header + "\n", ""));
    }

    @Test
    void aUnitColumnMustBeKnownAndConstant() throws IOException {
        String start = "t,x,y,z,unit\n0.5,1000,2000,3000,mm\n";
        assertEquals(Vector3.of(1, 2, 3), ((PositionLog) read(start)).position(0));
        assertEquals(
                1000,
                ((PositionLog) read(start.replace("unit", "range_unit")))
                        .position(0)
                        .x());
        assertRefused(start + "0.6,1,2,3,m", "in:3:");
        assertRefused(start.replace("mm", "cubit"), "cubit");
        assertRefused("t,lat,ns,lon,ew\n0.5,-33,N,70,E", "in:2:");
    }

    @ParameterizedTest
    @CsvSource({
        "valid,1,0",
        "is_tracked,True,False",
        "lost,0,1",
        "bPoseIsValid,1,0",
        "trackingState,normal,notAvailable",
        "status,A,V",
        "tracking_state,OK,RECENTLY_LOST",
        "fix_quality,4,0",
        "fix_type,3,1",
        "status,0,-1",
        "fix,3D,no fix"
    })
    void rowsThatAreMarkedInvalidAreGaps(String name, String good, String bad) throws IOException {
        SensorLog log = read(
                "t,lat,lon,alt," + name + "\n0.1,47,8,400," + good + "\n0.2,47,8,9," + bad + "\n0.3,47,8,400," + good);
        assertArrayEquals(new long[] {100_000_000, 300_000_000}, SensorLogTest.stamps(log));
        assertEquals(1, count(log, LogCode.INVALID_SAMPLES));
    }

    @Test
    void anUnknownStatusIsReportedAndCanBeNamed() throws IOException {
        String text = "t,x,y,z,qx,qy,qz,qw,status\n0.1,1,2,3,0,0,0,1,2\n0.2,1,2,3,0,0,0,1,0";
        assertEquals(List.of(LogCode.UNKNOWN_STATUS), codes(read(text).findings()));
        assertEquals(
                1,
                read(text, LogOptions.defaults().withColumns("t,x,y,z,qx,qy,qz,qw,valid"))
                        .size());
    }

    @ParameterizedTest
    @CsvSource({"frame_id,map,odom", "marker_id,7,8", "name,left,right", "I,0,1"})
    void rowsOfSeveralFramesOrBodiesAreNotMixed(String name, String first, String second) throws IOException {
        String text =
                "t," + name + ",x,y,z\n0.1," + first + ",1,1,1\n0.2," + second + ",2,2,2\n0.3," + first + ",1,1,1";
        assertRefused(text, LogSettings.BODY, first, second);
        PositionLog log = (PositionLog) read(text, LogOptions.defaults().withBody(second));
        assertEquals(List.of(1, 2.0), List.of(log.size(), log.position(0).x()));
        assertTrue(finding(log, LogCode.OTHER_BODIES).losesData());
    }

    @Test
    void namesOfRowsAndNumbersOfImagesAreNoBodies() throws IOException {
        assertEquals(
                2,
                read("t,x,y,z,mode,flag\n0.1,1,1,1,none,false\n0.2,1,1,1,auto,true")
                        .size());
        assertEquals(
                3,
                read("t,name,frame,x,y,z\n0.1,a.png,1,1,1,1\n0.2,b.png,1,2,2,2\n0.3,c.png,2,1,1,1")
                        .size());
    }

    @ParameterizedTest
    @ValueSource(strings = {"t,x,y,z,w\n0.5,0.1,0.5,0.7,0.5", "t,w,x,y,z\n0.5,0.5,0.1,0.5,0.7"})
    void xyzBesideWIsAQuaternion(String text) throws IOException {
        assertEquals(
                0,
                ((OrientationLog) read(text))
                        .orientation(0)
                        .between(SO3.ofQuaternion(0.1, 0.5, 0.7, 0.5))
                        .angle(),
                1e-15);
        assertRefused(text.replace("0.7", "7"), LogSettings.COLUMNS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,time,lat,lon,alt|2024-03-05,10:00:00,48.1,11.5,520
            date time lat lon alt|2024-03-05 10:00:00 48.1 11.5 520
            time;lat;lon;date|11:00:00+01:00;48,1;11,5;2024/03/05
            date,lat,lon|2024-03-05T10:00:00Z,48.1,11.5
            date,timestamp,lat,lon|2024-03-05,1709632800,48.1,11.5
            gps_week,tow,lat,lon|2304,208800,48.1,11.5
            Date,UTC,latitude(deg),longitude(deg),height(m),Q,ns|2024/03/05,10:00:00,48.1,11.5,520,1,9
            UTC,latitude(deg),longitude(deg),height(m),Q,ns|1709632800,48.1,11.5,520,1,9
            """)
    void aStampMayTakeTwoColumns(String header, String row) throws IOException {
        PositionLog log = (PositionLog) read(header + "\n" + row);
        assertEquals(1709632800_000000000L, log.stampNanos(0));
        assertEquals(48.1, log.origin().orElseThrow().latitude());
    }

    @Test
    void timesOfDayCrossMidnightAndAmbiguousDatesAreRefused() throws IOException {
        SensorLog log = read("time,x,y\n23:59:59,1,2\n0:00:00,1,2");
        assertEquals(1_000_000_000, log.stampNanos(1) - log.stampNanos(0));
        assertEquals(List.of(LogCode.NO_DATE), codes(log.findings()));
        assertRefused("date,time,lat,lon\n05/03/2024,10:00:00,48,11", "in:2:", "field 1");
        assertRefused("date,time,lat,lon\n20240305,100059,48,11", LogSettings.TIME_UNIT);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.5 48.1 11.5 520 1 9 0.1",
                "0.5 10.1 11.5 20 1 9 0.1",
                "0.5 0.1 0.2 0.3 0 0 1 25",
                "0.5 0.1 0.2 0.3 3 4 15",
                "zeit,a[m],b[m],c[m],d1,d2,d3\n0.5,0.1,0.2,0.3,0,1,9.7",
                "t,lat,b,c,d1,d2,d3\n0.5,0.1,0.2,0.3,0,1,9.7",
                "# latitude longitude height and more\n0.5 1.1 2.2 0.3 0 1 9.7"
            })
    void withoutEvidenceOfAKindItAsks(String text) {
        assertRefused(text, LogSettings.COLUMNS);
    }

    @Test
    void namesOutrankNumbersThatLookLikeAnImu() throws IOException {
        assertInstanceOf(PositionLog.class, read("# time lat lon alt k1 k2 k3 k4 k5\n0.5 1.1 2.2 0.3 0 1 9.7 0 0"));
        assertEquals(
                List.of(LogCode.ASSUMED_COLUMN_ORDER),
                codes(read("0.5 1.1 2.2 0.3 0 1 9.7").findings()));
    }

    @Test
    void rowsOfZerosAreLostFrames() throws IOException {
        SensorLog log = read("0.1 0 0 0 0 0 0 0\n0.2 0 0 0 0 0 0 0\n0.3 1 2 3 0 0 0 1");
        assertEquals(1, log.size());
        assertEquals(2, count(log, LogCode.INVALID_SAMPLES));
    }

    @Test
    void zerosAfterAPowerCutEndTheFile() throws IOException {
        for (Specimen specimen : List.of(Specimen.TUM, Specimen.EUROC_IMU, Specimen.ROS2, Specimen.RTKLIB)) {
            String text = specimen.text(), cut = text.substring(0, text.length() - 2);
            SensorLog log = read(cut + "\0".repeat(100_000));
            assertEquals(Logs.samples(read(cut.substring(0, cut.lastIndexOf('\n')))), Logs.samples(log));
            assertTrue(codes(log.findings()).contains(FileCode.ZERO_TAIL));
            assertEquals(Logs.samples(read(text)), Logs.samples(read(text + "\0\0")));
            assertRefused(cut + "\0\0" + text, "zero byte");
        }
    }
}
