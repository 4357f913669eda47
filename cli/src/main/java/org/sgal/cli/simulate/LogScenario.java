package org.sgal.cli.simulate;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Outputs;
import org.sgal.graph.Finding;
import org.sgal.io.AtomicFile;
import org.sgal.io.SensorLog;
import org.sgal.lie.SGal3;
import org.sgal.recordings.Recording;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SensorKind;
import org.sgal.simulation.SimulatedLog;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor.PoseErrors;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The scenario that writes the logs of a {@link SimulatedRig}. */
public final class LogScenario {
    public static final String FLAGS =
            "--seconds, --motion, --offset, --drift, --sensor and the flags for clocks and scales";
    private static final String WRITER = "sgal simulate logs";
    private static final double PERIOD_SECONDS = 2;
    private static final Set<SensorKind> SCALED =
            Set.of(SensorKind.POSES, SensorKind.ODOMETRY, SensorKind.PLANAR, SensorKind.POSITIONS);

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

    @Option(
            names = "--sensor",
            paramLabel = "KIND",
            split = ",",
            description = "Add sensors: poses, odometry, planar, positions, gps, orientations, imu or gyroscope.")
    private List<SensorKind> added = new ArrayList<>();

    @Mixin
    private SensorFaults faults = new SensorFaults();

    /** The logs by their files' names, and the truth of those that have a mounting. */
    private record Made(SimulatedRig rig, Map<String, SensorLog> logs, Json truth) {}

    public boolean isSet() {
        return Stream.of(seconds, motion, offset, drift, scale).anyMatch(Objects::nonNull)
                || !added.isEmpty()
                || faults.isSet();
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
        Made made = Scenario.checked(() -> make(settings, LogScenario::topicOf));
        Map<String, SensorLog> topics = made.logs;
        try {
            Recording.writeMcap(file, topics, WRITER);
        } catch (IllegalArgumentException e) {
            throw new UsageException(e.getMessage() + "; give a smaller --offset, or write a folder");
        }
        report(made, "the topics " + String.join(", ", topics.keySet()), List.of(), settings, terminal);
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
        SimulatedFolder.checkReplaceable(folder, SimulatedFolder.namesOf(added));
        Made made = Scenario.checked(() -> make(settings, name -> name));
        Files.createDirectories(folder);
        List<Finding> findings = new ArrayList<>();
        for (var log : made.logs.entrySet()) {
            findings.addAll(log.getValue().save(folder.resolve(log.getKey())));
        }
        AtomicFile.writeString(folder.resolve(SimulatedFolder.TRUTH), made.truth + "\n");
        report(made, String.join(", ", made.logs.keySet()) + " and truth.json", findings, settings, terminal);
    }

    private static Json truth(String name, SimulatedLog sensor, double scale) {
        return new Json()
                .put("sensor", name)
                .put("time_offset", sensor.timeOffsetAt(sensor.log().stampNanos(0)))
                .put("translation", sensor.mounting().position())
                .put("quaternion_xyzw", sensor.mounting().rotation().quaternion())
                .put("scale", scale);
    }

    private static void report(
            Made made, String written, List<Finding> findings, Scenario.Settings settings, Terminal terminal) {
        terminal.warn(findings);
        if (settings.json()) {
            terminal.println(made.truth.put("output", settings.output()).putFindings(findings));
        } else {
            terminal.println("Wrote " + written + " to " + settings.output() + ". The camera's true time offset is "
                    + Text.fixed(made.rig.timeOffset(), 6) + " s.");
        }
    }

    private SimulatedRig rig(long seed) {
        Motion path = switch (requireNonNullElse(motion, Kind.TUMBLING)) {
            case TUMBLING -> Motion.tumbling(seed);
            case PLANAR -> Motion.planar(seed);
            case PERIODIC -> Motion.periodic(seed, PERIOD_SECONDS);
            case STILL -> Motion.still();
        };
        SimulatedRig rig = SimulatedRig.of(path, requireNonNullElse(seconds, 60.0), seed);
        return offset == null ? rig : rig.withTimeOffset(offset);
    }

    private Made make(Scenario.Settings settings, UnaryOperator<String> naming) {
        SimulatedRig rig = rig(settings.seed());
        if (!(settings.noise() >= 0 && settings.noise() <= 1000)) {
            throw new UsageException("--noise must be from 0 to 1000, not " + settings.noise());
        }
        PoseErrors errors = errors(
                SimulatedRig.CAMERA_ERRORS, settings, requireNonNullElse(drift, 0.0), requireNonNullElse(scale, 1.0));
        var camera = SimulatedLog.of(rig.camera(errors), rig.mounting(), rig.timeOffset());
        var imu = SimulatedLog.of(rig.imu(SimulatedRig.imuNoise(settings.noise())), SGal3.IDENTITY, 0);
        Json truth = truth(naming.apply(SimulatedFolder.CAMERA), camera, errors.scale())
                .put("gyro_bias", SimulatedRig.GYRO_BIAS)
                .put("accel_bias", SimulatedRig.ACCEL_BIAS);
        Map<String, SensorLog> logs = new LinkedHashMap<>();
        logs.put(naming.apply(SimulatedFolder.MOCAP), rig.mocap(errors(SimulatedRig.MOCAP_ERRORS, settings, 0, 1)));
        logs.put(
                naming.apply(SimulatedFolder.CAMERA),
                faults.withClock(camera, truth).log());
        logs.put(naming.apply(SimulatedFolder.IMU), faults.withImuScale(imu).log());
        List<Json> others = new ArrayList<>();
        for (String file : SimulatedFolder.namesOf(added)) {
            SensorKind kind = added.get(others.size());
            double unit = SCALED.contains(kind) ? faults.scale() : 1;
            SimulatedLog sensor = faults.withImuScale(
                    rig.sensor(kind, others.size(), settings.noise()).withScale(unit));
            Json own = truth(naming.apply(file), sensor, unit);
            logs.put(naming.apply(file), faults.withClock(sensor, own).log());
            others.add(own);
        }
        return new Made(rig, logs, others.isEmpty() ? truth : truth.put("sensors", others));
    }

    private static PoseErrors errors(PoseErrors usual, Scenario.Settings settings, double drift, double scale) {
        double rotation = requireNonNullElse(settings.rotationNoise(), settings.noise() * usual.rotation());
        return new PoseErrors(settings.noise() * usual.position(), rotation, drift, scale);
    }
}
