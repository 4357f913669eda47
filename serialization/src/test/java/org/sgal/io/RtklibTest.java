package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Logs.assertNear;
import static org.sgal.io.Logs.assertRefused;
import static org.sgal.io.Logs.codes;
import static org.sgal.io.Logs.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.lie.Vector3;
import org.sgal.testing.SharedData;

class RtklibTest {
    static final String DEGREES_HEADER =
            "%  GPST latitude(deg) longitude(deg) height(m) Q ns sdn(m) sde(m) sdu(m) sdne(m) sdeu(m) sdun(m) age(s) ratio\n";
    static final String ECEF_HEADER =
            "%  GPST x-ecef(m) y-ecef(m) z-ecef(m) Q ns sdx(m) sdy(m) sdz(m) sdxy(m) sdyz(m) sdzx(m) age(s) ratio\n";
    static final String REST = " 1 9 0.0040 0.0030 0.0100 0.0010 -0.0010 0.0020 0.00 12.3";

    /** The geocentric example of IOGP's Guidance Note 7-2, in three forms. */
    static final String DEGREES = " 53.809394444 2.129550000 73.0000",
            SEXAGESIMAL = " 53 48 33.82000 2 07 46.38000 73.0000",
            ECEF = " 3771793.9680 140253.3420 5124304.3490";

    private static final String DATE = "2024/03/05 10:00:00.250";
    private static final long STAMP =
            Instant.parse("2024-03-05T10:00:00Z").getEpochSecond() * 1_000_000_000L + 250_000_000;
    private static final GeodeticPoint PLACE = new GeodeticPoint(53.809394444, 2.12955, 73);

    @ParameterizedTest
    @ValueSource(strings = {" ", "    ", ",", ",  ", "\t", ";", "|"})
    void everyFormGivesTheSamePosition(String separator) throws IOException {
        Map<String, String> forms = Map.of(
                DEGREES, DEGREES_HEADER, ECEF, ECEF_HEADER, SEXAGESIMAL, DEGREES_HEADER.replace("(deg)", "(d'\")"));
        for (Map.Entry<String, String> form : forms.entrySet()) {
            String header = "%  " + form.getValue().substring(3).replace(" ", separator);
            for (String time : List.of(DATE, "2304" + separator + "208800.250")) {
                for (String start : List.of("% program   : RTKPOST ver.2.4.3\n%\n" + header, header, "")) {
                    PositionLog log = (PositionLog) read(start + time + (form.getKey() + REST).replace(" ", separator));
                    assertEquals(STAMP, log.stampNanos(0));
                    assertNear(Vector3.ZERO, log.fix(0).orElseThrow().eastNorthUp(PLACE), 1e-3);
                    assertEquals(FixQuality.RTK_FIXED, log.quality(0));
                    assertEquals(List.of(LogCode.GPS_TIME), codes(log.findings()));
                    if (!form.getKey().equals(ECEF))
                        assertEquals(
                                Vector3.of(0.003, 0.004, 0.01), log.sigmas(0).orElseThrow());
                }
            }
        }
    }

    /** On the equator at 45° east, up is (1, 1, 0)/√2, east is (−1, 1, 0)/√2 and north is z. */
    @Test
    void ecefCovariancesAndVelocitiesBecomeLocal() throws IOException {
        PositionLog log =
                (PositionLog) read(DATE + " 4510023.9240 4510023.9240 0.0000 5 7 5 5 2 -4 0 0 0 0 1 1 3 5 5 1 3 0 0");
        assertNear(Vector3.of(Math.sqrt(41), 2, 3), log.sigmas(0).orElseThrow(), 1e-9);
        assertNear(Vector3.of(0, 3, Math.sqrt(2)), log.velocity(0).orElseThrow().value(), 1e-9);
        assertNear(
                Vector3.of(4, 1, Math.sqrt(34)), log.velocity(0).orElseThrow().sigmas(), 1e-9);
    }

