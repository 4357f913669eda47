package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.factors.ImuNoise;
import org.sgal.io.InputException;
import org.sgal.lie.SGal3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SensorKind;
import org.sgal.simulation.SimulatedRig;
import org.yaml.snakeyaml.Yaml;

class KalibrYamlTest {
    private static final String NOISE = """
            gyroscope_noise_density: 2e-4
            accelerometer_noise_density: 0.002 # continuous
            gyroscope_random_walk: 2.0e-05
            accelerometer_random_walk: 1
            update_rate: 200.0
            rostopic: /imu0
            """;

    @TempDir
    Path folder;

    @Test
    void theChainMapsTheReferenceToEachCamera() {
        SimulatedRig rig = Logs.rig(Motion.tumbling(5)).withTimeOffset(1.7e9);
        List<Calibration> results = Logs.CALIBRATOR.calibrate(
                Logs.mocap(rig), List.of(Logs.camera(rig), Logs.camera(Logs.rig(Motion.still()))));
        String name = "!!evil: [\n# no", text = KalibrYaml.camchain(List.of("mocap", name, "0.5"), results);
        Map<String, Map<String, Object>> chain = new Yaml().load(text);
        assertEquals(Map.of("source", "0.5", "status", "no_motion"), chain.get("cam1"));
        assertEquals(name, chain.get("cam0").get("source"));
        assertTrue(text.matches("(?s).*timeshift_cam_imu: 1[0-9]{9}\\.[0-9]+\n.*"), text);
        SGal3 expected = rig.mounting().inverse();
        List<?> rows = (List<?>) chain.get("cam0").get("T_cam_imu");
        for (int k = 0; k < 3; k++) {
            List<?> row = (List<?>) rows.get(k);
            assertEquals(expected.rotation().row(k).y(), (Double) row.get(1), 0.005);
            assertEquals(expected.position().get(k), (Double) row.get(3), 0.005);
        }
        assertEquals(List.of(0.0, 0.0, 0.0, 1.0), rows.get(3));
    }

    @Test
    void noiseIsReadFlatNestedAndAfterAMark() throws IOException {
        for (String text : List.of(NOISE, "imu0:\n" + NOISE.indent(2), "%YAML:1.0\n" + NOISE, "\uFEFF" + NOISE)) {
            assertEquals(new ImuNoise(2e-4, 0.002, 2e-5, 1), read(text));
        }
    }

    @Test
    void theChainKeepsToWhatOpenCvParses() {
        SimulatedRig rig = Logs.rig(Motion.tumbling(5));
        List<Calibration> results = Logs.CALIBRATOR.calibrate(Logs.mocap(rig), List.of(Logs.camera(rig)));
        String name = "2024-01-26T15:21:10 run ".repeat(20) + ".tum";
        List<String> lines = KalibrYaml.camchain(List.of("mocap", name), results)
                .lines()
                .filter(line -> !line.startsWith("#"))
                .toList();
        assertEquals(List.of("%YAML 1.0", "---", "cam0:", "  T_cam_imu:"), lines.subList(0, 4));
        assertEquals("    - [0.0, 0.0, 0.0, 1.0]", lines.get(7));
        assertEquals(List.of("  source: \"" + name + "\"", "  status: converged"), lines.subList(9, 11));
        assertEquals(List.of("  world:", "    T:"), lines.subList(11, 13));
        assertEquals("      - [0.0, 0.0, 0.0, 1.0]", lines.get(16));
    }

    @Test
    void noiseIsReadInEveryEncoding() throws IOException {
        for (String encoding : List.of("windows-1252", "UTF-8", "UTF-16", "UTF-16LE", "X-UTF-32BE-BOM", "Shift_JIS")) {
            byte[] bytes = ("%YAML:1.0\r\n# µg, m/s², 雑音\r\n" + NOISE).getBytes(Charset.forName(encoding));
            Path file = Files.write(folder.resolve("imu.yaml"), bytes);
            assertEquals(new ImuNoise(2e-4, 0.002, 2e-5, 1), KalibrYaml.readImuNoise(file), encoding);
        }
    }

    @Test
    void noiseIsReadAsEditorsAndOpenCvWriteIt() throws IOException {
        for (String text : List.of(
                NOISE.replace(": ", ":\t"),
                NOISE.replace(' ', '\u00a0').replace('-', '\u2212'),
                NOISE.replace('.', ',') + "\u001a",
                "\uFEFF%YAML:1.0\n---\nT: !!opencv-matrix\n  rows: 1\n  data: [1.]\n" + NOISE)) {
            assertEquals(new ImuNoise(2e-4, 0.002, 2e-5, 1), read(text), text);
        }
        refused("accelerometer_noise_density is not a number", NOISE.replace("0.002", "1,250"));
    }

    @Test
    void badNoiseIsExplained() {
        refused("gyroscope_noise_density is missing", "");
        refused("accelerometer_noise_density is not a number", NOISE.replace("0.002", "-1"));
        refused("accelerometer_noise_density is not a number", NOISE.replace("0.002", "low"));
        refused("imu.yaml:2", "a: 1\n b: [");
    }

    private void refused(String cause, String text) {
        String message = assertThrows(InputException.class, () -> read(text)).getMessage();
        assertTrue(message.contains(cause), message);
    }

    private ImuNoise read(String text) throws IOException {
        return KalibrYaml.readImuNoise(Files.writeString(folder.resolve("imu.yaml"), text));
    }

    @Test
    void theFirstImuLeadsAndHiddenPartsAreMarked() throws IOException {
        SimulatedRig rig = SimulatedRig.of(Motion.tumbling(5), 10, 5);
        List<Calibration> results = Logs.CALIBRATOR.calibrate(
                Logs.imu(rig),
                List.of(Logs.camera(rig), rig.sensor(SensorKind.GYROSCOPE, 1).log()));
        String text = KalibrYaml.camchain(List.of("imu", "camera", "gyro"), results);
        Path file = folder.resolve("chain.yaml");
        assertTrue(KalibrYaml.isCamchain(Files.writeString(file, text)));
        for (String other : List.of(text + "  intrinsics: [1, 1, 0, 0]\n", NOISE, "a: [", "# a note")) {
            assertFalse(KalibrYaml.isCamchain(Files.writeString(file, other)), other);
        }
        Map<String, Map<String, Object>> chain = new Yaml().load(text);
        assertEquals("camera", chain.get("cam0").get("source"));
        assertEquals(null, chain.get("cam0").get("hidden"));
        assertEquals(List.of("position"), chain.get("cam1").get("hidden"));
    }
}
