package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibrator;
import org.sgal.cli.calibrate.ModelFlags;
import org.sgal.cli.calibrate.PerLogFlags;
import org.sgal.cli.calibrate.ResultFiles;
import org.sgal.cli.calibrate.result.CalibratedRig;
import org.sgal.cli.calibrate.result.CalibrationJson;
import org.sgal.cli.calibrate.result.CalibrationText;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Progress;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.input.NamedLogs;
import org.sgal.cli.input.RecordingFlags;
import org.sgal.cli.output.Outputs;
import org.sgal.io.SensorLog;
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
            "  sgal calibrate rig/imu.csv rig/camera.tum -o camchain-imucam.yaml",
            "  sgal calibrate rig/imu.csv rig/camera.tum rig/mocap.tum --report rig.html"
        })
final class CalibrateCommand implements Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "REFERENCE",
            description =
                    "A log of poses, planar poses, positions, satellite fixes, orientations or an IMU's samples; RECORDING:TOPIC;"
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
    private PerLogFlags logFlags;

    @Mixin
    private RecordingFlags recordingFlags;

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        files.checkWritable();
        List<Path> arguments =
                Stream.concat(Stream.of(reference), sensors.stream()).toList();
        NamedLogs named = NamedLogs.ofRig(arguments, log -> true, recordingFlags, terminal);
        Calibrator calibrator = model.calibrator(named.names());
        Outputs outputs = named.protect(model.protect(new Outputs()));
        logFlags.options(named.names())
                .forEach(options -> outputs.reads(options.times().orElse(null)));
        files.check(outputs);
        List<SensorLog> logs = logFlags.read(named);
        model.check(logs);
        files.checkAligned(outputs, named.stems(), logs);
        List<Calibration> results;
        try (Progress progress = terminal.progress("calibrate", -1)) {
            results = calibrator.withProgress(progress::step).calibrate(logs.get(0), logs.subList(1, logs.size()));
        }
        CalibratedRig rig = CalibratedRig.of(named.names(), logs, results, model.scale());
        print(rig, terminal);
        files.write(rig, terminal);
        return rig.code();
    }

    private void print(CalibratedRig rig, Terminal terminal) {
        terminal.warn(rig.referenceLog().findings());
        String gap = "";
        for (CalibratedRig.Sensor sensor : rig.sensors()) {
            if (json) terminal.println(CalibrationJson.of(rig, sensor));
            else terminal.println(gap + new CalibrationText(rig, sensor));
            terminal.warn(sensor.findings());
            gap = "\n";
        }
    }
}
