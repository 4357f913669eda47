package org.sgal.cli.calibrate.result;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.ImuSample;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Flags;
import org.sgal.graph.Finding;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.solvers.Unobservable.Part;

/**
 * The results of one run, with the logs behind them.
 *
 * @param startNanos the reference's first stamp before {@code --from} was applied
 */
public record CalibratedRig(Log reference, List<Sensor> sensors, LengthUnit unit, long startNanos) {
    /**
     * One log of the run.
     *
     * @param path as the command line gave it
     * @param name the short form of the path, for people
     */
    public record Log(Path path, String name, SensorLog samples) {
        /** The reader's findings, with the short name where a message starts with the path. */
        public List<Finding> findings() {
            return samples.findings().stream().map(this::shortened).toList();
        }

        private Finding shortened(Finding finding) {
            String message = Flags.message(finding), start = path + ":";
            return message.startsWith(start)
                    ? Remedies.reworded(finding, name + ":" + message.substring(start.length()))
                    : finding;
        }
    }

    /** An IMU's estimate with its measured and predicted readings. */
    public record Imu(Log log, ImuEstimate estimate, List<ImuSample> samples) {}

    /** Whose axes a translation is in. A log of positions has no axes. */
    public enum Axes {
        REFERENCE,
        SENSOR,
        /** Those of the graph's body: an IMU, or else the densest log of poses. */
        BODY
    }

    /**
     * One sensor's result.
     *
     * @param findings the calibration's, worded for the command line, and then the reader's
     * @param showsScale whether the scale was asked for or found
     * @param imus those to show with this sensor. Sensors of one graph share the reference's, so only the first trusted one has it.
     */
    public record Sensor(
            Log log, Calibration result, List<Finding> findings, boolean showsScale, List<Imu> imus, Axes axes) {
        public boolean isTrusted() {
            return result.status() == Calibration.Status.CONVERGED;
        }

        /** How many directions of a part of the result the logs say nothing about. */
        public long unobservableDirections(Part part) {
            return result.unobservable().stream()
                    .filter(weak -> weak.hidden() && weak.part() == part)
                    .count();
        }

        /** Whether all three directions of the translation or of the rotation are unobservable. */
        public boolean lacks(Part part) {
            return unobservableDirections(part) >= 3;
        }
    }

    /** The logs start with the reference, and there is a result for each of the others. */
    public static CalibratedRig of(List<Log> logs, List<Calibration> results, boolean scaled, long startNanos) {
        Log reference = logs.getFirst();
        List<Sensor> sensors = new ArrayList<>();
        Map<List<ImuSample>, Calibration> owners = new HashMap<>();
        results.stream()
                .sorted(Comparator.comparing(result -> result.status() != Calibration.Status.CONVERGED))
                .forEachOrdered(result -> result.imuSeries().forEach(samples -> owners.putIfAbsent(samples, result)));
        for (Calibration result : results) {
            Log log = logs.get(sensors.size() + 1);
            var remedies = new Remedies(reference, log, results.size() > 1);
            List<Finding> findings = new ArrayList<>();
            result.findings().forEach(finding -> findings.add(remedies.worded(finding)));
            findings.addAll(log.findings());
            List<Imu> imus = new ArrayList<>();
            for (int k = 0; k < result.imus().size(); k++) {
                ImuEstimate imu = result.imus().get(k);
                List<ImuSample> samples = result.imuSeries().get(k);
                if (!imu.isReference() || result.equals(owners.get(samples)))
                    imus.add(new Imu(imu.isReference() ? reference : log, imu, samples));
            }
            Axes axes = hasAxes(reference, "reference", result)
                    ? Axes.REFERENCE
                    : hasAxes(log, "sensor", result) ? Axes.SENSOR : Axes.BODY;
            sensors.add(new Sensor(log, result, findings, scaled || result.hasScale(), imus, axes));
        }
        return new CalibratedRig(
                reference,
                sensors,
                LengthUnit.of(logs.stream().map(Log::samples).toList(), results, scaled),
                startNanos);
    }

    private static boolean hasAxes(Log log, String subject, Calibration result) {
        return !(log.samples instanceof PositionLog)
                && result.findings().stream()
                        .noneMatch(finding -> finding.code() == CalibrationCode.CONSTANT_ORIENTATION
                                && finding.subject().equals(subject));
    }

    /** A sensor's findings, and then those of reading the reference. */
    public List<Finding> findings(Sensor sensor) {
        return Stream.concat(sensor.findings.stream(), reference.findings().stream())
                .toList();
    }

    /** The names of the sensors whose results must not be used. */
    public List<String> failed() {
        return sensors.stream()
                .filter(sensor -> !sensor.isTrusted())
                .map(sensor -> sensor.log.name)
                .toList();
    }

    /** Doubtful unless every sensor converged. */
    public ExitCode code() {
        return failed().isEmpty() ? ExitCode.OK : ExitCode.DOUBTFUL;
    }

    /** The seconds of the reference that {@code --from} left out. The times of a result count from their end. */
    public double skippedSeconds() {
        return (reference.samples.stampNanos(0) - startNanos) / 1e9;
    }
}
