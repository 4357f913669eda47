package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibrator;
import org.sgal.calibration.KalibrYaml;
import org.sgal.cli.calibrate.CalibrationOutput;
import org.sgal.cli.calibrate.PerLogFlags;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Progress;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.input.NamedLogs;
import org.sgal.cli.input.RecordingFlags;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Outputs;
import org.sgal.cli.report.CalibrationReport;
import org.sgal.cli.report.Page;
import org.sgal.io.AtomicFile;
import org.sgal.io.GraphFile;
import org.sgal.io.GraphFormat;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "calibrate",
        description = "Find the clock offset and the mounting of sensors from their logs.",
        footer = {
            "%nThe result means t_reference = t_sensor + offset and p_reference = R p_sensor + translation.",
            "%nExample:",
            "  sgal simulate logs -o rig",
            "  sgal calibrate rig/imu.csv rig/camera.tum -o camchain-imucam.yaml"
        })
final class CalibrateCommand implements Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "REFERENCE",
            description = "A trajectory (TUM, EuRoC, ETH CSV, KITTI) or an IMU log (EuRoC CSV), RECORDING:TOPIC,"
                    + " or a recording alone for all its motion topics.")
    private Path reference;

    @Parameters(
            index = "1..*",
            arity = "0..*",
            paramLabel = "SENSOR",
            description = "Logs of other sensors on the same body. At most one of all logs is from an IMU.")
    private List<Path> sensors = List.of();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUTPUT.yaml",
            description = "Write the result in Kalibr's camchain-imucam form.")
    private @Nullable Path output;

    @Option(names = "--json", description = "Print one line of JSON for each sensor.")
    private boolean json;

    @Option(names = "--scale", description = "Also find the unit of the sensor's positions, as for monocular SLAM.")
    private boolean scale;

    @Option(
            names = "--max-offset",
            paramLabel = "SECONDS",
            description = "Search only offsets up to this size (default: any).")
    private double maxOffset = Double.POSITIVE_INFINITY;

    @Option(
            names = "--imu-noise",
            paramLabel = "imu.yaml",
            description = "The IMU's noise in Kalibr's form (default: estimated from the logs).")
    private @Nullable Path imuNoise;

    @Option(names = "--save-graph", paramLabel = "FILE", description = "Write the solved graph: .pb, .json or .txtpb.")
    private @Nullable Path graphFile;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Write a page with the evidence in plots.")
    private @Nullable Path report;

    @Mixin
    private PerLogFlags logFlags;

    @Mixin
    private RecordingFlags recordingFlags;

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        Calibrator calibrator = calibrator();
        List<Path> arguments =
                Stream.concat(Stream.of(reference), sensors.stream()).toList();
        NamedLogs named = NamedLogs.ofRig(
                arguments, log -> log instanceof Trajectory || log instanceof ImuLog, recordingFlags, terminal);
        List<Path> files = named.names();
        reference = files.get(0);
        sensors = files.subList(1, files.size());
        checkOutputs(named);
        List<SensorLog> logs = logFlags.read(named);
        checkKinds(files, logs);
        List<Calibration> results;
        try (Progress progress = terminal.progress("calibrate", -1)) {
            results = calibrator.withProgress(progress::step).calibrate(logs.get(0), logs.subList(1, logs.size()));
        }
        terminal.warn(logs.get(0).warnings());
        ExitCode code = ExitCode.OK;
        Page page = new Page("Calibration against " + reference)
                .warnings(logs.get(0).warnings());
        for (int k = 0; k < results.size(); k++) {
            Calibration result = results.get(k);
            List<String> warnings = new ArrayList<>();
            for (String warning : result.warnings()) {
                warnings.add(sensors.size() > 1 ? sensors.get(k) + ": " + warning : warning);
            }
            warnings.addAll(logs.get(k + 1).warnings());
            var shown = new CalibrationOutput(reference, sensors.get(k), result, scale);
            if (json) {
                terminal.println(shown.json(Stream.concat(warnings.stream(), logs.get(0).warnings().stream())
                        .toList()));
            } else {
                terminal.println((k > 0 ? "\n" : "") + shown.text());
            }
            terminal.warn(warnings);
            if (report != null) {
                CalibrationReport.add(page, shown, warnings);
            }
            code = result.status() == Calibration.Status.CONVERGED ? code : ExitCode.DOUBTFUL;
        }
        write(files, results, terminal);
        if (report != null) {
            page.write(report);
        }
        return code;
    }

    private Calibrator calibrator() throws IOException {
        if (!(maxOffset > 0)) {
            throw new UsageException("--max-offset must be a positive number of seconds, not " + maxOffset);
        }
        Calibrator calibrator = Calibrator.withDefaults().withMaxOffset(maxOffset);
        calibrator = scale ? calibrator.withScale() : calibrator;
        return imuNoise == null ? calibrator : calibrator.withImuNoise(KalibrYaml.readImuNoise(imuNoise));
    }

    private void checkOutputs(NamedLogs inputs) throws IOException {
        if (output != null) {
            AtomicFile.checkWritable(output);
        }
        if (report != null) {
            Page.checkWritable(report);
        }
        if (graphFile != null) {
            GraphFormat format = GraphFormat.ofName(graphFile.toString()).orElse(GraphFormat.G2O);
            if (format == GraphFormat.G2O || format == GraphFormat.TORO || format == GraphFormat.BAL) {
                throw new UsageException(
                        graphFile + " cannot hold a calibration's factors; end it in .pb, .json or .txtpb");
            }
            GraphFile.checkWritable(graphFile);
        }
        var outputs = new Outputs().reads(imuNoise);
        inputs.protect(outputs);
        logFlags.options(inputs.names())
                .forEach(options -> outputs.reads(options.times().orElse(null)));
        outputs.writes(output, FileKind.CALIBRATION)
                .writes(report, FileKind.PAGE)
                .writes(graphFile, FileKind.GRAPH)
                .check();
    }

    private void checkKinds(List<Path> files, List<SensorLog> logs) {
        List<String> imus = new ArrayList<>();
        for (int k = 0; k < logs.size(); k++) {
            if (logs.get(k) instanceof ImuLog) {
                imus.add(files.get(k).toString());
            } else if (!(logs.get(k) instanceof Trajectory poses) || poses.isPlanar()) {
                throw new UsageException(
                        files.get(k) + " holds neither full 3D poses nor an IMU's samples; give a log that does");
            }
        }
        if (imus.size() > 1) {
            throw new UsageException(String.join(" and ", imus)
                    + " are IMU logs, but only one may be; calibrate each against a trajectory on its own");
        }
        if (imus.isEmpty() && imuNoise != null) {
            throw new UsageException("--imu-noise is given, but no log is from an IMU; leave it out");
        }
    }

    private void write(List<Path> files, List<Calibration> results, Terminal terminal) throws IOException {
        if (results.stream().noneMatch(Calibration::hasEstimate)) {
            if (output != null || graphFile != null) {
                terminal.warn("there is no estimate, so neither -o nor --save-graph writes a file");
            }
            return;
        }
        if (output != null) {
            AtomicFile.writeString(
                    output,
                    KalibrYaml.camchain(files.stream().map(Path::toString).toList(), results));
        }
        if (graphFile != null) {
            terminal.warn(Calibrator.jointGraph(results).write(graphFile));
        }
    }
}
