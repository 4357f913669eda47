package org.sgal.cli.calibrate.result;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sgal.calibration.Calibration;
import org.sgal.cli.console.ExitCode;
import org.sgal.graph.Finding;
import org.sgal.io.SensorLog;
import org.sgal.solvers.Unobservable.Part;

/** The results of one run, with the logs behind them. */
public record CalibratedRig(Path reference, SensorLog referenceLog, List<Sensor> sensors, LengthUnit unit) {
    /**
     * One sensor's result.
     *
     * @param findings the calibration's, worded for the command line, and then the reader's
     * @param showsScale whether the scale was asked for or found
     */
    public record Sensor(Path name, SensorLog log, Calibration result, List<Finding> findings, boolean showsScale) {
        public ExitCode code() {
            return result.status() == Calibration.Status.CONVERGED ? ExitCode.OK : ExitCode.DOUBTFUL;
        }

        /** Whether the logs say nothing of any direction of the mounting's position or rotation. */
        public boolean hidesAll(Part part) {
            return result.unobservable().stream()
                            .filter(weak -> weak.hidden() && weak.part() == part)
                            .count()
                    >= 3;
        }
    }

    /** The names and the logs start with the reference's. */
    public static CalibratedRig of(List<Path> names, List<SensorLog> logs, List<Calibration> results, boolean scaled) {
        boolean several = results.size() > 1;
        List<Sensor> sensors = new ArrayList<>();
        for (Calibration result : results) {
            Path name = names.get(sensors.size() + 1);
            SensorLog log = logs.get(sensors.size() + 1);
            var remedies = new Remedies(names.get(0), name, several);
            List<Finding> findings = new ArrayList<>();
            result.findings().forEach(finding -> findings.add(remedies.worded(finding)));
            findings.addAll(log.findings());
            sensors.add(new Sensor(name, log, result, findings, scaled || result.hasScale()));
        }
        return new CalibratedRig(names.get(0), logs.get(0), sensors, LengthUnit.of(logs, results, scaled));
    }

    /** Doubtful unless every sensor converged. */
    public ExitCode code() {
        return sensors.stream().allMatch(sensor -> sensor.code() == ExitCode.OK) ? ExitCode.OK : ExitCode.DOUBTFUL;
    }
}