    @Test
    void aBaselineIsInMetres() throws IOException {
        String header =
                "%  UTC e-baseline(m) n-baseline(m) u-baseline(m) Q ns sde(m) sdn(m) sdu(m) sden(m) sdnu(m) sdue(m) age(s) ratio\n";
        for (String start : List.of(header, "")) {
            PositionLog log = (PositionLog) read(start + DATE + " 1.5000 -2.2500 3.0000" + REST);
            assertEquals(Vector3.of(1.5, -2.25, 3), log.position(0));
            assertEquals(Vector3.of(0.004, 0.003, 0.01), log.sigmas(0).orElseThrow());
            assertTrue(log.origin().isEmpty());
        }
        assertRefused(DATE + " 1.5 -2.25 3" + REST, LogSettings.COLUMNS);
    }

    @Test
    void signsZonesAndHeightsFollowTheHeader() throws IOException {
        PositionLog log = (PositionLog) read("% (lat/lon/height=WGS84/geodetic,Q=1:fix)\n"
                + DEGREES_HEADER.replace("GPST", "JST").replace("(deg)", "(d'\")")
                + "2024/03/05 19:00:00.250 -0 30 00.00000 -70 15 00.00000 5.0000" + REST);
        assertEquals(new GeodeticPoint(-0.5, -70.25, 5), log.fix(0).orElseThrow());
        assertEquals(STAMP, log.stampNanos(0));
        assertEquals(List.of(LogCode.GEOID_HEIGHT), codes(log.findings()));
    }

    @Test
    void damageNamesItsLine() {
        String good = DEGREES_HEADER + DATE + DEGREES + REST + "\n";
        assertRefused(good + DATE + DEGREES, "in:3:");
        assertRefused(good + ECEF_HEADER, "in:3:");
    }

    @Test
    void aHeaderOfOtherNamesOutranksTheShapeOfTheRows() throws IOException {
        assertInstanceOf(ImuLog.class, read("t wx wy wz ax ay az a b c d e f g\n" + DATE + " 0.1 0.2 0.3" + REST));
    }

    @Test
    void aLatitudeIsNoAngularRate() throws IOException {
        try (InputStream in = RtklibTest.class.getResourceAsStream("rtk.pos")) {
            PositionLog log = (PositionLog) SensorLog.read(in, "rtk.pos", LogOptions.defaults());
            assertEquals(12, log.size());
            assertEquals(
                    new GeodeticPoint(48.137154, 11.576124, 520.1234),
                    log.origin().orElseThrow());
            assertEquals(Vector3.of(0.003, 0.004, 0.01), log.sigmas(11).orElseThrow());
        }
    }

    /** The receiver's Doppler velocities are independent of the differences of its positions. */
    @Test
    void theVelocitiesOfARealDriveAgreeWithItsPositionsAndSurviveCsv(@TempDir Path folder) throws IOException {
        PositionLog log = (PositionLog) SensorLog.read(SharedData.path("data/navigation/drive/gnss.pos"));
        log.save(folder.resolve("drive.csv"));
        PositionLog again = (PositionLog) SensorLog.read(
                folder.resolve("drive.csv"), LogOptions.defaults().withWarningOfUnreadColumns(true));
        assertEquals(List.of(), again.findings());
        double error = 0, speed = 0;
        for (int i = 1; i + 1 < log.size(); i++) {
            PositionLog.Velocity velocity = log.velocity(i).orElseThrow();
            Vector3 difference = log.position(i + 1)
                    .minus(log.position(i - 1))
                    .times(1e9 / (log.stampNanos(i + 1) - log.stampNanos(i - 1)));
            error += difference.minus(velocity.value()).norm();
            speed += difference.norm();
            assertNear(velocity.value(), again.velocity(i).orElseThrow().value(), 1e-12);
            assertEquals(
                    List.of(log.fix(i), log.sigmas(i), log.quality(i), velocity.sigmas()),
                    List.of(
                            again.fix(i),
                            again.sigmas(i),
                            again.quality(i),
                            again.velocity(i).orElseThrow().sigmas()));
        }
        assertTrue(error < 0.03 * speed, error + " of " + speed);
    }
}
