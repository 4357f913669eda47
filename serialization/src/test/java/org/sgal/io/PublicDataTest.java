package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sgal.lie.SO3;
import org.sgal.testing.SharedData;

/** Every public file loads, with as many records as it has lines. */
class PublicDataTest {
    @Test
    void everyGraphLoads() throws IOException {
        for (Path path : filesUnder("data/graphs")) {
            GraphFile file = GraphFile.read(path);
            long edges = Files.readAllLines(path).stream()
                    .filter(line -> line.startsWith("EDGE"))
                    .count();
            assertEquals(edges, file.graph().size(), path::toString);
            assertTrue(Double.isFinite(Graphs.chi2(file)));
            if (path.endsWith("cubicle.g2o"))
                assertEquals(
                        5021L,
                        Graphs.only(file.findings(), FileCode.INFORMATION_CLAMPED)
                                .numbers()
                                .get("count"));
            else if (path.toString().endsWith(".g2o")) assertEquals(List.of(), file.warnings());
        }
    }

    @Test
    void theToroSphereIsTheG2oSphere() throws IOException {
        GraphFile g2o = GraphFile.read(SharedData.path("data/graphs/sphere2500.g2o"));
        GraphFile toro = GraphFile.read(SharedData.path("data/graphs/sphere2500-toro.txt"));
        assertEquals(1, toro.graph().chi2(g2o.values()) / Graphs.chi2(g2o), 0.02);
    }

    @Test
    void everyLogLoads() throws IOException {
        for (Path path : filesUnder("data/trajectories")) {
            if (path.endsWith("times.txt")) continue;
            SensorLog log = SensorLog.read(path);
            assertEquals(path.endsWith("imu.csv"), log instanceof ImuLog, path::toString);
            long stamps = Files.readAllLines(path).stream()
                    .filter(line -> !line.startsWith("#") && !line.isBlank())
                    .map(line -> path.toString().contains("kitti") ? new Object() : line.split("[ ,]", -1)[0])
                    .distinct()
                    .count();
            assertEquals(stamps, log.size(), path::toString);
            double seconds = 1e-9 * (log.stampNanos(log.size() - 1) - log.stampNanos(0));
            assertTrue(seconds > 10 && seconds < 3600, path + " lasts " + seconds);
        }
    }

    @Test
    void theEurocCameraIsNearItsBodyWhenReadRightly() throws IOException {
        Trajectory body = (Trajectory) SensorLog.read(SharedData.path("data/trajectories/euroc-v102/groundtruth.csv"));
        Trajectory camera =
                (Trajectory) SensorLog.read(SharedData.path("data/trajectories/euroc-v102/camera-conjugated.txt"));
        Graphs.assertAdvises(
                Graphs.only(camera.findings(), LogCode.ASSUMED_QUATERNION_ORDER), "LogOptions.withReading");
        assertEquals(body.stampNanos(1), camera.stampNanos(0));
        var mounting =
                body.pose(1).between(camera.readAs(PoseReading.WXYZ_CONJUGATED).pose(0));
        // EuRoC's published calibration.
        assertArrayEquals(
                new double[] {-0.02164, -0.06468, 0.00981}, mounting.position().toArray(), 1e-3);
        assertEquals(
                0,
                mounting.rotation()
                        .between(SO3.ofQuaternion(-0.00771, 0.0105, 0.70175, 0.7123))
                        .angle(),
                1e-3);
    }

    private static List<Path> filesUnder(String folder) throws IOException {
        try (Stream<Path> paths = Files.walk(SharedData.path(folder))) {
            return paths.filter(Files::isRegularFile).sorted().toList();
        }
    }
}
