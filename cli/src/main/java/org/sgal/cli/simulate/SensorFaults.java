package org.sgal.cli.simulate;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.UsageException;
import org.sgal.simulation.SimulatedLog;
import picocli.CommandLine.Option;

/** The flags that give simulated sensors the faults of real ones. */
final class SensorFaults {
    @Option(
            names = "--clock-drift",
            paramLabel = "RATE",
            description = "How fast the offsets of the camera and the added sensors grow, in seconds per second.")
    private @Nullable Double clockDrift;

    @Option(
            names = "--clock-step",
            paramLabel = "SECOND:SIZE",
            description = "At this second of their logs, their offsets grow by SIZE seconds. May be repeated.")
    private List<String> clockSteps = new ArrayList<>();

    @Option(
            names = "--odometry-scale",
            paramLabel = "METRES",
            description = "The length of one unit of the added sensors' positions (default: 1).")
    private @Nullable Double scale;

    @Option(names = "--gyro-scale", paramLabel = "FACTOR", description = "Multiplies every gyroscope's readings.")
    private @Nullable Double gyroScale;

    @Option(names = "--accel-scale", paramLabel = "FACTOR", description = "Multiplies every accelerometer's readings.")
    private @Nullable Double accelScale;

    private record Step(double second, double size) {}

    boolean isSet() {
        return !clockSteps.isEmpty()
                || Stream.of(clockDrift, scale, gyroScale, accelScale).anyMatch(Objects::nonNull);
    }

    /** The metres in one unit of an added sensor's positions. */
    double scale() {
        return requireNonNullElse(scale, 1.0);
    }

    SimulatedLog withImuScale(SimulatedLog sensor) {
        return gyroScale == null && accelScale == null
                ? sensor
                : sensor.withImuScale(requireNonNullElse(gyroScale, 1.0), requireNonNullElse(accelScale, 1.0));
    }

    /** Adds the clock's faults to the sensor, and to its truth under the keys that calibrate gives them. */
    SimulatedLog withClock(SimulatedLog sensor, Json truth) {
        if (clockDrift != null) {
            sensor = sensor.withClockDrift(clockDrift);
            truth.put("clock_drift", clockDrift);
        }
        List<Json> steps = new ArrayList<>();
        for (Step step : clockSteps.stream()
                .map(SensorFaults::step)
                .sorted(Comparator.comparingDouble(Step::second))
                .toList()) {
            sensor = sensor.withClockStep(step.second, step.size);
            steps.add(new Json()
                    .put("at", sensor.log().stampNanos(0) / 1e9 + step.second)
                    .put("size", step.size));
            truth.put("clock_steps", steps);
        }
        return sensor;
    }

    private static Step step(String text) {
        String[] parts = text.split(":", 2);
        try {
            return new Step(Double.parseDouble(parts[0]), Double.parseDouble(parts.length > 1 ? parts[1] : ""));
        } catch (NumberFormatException e) {
            throw new UsageException(
                    "--clock-step: '" + text + "' is not SECOND:SIZE; give two numbers, such as 40:-0.1");
        }
    }
}
