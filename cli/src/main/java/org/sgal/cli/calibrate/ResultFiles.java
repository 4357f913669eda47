package org.sgal.cli.calibrate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibrator;
import org.sgal.calibration.KalibrYaml;
import org.sgal.cli.calibrate.result.CalibratedRig;
import org.sgal.cli.console.CommandCode;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Outputs;
import org.sgal.cli.report.CalibrationReport;
import org.sgal.cli.report.Page;
import org.sgal.graph.Finding;
import org.sgal.io.AtomicFile;
import org.sgal.io.GraphFile;
import org.sgal.io.GraphFormat;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import picocli.CommandLine.Option;

/** The flags that ask for files, with their checks and their writing. */
public final class ResultFiles {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUTPUT.yaml",
            description = "Write the result in Kalibr's camchain-imucam form.")
    private @Nullable Path output;

    @Option(
            names = "--trajectory",
            paramLabel = "FILE",
            description = "Write the reference body's poses as all sensors together give them: .tum, .csv or .kitti.")
    private @Nullable Path trajectory;

    @Option(
            names = "--aligned",
            paramLabel = "DIR",
            description = "Write each sensor's log on the reference's clock, body and world, ready for evo.")
    private @Nullable Path alignedPath;

    @Option(names = "--save-graph", paramLabel = "FILE", description = "Write the solved graph: .pb, .json or .txtpb.")
    private @Nullable Path graphFile;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description =
                    "Write a page with a drawing of the rig and plots of the residuals, the IMU and the sample intervals.")
    private @Nullable Path report;

    private @Nullable AlignedFolder aligned;

    /** Checks the names and the permissions, which needs no log. */
    public void checkWritable() throws IOException {
        if (output != null) AtomicFile.checkWritable(output);
        if (report != null) Page.checkWritable(report);
        if (alignedPath != null) AlignedFolder.checkWritable(alignedPath);
        if (trajectory != null) {
            if (!Trajectory.isWritableName(trajectory.toString())) {
                throw new UsageException(
                        trajectory + " is the name of no trajectory format; end it in .tum, .csv or .kitti");
            }
            if (!isInNewFolder(trajectory)) AtomicFile.checkWritable(trajectory);
        }
        if (graphFile != null) {
            GraphFormat format = GraphFormat.ofName(graphFile.toString()).orElse(GraphFormat.G2O);
            if (format == GraphFormat.G2O || format == GraphFormat.TORO || format == GraphFormat.BAL) {
                throw new UsageException(
                        graphFile + " cannot hold a calibration's factors; end it in .pb, .json or .txtpb");
            }
            GraphFile.checkWritable(graphFile);
        }
    }

    private boolean isInNewFolder(Path file) {
        return alignedPath != null
                && !Files.exists(alignedPath)
                && alignedPath
                        .toAbsolutePath()
                        .normalize()
                        .equals(file.toAbsolutePath().normalize().getParent());
    }

    /** Names the files to {@code outputs}, which knows the inputs, and checks that none loses anything. */
    public void check(Outputs outputs) {
        outputs.writes(output, FileKind.CALIBRATION)
                .writes(report, FileKind.PAGE)
                .writes(graphFile, FileKind.GRAPH)
                .writes(trajectory, FileKind.TRAJECTORY)
                .writesStampsOf(trajectory)
                .check();
    }

    /** Does so for the aligned logs, whose names depend on their kinds. Both lists start with the reference. */
    public void checkAligned(Outputs outputs, List<String> stems, List<SensorLog> logs) throws IOException {
        if (alignedPath == null) return;
        List<SensorLog> sensors = logs.subList(1, logs.size());
        aligned = new AlignedFolder(alignedPath, stems.subList(1, stems.size()), sensors);
        aligned.name(outputs, sensors);
        outputs.check();
    }

    public void write(CalibratedRig rig, Terminal terminal) throws IOException {
        List<Calibration> results =
                rig.sensors().stream().map(CalibratedRig.Sensor::result).toList();
        if (results.stream().anyMatch(Calibration::hasEstimate)) {
            writeEstimates(rig, results, terminal);
        } else {
            Stream.of(output, graphFile, trajectory, alignedPath)
                    .filter(Objects::nonNull)
                    .forEach(file -> terminal.warn(notWritten(file, "there is no estimate")));
        }
        if (report != null) CalibrationReport.of(rig).write(report);
    }

    private void writeEstimates(CalibratedRig rig, List<Calibration> results, Terminal terminal) throws IOException {
        if (output != null) {
            List<String> names = Stream.concat(
                            Stream.of(rig.reference()), rig.sensors().stream().map(CalibratedRig.Sensor::log))
                    .map(log -> log.path().toString())
                    .toList();
            AtomicFile.writeString(output, KalibrYaml.camchain(names, results));
        }
        if (graphFile != null) terminal.warn(Calibrator.jointGraph(results).save(graphFile));
        if (rig.sensors().stream().anyMatch(sensor -> sensor.result().hasEstimate() && !sensor.isTrusted())) {
            Stream.of(output, graphFile).filter(Objects::nonNull).forEach(file -> terminal.warn(doubtful(file)));
        }
        if (aligned != null) aligned.write(rig, terminal);
        if (trajectory != null) writeTrajectory(results, trajectory, terminal);
    }

    private static void writeTrajectory(List<Calibration> results, Path file, Terminal terminal) throws IOException {
        Calibration best = results.stream()
                .filter(Calibration::hasEstimate)
                .min(Comparator.comparing(result -> result.status() != Calibration.Status.CONVERGED))
                .orElseThrow();
        Optional<Trajectory> fused = best.trajectory();
        if (fused.isEmpty()) {
            terminal.warn(notWritten(file, "the logs give no poses").between("", "; add a log of poses"));
            return;
        }
        terminal.warn(fused.get().findings());
        terminal.warn(fused.get().save(file));
        if (best.status() != Calibration.Status.CONVERGED) terminal.warn(doubtful(file));
    }

    static Finding notWritten(Path file, String reason) {
        return Finding.of(
                        CommandCode.OUTPUT_NOT_WRITTEN,
                        reason + ", so " + file + (Files.exists(file) ? " stays as it was" : " is not written"))
                .about(file);
    }

    static Finding doubtful(Path file) {
        return Finding.of(CommandCode.DOUBTFUL_OUTPUT, file + " is based on a result that should not be trusted")
                .about(file);
    }
}
