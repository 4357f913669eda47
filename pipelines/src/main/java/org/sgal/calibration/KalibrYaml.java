package org.sgal.calibration;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.factors.ImuNoise;
import org.sgal.io.internal.text.Source;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable.Part;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.representer.Representer;

/** Kalibr's files: a result as its camchain-imucam, and an IMU's noise from its imu.yaml. */
public final class KalibrYaml {
    /** OpenCV reads only a file that starts with a directive, and of its two spellings only this one is YAML. */
    private static final String HEADER = """
            %YAML 1.0
            ---
            # T_cam_imu maps IMU coordinates to camera coordinates, and t_imu = t_cam + timeshift_cam_imu.
            # If no log is from an IMU, the reference stands in its place.
            # world: T maps the world of this log to that of the reference. Its sigmas are in metres and radians.
            """;

    private static final String DOUBT = "# FAILED: do not use an entry whose status is not converged.\n";

    /** Every key that {@link #camchain} may write for a camera. */
    private static final Set<String> KEYS =
            Set.of("T_cam_imu", "T_cn_cnm1", "timeshift_cam_imu", "source", "status", "hidden", "world");

    private KalibrYaml() {}

    /** Text that OpenCV would take for a number or a map if it stood bare, as {@code 2024.tum} or {@code a:b}. */
    private record Quoted(String text) {}

    /** A log with its extrinsics and clock offset against the reference. */
    private record Entry(
            String source,
            SGal3 mounting,
            double offset,
            @Nullable Calibration result) {}

    /**
     * The results of one call as a camchain-imucam. The first IMU, or else the reference, is {@code imu}; the other logs are
     * {@code cam0}, {@code cam1} and so on, in the order given. A sensor with no estimate has only its name and status.
     * Both a YAML parser, such as Kalibr's, and OpenCV's {@code FileStorage} read the text.
     *
     * @param names the reference's name and then one for each result
     */
    public static String camchain(List<String> names, List<Calibration> results) {
        if (names.size() != results.size() + 1) {
            throw new IllegalArgumentException(
                    results.size() + " results need " + (results.size() + 1) + " names, the reference's first");
        }
        List<Entry> cameras = new ArrayList<>(List.of(new Entry(names.get(0), SGal3.IDENTITY, 0, null)));
        results.forEach(result ->
                cameras.add(new Entry(names.get(cameras.size()), result.mounting(), result.timeOffset(), result)));
        Entry imu = cameras.remove(imuIndex(results)), previous = null;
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
            fields.put("source", new Quoted(camera.source));
            fields.put("status", status(camera, imu));
            List<String> hidden = hiddenParts(camera, imu);
            if (known && !hidden.isEmpty()) {
                fields.put("hidden", hidden);
            }
            Calibration result = camera.result;
            if (result != null) {
                result.world().ifPresent(world -> fields.put("world", world(world, result)));
            }
            previous = known ? camera : null;
        }
        DumperOptions options = new DumperOptions();
        // OpenCV wants each value on one line, and a matrix's rows further in than its name.
        options.setWidth(Integer.MAX_VALUE);
        options.setSplitLines(false);
        options.setIndicatorIndent(2);
        options.setIndentWithIndicator(true);
        options.setNonPrintableStyle(DumperOptions.NonPrintableStyle.ESCAPE);
        boolean doubtful = results.stream().anyMatch(result -> result.status() != Calibration.Status.CONVERGED);
        return HEADER + (doubtful ? DOUBT : "") + new Yaml(new PortableScalars(options), options).dump(chain);
    }

    /**
     * Whether a file holds only what {@link #camchain} writes, so that a new result may replace it. Kalibr's own files have
     * more keys, such as the intrinsics, and so has a result that its user has added to.
     */
    public static boolean isCamchain(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file);
                var source = new Source(in, file.toString())) {
            return new Yaml(new SafeConstructor(new LoaderOptions())).load(source.stream()) instanceof Map<?, ?> chain
                    && !chain.isEmpty()
                    && chain.values().stream()
                            .allMatch(camera -> camera instanceof Map<?, ?> fields
                                    && fields.containsKey("source")
                                    && fields.keySet().stream()
                                            .map(String::valueOf)
                                            .allMatch(KEYS::contains));
        } catch (YAMLException | IllegalArgumentException | ClassCastException notYaml) {
            return false;
        }
    }

    /** Reads the four noise levels, from the top of the file or from under {@code imu0}. */
    public static ImuNoise readImuNoise(Path file) throws IOException {
        return ImuNoiseYaml.read(file);
    }

    /** The index among all logs of the first IMU, or else of the first gyroscope, or else of the reference. */
    private static int imuIndex(List<Calibration> results) {
        int found = 0, best = Integer.MAX_VALUE;
        for (int k = 0; k < results.size(); k++) {
            for (ImuEstimate imu : results.get(k).imus()) {
                int index = imu.isReference() ? 0 : k + 1,
                        rank = index + (imu.hasAccelerometer() ? 0 : results.size() + 1);
                found = rank < best ? index : found;
                best = Math.min(best, rank);
            }
        }
        return found;
    }

    /** The parts of the matrix that have an unobservable direction, which its numbers would not show. */
    private static List<String> hiddenParts(Entry camera, Entry imu) {
        return Stream.of(camera, imu)
                .flatMap(entry -> Stream.ofNullable(entry.result))
                .flatMap(result -> result.unobservable().stream())
                .filter(weak -> weak.hidden() && (weak.part() == Part.POSITION || weak.part() == Part.ROTATION))
                .map(weak -> weak.part().name().toLowerCase(Locale.ROOT))
                .distinct()
                .sorted()
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** A camera's pose against the IMU has the status of the worse of the two results behind it. */
    private static String status(Entry camera, Entry imu) {
        Calibration.Status status = camera.result == null ? Calibration.Status.CONVERGED : camera.result.status();
        if (status == Calibration.Status.CONVERGED && imu.result != null) {
            status = imu.result.status();
        }
        return status.name().toLowerCase(Locale.ROOT);
    }

    /** For a fixed camera that observes a marker on a robot's hand, this is the camera's pose in the robot's base. */
    private static Map<String, Object> world(SGal3 world, Calibration result) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("T", rows(world));
        result.worldSigmas().ifPresent(sigmas -> {
            fields.put("translation_sigma", list(sigmas.translation()));
            fields.put("rotation_sigma", list(sigmas.rotation()));
        });
        return fields;
    }

    private static List<Double> list(Vector3 vector) {
        return Arrays.asList(vector.x(), vector.y(), vector.z());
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

    /** Kalibr's parser takes {@code 1.7E9} for text and {@code 0} for an integer, so floats are written in full. */
    private static final class PortableScalars extends Representer {
        PortableScalars(DumperOptions options) {
            super(options);
            representers.put(
                    Quoted.class,
                    value -> representScalar(Tag.STR, ((Quoted) value).text, DumperOptions.ScalarStyle.DOUBLE_QUOTED));
            representers.put(Double.class, value -> {
                if (!Double.isFinite((Double) value)) {
                    return representScalar(Tag.FLOAT, ((Double) value).isNaN() ? ".nan" : ".inf");
                }
                String digits = BigDecimal.valueOf((Double) value).toPlainString();
                return representScalar(Tag.FLOAT, digits.contains(".") ? digits : digits + ".0");
            });
        }
    }
}
