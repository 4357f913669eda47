package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibrator;
import org.sgal.cli.calibrate.ModelFlags;
import org.sgal.cli.calibrate.PerLogFlags;
import org.sgal.cli.calibrate.ResultFiles;
import org.sgal.cli.calibrate.TimeWindow;
import org.sgal.cli.calibrate.result.CalibratedRig;
import org.sgal.cli.calibrate.result.CalibrationJson;
import org.sgal.cli.calibrate.result.CalibrationText;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Flags;
import org.sgal.cli.console.Progress;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.input.NamedLogs;
import org.sgal.cli.input.RecordingFlags;
import org.sgal.cli.output.Outputs;
import org.sgal.graph.Finding;
import org.sgal.io.SensorLog;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "calibrate",
        description = "Find the clock offsets and the extrinsics of sensors from their logs.",
        footer = {
            "%nThe result means t_reference = t_sensor + offset and p_reference = R p_sensor + translation.",
            "%nExample:",
            "  sgal simulate logs -o rig",
            "  sgal calibrate rig/imu.csv rig/camera.tum -o camchain-imucam.yaml",
            "  sgal calibrate rig/imu.csv rig/camera.tum rig/mocap.tum --report rig.html"
        })
final class CalibrateCommand implements Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "REFERENCE",
            description =
                    "A log of poses, planar poses, positions, GNSS positions, orientations or an IMU's samples; RECORDING:TOPIC;"
                            + " or a recording alone for all its motion topics.")
    private Path reference;

    @Parameters(
            index = "1..*",
            arity = "0..*",
            paramLabel = "SENSOR",
            description = "Logs of other sensors on the same body, of any of those kinds.")
    private List<Path> sensors = List.of();

    @Option(names = "--json", description = "Print one line of JSON for each sensor.")
    private boolean json;

    @Mixin
    private ResultFiles files;

    @Mixin
    private ModelFlags model;

    @Mixin
    private TimeWindow window;

    @Mixin
    private PerLogFlags logFlags;

    @Mixin
    private RecordingFlags recordingFlags;

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        window.check();
        files.checkWritable();
        List<Path> arguments =
                Stream.concat(Stream.of(reference), sensors.stream()).toList();
        NamedLogs named = NamedLogs.ofRig(arguments, log -> true, recordingFlags, terminal);
        Calibrator calibrator = model.calibrator(named.names());
        Outputs outputs = named.protect(model.protect(new Outputs()));
        logFlags.options(named.names())
                .forEach(options -> outputs.reads(options.times().orElse(null)));
        files.check(outputs);
        List<SensorLog> whole = logFlags.read(named), logs = window.cutReference(whole);
        model.check(logs);
        files.checkAligned(outputs, named.stems(), logs);
        List<Calibration> results;
        try (Progress progress = terminal.progress("calibrate", -1)) {
            calibrator = calibrator.withProgress(progress::step);
            results = calibrate(calibrator, logs);
            // The sensors can be cut only once their offsets are known.
            List<SensorLog> cut = window.cutSensors(logs, results);
            if (!cut.equals(logs)) results = calibrate(calibrator, cut);
            logs = cut;
        }
        List<CalibratedRig.Log> described = new ArrayList<>();
        List<String> shortNames = named.shortNames();
        for (int k = 0; k < logs.size(); k++) {
            described.add(new CalibratedRig.Log(named.names().get(k), shortNames.get(k), logs.get(k)));
        }
        CalibratedRig rig = CalibratedRig.of(
                described, results, model.scale(), whole.getFirst().stampNanos(0));
        print(rig, terminal);
        files.write(rig, terminal);
        if (results.size() > 1 && !rig.failed().isEmpty()) {
            terminal.error("the calibration failed for " + String.join(", ", rig.failed()));
        }
        return rig.code();
    }

    private static List<Calibration> calibrate(Calibrator calibrator, List<SensorLog> logs) {
        return calibrator.calibrate(logs.getFirst(), logs.subList(1, logs.size()));
    }

    private void print(CalibratedRig rig, Terminal terminal) {
        // Each topic of a recording repeats the findings about the whole file.
        Set<Finding> printed = new LinkedHashSet<>(rig.reference().findings());
        printed.forEach(terminal::warn);
        String gap = "";
        for (CalibratedRig.Sensor sensor : rig.sensors()) {
            if (json) {
                terminal.println(CalibrationJson.of(rig, sensor));
            } else {
                var text = new CalibrationText(rig, sensor);
                terminal.print(gap);
                terminal.println(text.verdict());
                text.rows().forEach(terminal::println);
            }
            for (Finding finding : sensor.findings()) {
                if (finding.severity() == Finding.Severity.ERROR) terminal.error(Flags.message(finding));
                else if (printed.add(finding)) terminal.warn(finding);
            }
            gap = "\n";
        }
    }
}
