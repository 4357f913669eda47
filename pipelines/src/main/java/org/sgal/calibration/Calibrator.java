package org.sgal.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.Request;
import org.sgal.calibration.internal.Variables;
import org.sgal.factors.ImuNoise;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;

/**
 * Finds clock offsets and mountings from the logs of sensors on one rigid body. It is immutable. Interrupting the
 * calling thread cancels a calibration: its first warning then says so, and it has no estimate.
 *
 * <pre>{@code Calibration result = Calibrator.withDefaults().calibrate(SensorLog.read(imu), SensorLog.read(camera));}</pre>
 */
public final class Calibrator {
    private final boolean scaled;
    private final double maxOffset;
    private final @Nullable ImuNoise imuNoise;
    private final Consumer<String> progress;

    private Calibrator(boolean scaled, double maxOffset, @Nullable ImuNoise imuNoise, Consumer<String> progress) {
        this.scaled = scaled;
        this.maxOffset = maxOffset;
        this.imuNoise = imuNoise;
        this.progress = progress;
    }

    /** Positions are in metres, any offset is possible, and noise levels come from the data. */
    public static Calibrator withDefaults() {
        return new Calibrator(false, Double.POSITIVE_INFINITY, null, stage -> {});
    }

    /** Also estimates the unit of the sensor's positions, as a monocular trajectory needs. */
    public Calibrator withScale() {
        return new Calibrator(true, maxOffset, imuNoise, progress);
    }

    /** Searches only offsets up to this size, in seconds. */
    public Calibrator withMaxOffset(double seconds) {
        if (!(seconds > 0)) {
            throw new IllegalArgumentException("the largest offset must be a positive time, not " + seconds);
        }
        return new Calibrator(scaled, seconds, imuNoise, progress);
    }

    /** Takes these levels for the IMU and does not estimate them. */
    public Calibrator withImuNoise(ImuNoise noise) {
        return new Calibrator(scaled, maxOffset, noise, progress);
    }

    /** Tells the listener the name of each step of the work, on the calling thread. */
    public Calibrator withProgress(Consumer<String> listener) {
        return new Calibrator(scaled, maxOffset, imuNoise, listener);
    }

    /**
     * Calibrates one sensor. Logs that do not fit give a status, not an exception.
     *
     * @throws IllegalArgumentException if both logs are from IMUs
     */
    public Calibration calibrate(SensorLog reference, SensorLog sensor) {
        return calibrate(reference, List.of(sensor)).get(0);
    }

    /**
     * Calibrates each sensor against the reference, so that a bad log spoils no other's result.
     *
     * @throws IllegalArgumentException if more than one log is from an IMU
     */
    public List<Calibration> calibrate(SensorLog reference, List<? extends SensorLog> sensors) {
        requireSupported(reference);
        sensors.forEach(Calibrator::requireSupported);
        if (sensors.stream().filter(ImuLog.class::isInstance).count() > (reference instanceof ImuLog ? 0 : 1)) {
            throw new IllegalArgumentException(
                    "only one log may be from an IMU; calibrate each IMU against a trajectory on its own");
        }
        List<Calibration> results = new ArrayList<>();
        for (SensorLog sensor : sensors) {
            results.add(new Request(reference, sensor, results.size(), scaled, maxOffset, imuNoise, progress).run());
        }
        return List.copyOf(results);
    }

    private static void requireSupported(SensorLog log) {
        if (log instanceof ImuLog || (log instanceof Trajectory poses && !poses.isPlanar())) return;
        throw new IllegalArgumentException(log + " cannot be calibrated; give full 3D poses or an IMU's samples");
    }

    /** The graphs of the results of one call as a single graph, whose chi2 is the sum of theirs. */
    public static GraphFile jointGraph(List<Calibration> results) {
        FactorGraph graph = new FactorGraph(results.stream()
                .filter(Calibration::hasEstimate)
                .mapToLong(result -> result.graph().graph().epochNanos())
                .findFirst()
                .orElse(0));
        Values values = new Values();
        for (Calibration result : results) {
            GraphFile part = result.graph();
            part.graph().factors().forEach(graph::add);
            part.values().keys().forEach(key -> Variables.copy(key, part.values(), values));
        }
        return GraphFile.of(graph, values);
    }
}
