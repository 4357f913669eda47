package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Logs.assertNear;
import static org.sgal.io.Logs.assertRefused;
import static org.sgal.io.Logs.codes;
import static org.sgal.io.Logs.count;
import static org.sgal.io.Logs.read;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.lie.Vector3;

class NmeaTest {
    /** Three epochs across the midnight of a new year. Only the second has a date. */
    static final String DRIVE = """
            GNGGA,235959.50,3351.6000,S,07039.0000,W,4,12,0.6,500.0,M,20.5,M,1.0,0000
            GNVTG,90.0,T,,M,19.44,N,36.0,K,D
            GNRMC,000000.00,A,3351.6000,S,07038.9968,W,10.0,180.0,010125,,,F
            GPGSV,1,1,01,05,40,083,46
            GNGGA,000000.00,3351.6000,S,07038.9968,W,5,12,0.6,500.0,M,20.5,M,1.0,0000
            GNGST,235959.50,1.0,0.5,0.2,30.0,0.4,0.3,0.9
            BDGGA,000000.50,3351.6000,S,07038.9936,W,1,12,0.6,500.0,M,20.5,M,,
            """;

    private static final long NEW_YEAR = Instant.parse("2025-01-01T00:00:00Z").getEpochSecond() * 1_000_000_000L;

    @Test
    void theSentencesOfAnEpochMakeOneSample() throws IOException {
        PositionLog log = (PositionLog) read(sentences(DRIVE));
        assertArrayEquals(
                new long[] {NEW_YEAR - 500_000_000, NEW_YEAR, NEW_YEAR + 500_000_000}, SensorLogTest.stamps(log));
        assertNear(Vector3.ZERO, log.fix(0).orElseThrow().eastNorthUp(new GeodeticPoint(-33.86, -70.65, 520.5)), 1e-6);
        assertEquals(Vector3.of(0.3, 0.4, 0.9), log.sigmas(0).orElseThrow());
        assertEquals(Vector3.ZERO, log.sigmas(1).orElseThrow());
        assertNear(Vector3.of(10, 0, 0), log.velocity(0).orElseThrow().value(), 1e-9);
        assertNear(Vector3.of(0, -5.14444, 0), log.velocity(1).orElseThrow().value(), 1e-4);
        assertTrue(
                log.velocity(0).orElseThrow().isHorizontal() && log.velocity(2).isEmpty());
        assertEquals(
                List.of(FixQuality.RTK_FIXED, FixQuality.RTK_FLOAT, FixQuality.SINGLE),
                List.of(log.quality(0), log.quality(1), log.quality(2)));
        assertEquals(List.of(), log.findings());
    }

    @Test
    void anotherPositionAtTheSameTimeIsCounted() throws IOException {
        String last = DRIVE.lines().toList().getLast() + "\n";
        assertEquals(List.of(), read(sentences(DRIVE + last)).findings());
        assertEquals(1, count(read(sentences(DRIVE + last.replace("3351.6", "3351.7"))), LogCode.DUPLICATE_STAMPS));
    }

    @Test
    void heightsMayBeInFeet() throws IOException {
        PositionLog log = (PositionLog) read(sentences(DRIVE.replace("500.0,M,20.5,M", "900.0,F,100.0,F")));
        assertEquals(304.8, log.origin().orElseThrow().height(), 1e-9);
    }

    @Test
    void positionsMayStartLateOrBeAbsent() throws IOException {
        String satellites = "GPGSV,1,1,01,05,40,083,46\n".repeat(2000);
        assertEquals(3, read(sentences(satellites + DRIVE)).size());
        assertRefused(sentences(satellites), "NMEA");
    }

    @Test
    void horizontalAndAbsentVelocitiesSurviveCsv(@TempDir Path folder) throws IOException {
        read(sentences(DRIVE)).save(folder.resolve("a.csv"));
        PositionLog log = (PositionLog) SensorLog.read(folder.resolve("a.csv"));
        assertNear(Vector3.of(10, 0, 0), log.velocity(0).orElseThrow().value(), 1e-9);
        assertTrue(
                log.velocity(0).orElseThrow().isHorizontal() && log.velocity(2).isEmpty());
    }

    @Test
    void withoutADateStampsCountFromMidnight() throws IOException {
        SensorLog log = read(sentences(DRIVE.replaceAll("GNRMC.*\n", "")));
        assertArrayEquals(
                new long[] {86_399_500_000_000L, 86_400_000_000_000L, 86_400_500_000_000L}, SensorLogTest.stamps(log));
        assertEquals(List.of(LogCode.NO_DATE), codes(log.findings()));
        assertEquals(
                NEW_YEAR,
                read(sentences(DRIVE.replaceAll("GNRMC.*", "GPZDA,000000.00,01,01,2025,00,00")))
                        .stampNanos(1));
    }

    /** The checksum 47 is that of the widely published example. */
    @Test
    void aChangedOrCutSentenceIsLeftOut() throws IOException {
        String good = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n";
        String next = good.replace("123519", "123520");
        SensorLog log = read(good + next + next.substring(0, 52) + "\n" + next.substring(0, 30) + "\0".repeat(500));
        assertEquals(1, log.size());
        assertEquals(3, count(log, LogCode.BAD_CHECKSUM));
        assertRefused(next, "checksums");
    }

    @Test
    void invalidFixesAreGapsAndGiveNoDate() throws IOException {
        SensorLog log = read(sentences("""
                GPGGA,,,,,,0,00,99.99,,,,,,
                GPRMC,120000,V,4807.038,N,01131.000,E,0,0,060180,,,N
                GPGGA,120001,4807.038,N,01131.000,E,0,00,9.9,545.4,M,46.9,M,,
                """ + DRIVE));
        assertEquals(Logs.samples(read(sentences(DRIVE))), Logs.samples(log));
        assertEquals(3, count(log, LogCode.INVALID_SAMPLES));
    }

    @Test
    void missingHeightsAreReported() throws IOException {
        PositionLog flat = (PositionLog) read(sentences("GPRMC,120000,A,4807.038,N,01131.000,E,,,230394,,\n"));
        assertTrue(flat.isPlanar());
        assertEquals(Instant.parse("1994-03-23T12:00:00Z"), Instant.EPOCH.plusNanos(flat.stampNanos(0)));
        assertEquals(List.of(LogCode.NO_HEIGHT), codes(flat.findings()));
        PositionLog seaLevel = (PositionLog) read(sentences(DRIVE.replace("20.5", "")));
        assertEquals(500, seaLevel.origin().orElseThrow().height());
        assertEquals(3, count(seaLevel, LogCode.GEOID_HEIGHT));
    }

    @Test
    void prefixesAndBinaryMessagesAreIgnored() throws IOException {
        List<Object> clean = Logs.samples(read(sentences(DRIVE)));
        assertEquals(
                clean, Logs.samples(read(sentences(DRIVE).replace("$", "NMEA,$").replace("\n", ",1735689600000\n"))));
        assertEquals(clean, Logs.samples(read(sentences(DRIVE).replace("$", "\u00b5b\1\7$\0\2$"))));
    }

    /** Adds the dollar sign and the checksum to each line. */
    static String sentences(String lines) {
        return lines.lines()
                .map(line -> "$%s*%02X\n".formatted(line, line.chars().reduce(0, (a, b) -> a ^ b)))
                .collect(Collectors.joining());
    }
}
