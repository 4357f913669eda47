package org.sgal.calibration;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.factors.ImuNoise;
import org.sgal.io.InputException;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.representer.Representer;

/** Kalibr's files: a result as its camchain-imucam, and an IMU's noise from its imu.yaml. */
public final class KalibrYaml {
    private static final int MOST_BYTES = 1 << 20;
    private static final String HEADER = """
            # T_cam_imu maps IMU coordinates to camera coordinates, and t_imu = t_cam + timeshift_cam_imu.
            # If no log is from an IMU, the reference stands in its place.
            """;
    private static final String FORM = "give Kalibr's imu.yaml, with positive numbers for gyroscope_noise_density,"
            + " accelerometer_noise_density, gyroscope_random_walk and accelerometer_random_walk";

    private KalibrYaml() {}

    /** A log in the reference's terms. */
    private record Entry(
            String source,
            SGal3 mounting,
            double offset,
            @Nullable Calibration result) {}

    /**
     * The results of one call as a camchain-imucam. The IMU, or else the reference, is {@code imu}; the other logs are
     * {@code cam0}, {@code cam1} and so on, in the order given. A sensor with no estimate has only its name and status.
     *
     * @param names the reference's name and then one for each result
     */
    public static String camchain(List<String> names, List<Calibration> results) {
        if (names.size() != results.size() + 1) {
            throw new IllegalArgumentException(
                    results.size() + " results need " + (results.size() + 1) + " names, the reference's first");
        }
        List<Entry> cameras = new ArrayList<>(List.of(new Entry(names.get(0), SGal3.IDENTITY, 0, null)));
        int imuIndex = 0;
        for (Calibration result : results) {
            imuIndex = result.imu().filter(imu -> !imu.isReference()).isPresent() ? cameras.size() : imuIndex;
            cameras.add(new Entry(names.get(cameras.size()), result.mounting(), result.timeOffset(), result));
        }
        Entry imu = cameras.remove(imuIndex), previous = null;
        Map<String, Object> chain = new LinkedHashMap<>();
        for (Entry camera : cameras) {
            Map<String, Object> fields = new LinkedHashMap<>();
            chain.put("cam" + chain.size(), fields);
            boolean known = camera.result == null || camera.result.hasEstimate();
            if (known) {
                fields.put("T_cam_imu", rows(camera.mounting.between(imu.mounting)));
                if (previous != null) {
                    fields.put("T_cn_cnm1", rows(camera.mounting.between(previous.mounting)));
                }
                fields.put("timeshift_cam_imu", camera.offset - imu.offset);
            }
            fields.put("source", camera.source);
            fields.put("status", status(camera, imu));
            previous = known ? camera : null;
        }
        DumperOptions options = new DumperOptions();
        options.setWidth(200);
        options.setNonPrintableStyle(DumperOptions.NonPrintableStyle.ESCAPE);
        return HEADER + new Yaml(new PlainFloats(options), options).dump(chain);
    }

    /** Reads the four noise levels, from the top of the file or from under {@code imu0}. */
    public static ImuNoise readImuNoise(Path file) throws IOException {
        Map<?, ?> fields = load(file) instanceof Map<?, ?> top ? top : Map.of();
        if (fields.get("imu0") instanceof Map<?, ?> nested) {
            fields = nested;
        }
        return new ImuNoise(
                positive(file, fields, "gyroscope_noise_density"),
                positive(file, fields, "accelerometer_noise_density"),
                positive(file, fields, "gyroscope_random_walk"),
                positive(file, fields, "accelerometer_random_walk"));
    }

    /** A camera's place against the IMU is as doubtful as the worse of the two results behind it. */
    private static String status(Entry camera, Entry imu) {
        Calibration.Status status = camera.result == null ? Calibration.Status.CONVERGED : camera.result.status();
        if (status == Calibration.Status.CONVERGED && imu.result != null) {
            status = imu.result.status();
        }
        return status.name().toLowerCase(Locale.ROOT);
    }

    private static List<List<Double>> rows(SGal3 pose) {
        List<List<Double>> rows = new ArrayList<>();
        for (int k = 0; k < 3; k++) {
            Vector3 row = pose.rotation().row(k);
            rows.add(List.of(row.x(), row.y(), row.z(), pose.position().get(k)));
        }
        rows.add(List.of(0.0, 0.0, 0.0, 1.0));
        return rows.stream().<List<Double>>map(ArrayList::new).toList();
    }

    private static @Nullable Object load(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw InputException.inFile(file.toString(), "it is a folder", FORM);
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MOST_BYTES + 1);
        }
        if (bytes.length > MOST_BYTES) {
            throw InputException.inFile(file.toString(), "it is larger than 1 MiB", FORM);
        }
        // OpenCV starts its files with a directive that is not YAML.
        if (new String(bytes, StandardCharsets.ISO_8859_1).startsWith("%YAML:")) {
            bytes[0] = '#';
        }
        try {
            return new Yaml(new SafeConstructor(new LoaderOptions())).load(new ByteArrayInputStream(bytes));
        } catch (MarkedYAMLException e) {
            int line = e.getProblemMark() == null ? 1 : e.getProblemMark().getLine() + 1;
            throw InputException.atLine(file.toString(), line, "not YAML: " + e.getProblem(), FORM);
        } catch (YAMLException | IllegalArgumentException | ClassCastException e) {
            throw InputException.inFile(file.toString(), "not YAML: " + e.getMessage(), FORM);
        }
    }

    private static double positive(Path file, Map<?, ?> fields, String name) throws InputException {
        Object field = fields.get(name);
        try {
            double value =
                    field instanceof Number || field instanceof String ? Double.parseDouble(field.toString()) : 0;
            if (value >= 1e-12 && value <= 1e6) {
                return value;
            }
        } catch (NumberFormatException e) {
            // It is reported below, like a number out of range.
        }
        String problem = field == null ? " is missing" : " is not a number from 1e-12 to 1e6";
        throw InputException.inFile(file.toString(), name + problem, FORM);
    }

    /** Kalibr's parser takes {@code 1.7E9} for text and {@code 0} for an integer, so floats are written in full. */
    private static final class PlainFloats extends Representer {
        PlainFloats(DumperOptions options) {
            super(options);
            representers.put(Double.class, value -> {
                String digits = BigDecimal.valueOf((Double) value).toPlainString();
                return representScalar(Tag.FLOAT, digits.contains(".") ? digits : digits + ".0");
            });
        }
    }
}
