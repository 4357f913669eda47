package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Logs.assertNear;
import static org.sgal.io.Logs.read;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Role;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class LogOperationsTest {
    private static final long[] STAMPS = {100, 200, 400};
    private static final List<Vector3> VECTORS = List.of(Vector3.of(1, 0, 0), Vector3.of(2, 4, 0), Vector3.of(6, 0, 8));

    @Test
    void slicingAndShiftingKeepEverythingElse() throws IOException {
        for (Specimen specimen : Specimen.values()) {
            if (!specimen.isLog()) continue;
            SensorLog log = read(specimen.text());
            long[] stamps = SensorLogTest.stamps(log);
            List<Object> all = Logs.samples(log), rest = all.subList(all.size() / log.size(), all.size());
            SensorLog slice = log.slice(stamps[0] + 1, stamps[stamps.length - 1]);
            assertEquals(rest, Logs.samples(slice));
            assertEquals(log.findings(), slice.findings());
            assertEquals(stamps[0] - 7, log.shift(-7).stampNanos(0));
            assertEquals(all, Logs.samples(log.shift(-7).shift(7).interpolate(stamps)));
            assertEquals(0, log.slice(stamps[0] + 1, stamps[0] + 2).size());
        }
    }

    @Test
    void badArgumentsAreRefused() {
        GyroscopeLog log = GyroscopeLog.of(STAMPS, VECTORS);
        Graphs.assertMentions(
                assertThrows(IllegalArgumentException.class, () -> log.interpolate(401)), "401", "100 to 400");
        assertThrows(IllegalArgumentException.class, () -> log.interpolate(99));
        assertThrows(IllegalArgumentException.class, () -> log.interpolate(200, 150));
        assertThrows(IllegalArgumentException.class, () -> log.slice(0, 1).interpolate(0));
        assertThrows(IllegalArgumentException.class, () -> log.slice(2, 1));
        assertThrows(IllegalArgumentException.class, () -> log.shift(Long.MAX_VALUE));
        assertThrows(IllegalArgumentException.class, () -> log.negate("ax"));
    }

    @Test
    void vectorsAreInterpolatedLinearly() {
        ImuLog imu = ImuLog.of(STAMPS, VECTORS, VECTORS.reversed()).interpolate(150, 250);
        assertEquals(Vector3.of(3, 3, 2), imu.gyroscope().angularRate(1));
        assertEquals(Vector3.of(4, 2, 4), imu.acceleration(0));
        assertEquals(Vector3.of(4, -2, 4), ((ImuLog) imu.negate("wx,ay")).acceleration(0));
    }

    /** A vehicle with a constant speed and turn rate drives an arc. */
    @Test
    void posesFollowTheGeodesic() {
        Trajectory turn = Trajectory.ofPlanar(
                        new long[] {0, 90}, new double[] {0, 1}, new double[] {0, 1}, new double[] {0, Math.PI / 2})
                .interpolate(30);
        assertTrue(turn.isPlanar());
        Samples.assertClose(SGal3.ofPlanarPose(0.5, 1 - Math.sqrt(0.75), Math.PI / 6), turn.pose(0), 1e-14);
    }

    @Test
    void interpolationKeepsTheReading() {
        List<SGal3> rows = VECTORS.stream()
                .map(v -> SGal3.ofPose(SO3.exp(v.times(0.1)), v))
                .toList();
        for (PoseReading reading : PoseReading.values()) {
            Trajectory log = Trajectory.of(STAMPS, rows).readAs(reading);
            SGal3 expected = log.pose(1).interpolate(log.pose(2), 0.25);
            assertEquals(reading, log.interpolate(250).reading());
            Samples.assertClose(expected, log.interpolate(250).pose(0), 1e-13);
            OrientationLog rotations = OrientationLog.of(
                            STAMPS, rows.stream().map(SGal3::rotation).toList())
                    .readAs(reading);
            assertEquals(
                    0,
                    rotations
                            .interpolate(250)
                            .orientation(0)
                            .between(expected.rotation())
                            .angle(),
                    1e-13);
        }
    }

    @Test
    void anInterpolatedFixKeepsItsOriginAndTheLowerQuality() throws IOException {
        PositionLog log = (PositionLog)
                read(
                        "t,lat,lon,alt,sde,sdn,sdu,ve,vn,vu,fix_quality\n0.0,0,179.9999,10,1,1,0,2,0,0,4\n0.5,0,-179.9997,30,3,1,2,4,0,0,1");
        PositionLog middle = log.interpolate(250_000_000);
        assertEquals(log.origin(), middle.origin());
        assertEquals(-179.9999, middle.fix(0).orElseThrow().longitude(), 1e-8);
        assertEquals(Vector3.of(2, 1, 0), middle.sigmas(0).orElseThrow());
        assertNear(Vector3.of(3, 0, 0), middle.velocity(0).orElseThrow().value(), 1e-4);
        assertEquals(FixQuality.SINGLE, middle.quality(0));
    }

    /** A quarter of the way around the equator, east is the origin's down. */
    @Test
    void velocitiesAreInTheOriginsAxes() throws IOException {
        PositionLog log = (PositionLog) read("t,lat,lon,alt,ve,vn,vd\n0.0,0,10,1,0,0,0\n0.5,0,100,1,1,2,3");
        assertNear(Vector3.of(-3, 2, -1), log.velocity(1).orElseThrow().value(), 1e-14);
        assertNear(
                Vector3.of(1, 2, -3),
                log.withOrigin(log.fix(1).orElseThrow())
                        .velocity(1)
                        .orElseThrow()
                        .value(),
                1e-14);
    }

    @Test
    void eastNorthUpGoesBackToLatitudeAndLongitude() {
        // The topocentric example of IOGP's Guidance Note 7-2.
        GeodeticPoint known = GeodeticPoint.ofEastNorthUp(
                Vector3.of(-189013.869, -128642.040, -4220.171), new GeodeticPoint(55, 5, 200));
        assertEquals(53.809394444, known.latitude(), 2e-8);
        assertEquals(2.12955, known.longitude(), 2e-8);
        assertEquals(73, known.height(), 2e-3);
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            GeodeticPoint origin = new GeodeticPoint(
                    i < 2 ? 90 - 180 * i : random.nextDouble(-90, 90), random.nextDouble(-180, 360), 50);
            Vector3 local = Vector3.of(random.nextGaussian(), random.nextGaussian(), random.nextDouble())
                    .times(Math.pow(10, i % 8));
            assertNear(local, GeodeticPoint.ofEastNorthUp(local, origin).eastNorthUp(origin), 1e-7);
        }
    }

    @Test
    void aTrajectoryHoldsTheVariablesThatAreStates() {
        var x = Symbol.of('x', SGal3.GROUP);
        Values values = new Values();
        for (int i = 0; i < 4; i++) values.insert(x.at(i), SGal3.ofTime(i));
        values.declare(x.at(1), Role.EXTRINSICS).declare(x.at(2), Role.LANDMARK);
        assertArrayEquals(
                new long[] {0, 3_000_000_000L}, SensorLogTest.stamps(Trajectory.of(new FactorGraph(), values)));
    }
}
