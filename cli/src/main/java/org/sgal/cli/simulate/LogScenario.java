package org.sgal.cli.simulate;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Outputs;
import org.sgal.factors.ImuNoise;
import org.sgal.io.AtomicFile;
import org.sgal.io.SensorLog;
import org.sgal.recordings.Recording;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor.PoseErrors;
import picocli.CommandLine.Option;

/** The scenario that writes the logs of a {@link SimulatedRig}. */
public final class LogScenario {
    public static final String FLAGS = "--seconds, --motion, --offset, --drift and --camera-scale";
    private static final String WRITER = "sgal simulate logs";
    private static final double PERIOD_SECONDS = 2;

    private enum Kind {
        TUMBLING,
        PLANAR,
        PERIODIC,
        STILL
    }

    @Option(names = "--seconds", paramLabel = "T", description = "The length of the logs (default: 60).")
    private @Nullable Double seconds;

    @Option(names = "--motion", paramLabel = "KIND", description = "tumbling (the default), planar, periodic or still.")
    private @Nullable Kind motion;

    @Option(
            names = "--offset",
            paramLabel = "SECONDS",
            description = "The camera's clock offset (default: drawn within 0.5 s).")
    private @Nullable Double offset;

    @Option(
            names = "--drift",
            paramLabel = "LEVEL",
            description = "The camera's drift, in metres and radians per root second (default: 0).")
    private @Nullable Double drift;

    @Option(
            names = "--camera-scale",
            paramLabel = "METRES",
            description = "The length of one unit of the camera's positions (default: 1).")
    private @Nullable Double scale;

    public boolean isSet() {
        return Stream.of(seconds, motion, offset, drift, scale).anyMatch(Objects::nonNull);
    }

    public void write(Scenario.Settings settings, Terminal terminal) throws IOException {
        if (settings.output().toString().toLowerCase(Locale.ROOT).endsWith(".mcap")) writeRecording(settings, terminal);
        else writeFolder(settings, terminal);
    }

    private void writeRecording(Scenario.Settings settings, Terminal terminal) throws IOException {
        Path file = settings.output();
        AtomicFile.checkWritable(file);
        new Outputs()
                .writes(file, FileKind.containing("a simulated recording", WRITER))
                .check();
        SimulatedRig rig = Scenario.checked(() -> rig(settings.seed()));
        Map<String, SensorLog> topics = new LinkedHashMap<>();
        Scenario.checked(() -> logs(rig, settings)).forEach((name, log) -> topics.put(topicOf(name), log));
        try {
            Recording.writeMcap(file, topics, WRITER);
        } catch (IllegalArgumentException e) {
            throw new UsageException(e.getMessage() + "; give a smaller --offset, or write a folder");
        }
        Json truth = truth(rig, topicOf(SimulatedFolder.CAMERA));
        report(truth, "the topics " + String.join(", ", topics.keySet()), rig, settings, terminal);
    }

    /** The topic /imu holds what imu.csv does. */
    private static String topicOf(String fileName) {
        return "/" + fileName.substring(0, fileName.indexOf('.'));
    }

    private void writeFolder(Scenario.Settings settings, Terminal terminal) throws IOException {
        Path folder = settings.output();
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new UsageException(folder + " is a file, but the logs need a folder; give another name");
        }
        SimulatedFolder.checkReplaceable(folder);
        SimulatedRig rig = Scenario.checked(() -> rig(settings.seed()));
        Map<String, SensorLog> logs = Scenario.checked(() -> logs(rig, settings));
        Files.createDirectories(folder);
        for (var log : logs.entrySet()) {
            terminal.warn(log.getValue().write(folder.resolve(log.getKey())));
        }
        Json truth = truth(rig, SimulatedFolder.CAMERA);
        AtomicFile.writeString(folder.resolve(SimulatedFolder.TRUTH), truth + "\n");
        report(truth, String.join(", ", logs.keySet()) + " and truth.json", rig, settings, terminal);
    }

    private Json truth(SimulatedRig rig, String sensor) {
        return new Json()
                .put("sensor", sensor)
                .put("time_offset", rig.timeOffset())
                .put("translation", rig.mounting().position())
                .put("quaternion_xyzw", rig.mounting().rotation().quaternion())
                .put("scale", requireNonNullElse(scale, 1.0))
                .put("gyro_bias", SimulatedRig.GYRO_BIAS)
                .put("accel_bias", SimulatedRig.ACCEL_BIAS);
    }

    private static void report(
            Json truth, String written, SimulatedRig rig, Scenario.Settings settings, Terminal terminal) {
        if (settings.json()) {
            terminal.println(truth.put("output", settings.output()));
        } else {
            terminal.println("Wrote " + written + " to " + settings.output() + ". The camera's true time offset is "
                    + Text.fixed(rig.timeOffset(), 6) + " s.");
        }
    }

    private SimulatedRig rig(long seed) {
        Motion path =
                switch (requireNonNullElse(motion, Kind.TUMBLING)) {
                    case TUMBLING -> Motion.tumbling(seed);
                    case PLANAR -> Motion.planar(seed);
                    case PERIODIC -> Motion.periodic(seed, PERIOD_SECONDS);
                    case STILL -> Motion.still();
                };
        SimulatedRig rig = SimulatedRig.of(path, requireNonNullElse(seconds, 60.0), seed);
        return offset == null ? rig : rig.withTimeOffset(offset);
    }

    private Map<String, SensorLog> logs(SimulatedRig rig, Scenario.Settings settings) {
        if (!(settings.noise() >= 0 && settings.noise() <= 1000)) {
            throw new UsageException("--noise must be from 0 to 1000, not " + settings.noise());
        }
        // An IMU's levels must be positive, so "no noise" is one far below the rounding of its samples.
        double factor = Math.max(settings.noise(), 1e-12);
        ImuNoise usual = SimulatedRig.IMU_NOISE;
        ImuNoise imu = new ImuNoise(
                factor * usual.gyroscopeDensity(),
                factor * usual.accelerometerDensity(),
                factor * usual.gyroscopeRandomWalk(),
                factor * usual.accelerometerRandomWalk());
        PoseErrors camera = errors(
                SimulatedRig.CAMERA_ERRORS, settings, requireNonNullElse(drift, 0.0), requireNonNullElse(scale, 1.0));
        Map<String, SensorLog> logs = new LinkedHashMap<>();
        logs.put(SimulatedFolder.MOCAP, rig.mocap(errors(SimulatedRig.MOCAP_ERRORS, settings, 0, 1)));
        logs.put(SimulatedFolder.CAMERA, rig.camera(camera));
        logs.put(SimulatedFolder.IMU, rig.imu(imu));
        return logs;
    }

    private static PoseErrors errors(PoseErrors usual, Scenario.Settings settings, double drift, double scale) {
        double rotation = requireNonNullElse(settings.rotationNoise(), settings.noise() * usual.rotation());
        return new PoseErrors(settings.noise() * usual.position(), rotation, drift, scale);
    }
}
