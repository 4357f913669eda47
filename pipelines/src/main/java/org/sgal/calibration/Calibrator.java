package org.sgal.calibration;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sgal.calibration.internal.RigCalibration;
import org.sgal.calibration.internal.Settings;
import org.sgal.calibration.internal.uncertainty.ExtrinsicsPrior;
import org.sgal.factors.ImuNoise;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.io.SensorLog;
import org.sgal.lie.SGal3;

/**
 * Finds clock offsets and extrinsics from the logs of sensors on one rigid body. It is immutable. Interrupting the
 * calling thread cancels a calibration: its first warning then says so, and it has no estimate.
 *
 * <pre>{@code Calibration result = Calibrator.withDefaults().calibrate(SensorLog.read(imu), SensorLog.read(camera));}</pre>
 */
public final class Calibrator {
    private final Settings settings;

    private Calibrator(Settings settings) {
        this.settings = settings;
    }

    /** Positions are in metres, any offset is possible, and noise levels come from the data. */
    public static Calibrator withDefaults() {
        return new Calibrator(new Settings());
    }

    /** Also estimates the unit of the sensor's positions, as a monocular trajectory needs. */
    public Calibrator withScale() {
        return with(copy -> copy.scaled = true);
    }

    /** Searches only offsets up to this size, in seconds. */
    public Calibrator withMaxOffset(double seconds) {
        if (!(seconds > 0)) {
            throw new IllegalArgumentException("the largest offset must be a positive time, not " + seconds);
        }
        return with(copy -> copy.maxOffset = seconds);
    }

    /** Holds the clock offset of every sensor that has none of its own, with no drift and no steps. */
    public Calibrator withOffset(double seconds) {
        return holding(Settings.EVERY_SENSOR, seconds);
    }

    /** Holds the clock offset of the sensor at this place in the list, counted from 0. */
    public Calibrator withOffset(int sensor, double seconds) {
        return holding(requirePlace(sensor), seconds);
    }

    private Calibrator holding(int sensor, double seconds) {
        if (!Double.isFinite(seconds)) {
            throw new IllegalArgumentException("the offset to hold must be a finite time, not " + seconds);
        }
        return with(copy -> copy.offsets.put(sensor, seconds));
    }

    /** Takes these levels for every IMU and does not estimate them. */
    public Calibrator withImuNoise(ImuNoise noise) {
        return with(copy -> copy.imuNoise = noise);
    }

    /** Tells the listener the name of each step of the work, on the calling thread. */
    public Calibrator withProgress(Consumer<String> listener) {
        return with(copy -> copy.progress = listener);
    }

    /**
     * Adds what is known of a sensor's extrinsics, as from a drawing. The result's extrinsics and covariance combine it with
     * the logs', so it fills the directions that they leave weak or unobservable. The graph and the biases do not use it.
     *
     * @param sensor its place in the list, counted from 0
     * @param extrinsics its pose on the reference body
     * @param sigmas along and about the reference's axes
     * @throws IllegalArgumentException unless all sigmas are positive and finite
     */
    public Calibrator withExtrinsicsPrior(int sensor, SGal3 extrinsics, PoseSigmas sigmas) {
        var prior = new ExtrinsicsPrior(extrinsics.pose(), sigmas);
        return with(copy -> copy.priors.put(requirePlace(sensor), prior));
    }

    private static int requirePlace(int sensor) {
        if (sensor < 0) {
            throw new IllegalArgumentException("sensors are counted from 0, so there is none at " + sensor);
        }
        return sensor;
    }

    private Calibrator with(Consumer<Settings> change) {
        Settings copy = settings.copy();
        change.accept(copy);
        return new Calibrator(copy);
    }

    /** Calibrates one sensor. Logs that do not fit give a status, not an exception. */
    public Calibration calibrate(SensorLog reference, SensorLog sensor) {
        return calibrate(reference, List.of(sensor)).get(0);
    }

    /**
     * Calibrates all sensors in one graph, and gives each one's result against the reference. A log that fits no other
     * stays out of the graph, so it spoils nothing.
     *
     * @throws IllegalArgumentException if an offset or a prior is given for a place beyond the list
     */
    public List<Calibration> calibrate(SensorLog reference, List<? extends SensorLog> sensors) {
        int last = Stream.concat(settings.offsets.keySet().stream(), settings.priors.keySet().stream())
                .max(Integer::compare)
                .orElse(Settings.EVERY_SENSOR);
        if (last >= sensors.size()) {
            throw new IllegalArgumentException("an offset or a prior is given for sensor " + last
                    + ", but the list has only " + sensors.size() + "; count them from 0");
        }
        return RigCalibration.run(reference, sensors, settings);
    }

    /** The graphs of the results of one call as a single graph, whose chi2 is the sum of theirs. */
    public static GraphFile jointGraph(List<Calibration> results) {
        List<GraphFile> parts = results.stream()
                .filter(Calibration::hasEstimate)
                .map(Calibration::graph)
                .distinct()
                .toList();
        FactorGraph graph =
                new FactorGraph(parts.isEmpty() ? 0 : parts.get(0).graph().epochNanos());
        Values values = new Values();
        for (GraphFile part : parts) {
            graph.addAll(part.graph());
            values.insertAll(part.values());
        }
        return GraphFile.of(graph, values);
    }
}
