package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.CommandCode;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Flags;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.input.NamedLogs;
import org.sgal.cli.input.RecordingFlags;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Losses;
import org.sgal.cli.output.Outputs;
import org.sgal.cli.output.WholePoses;
import org.sgal.cli.solve.Outcome;
import org.sgal.graph.Finding;
import org.sgal.io.AtomicFile;
import org.sgal.io.GraphFile;
import org.sgal.io.GraphFormat;
import org.sgal.io.InputException;
import org.sgal.io.LogOptions;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "convert",
        description = {
            "Write a graph or a sensor log in another format.",
            "A graph becomes a graph or a trajectory, and a log becomes a log. What the output cannot hold is named in a warning."
        })
final class ConvertCommand implements Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "INPUT",
            description = "A graph, a sensor log or RECORDING:TOPIC. The format is told from the content.")
    private Path input;

    @Parameters(
            index = "1",
            paramLabel = "OUTPUT",
            description = "Its extension picks the format: .pb, .json, .txtpb, .g2o, .graph (TORO) or .bal for a graph;"
                    + " .tum, .kitti or .csv (EuRoC) for a log. Add .gz to compress.")
    private Path output;

    @Option(names = "--json", description = "Print one line of JSON.")
    private boolean json;

    @Option(
            names = "--body",
            paramLabel = "NAME",
            description = "Which of several bodies to take: a letter of a graph's keys, such as b for b0, b1, ...,"
                    + " or a body or topic of another tool's CSV.")
    private @Nullable String body;

    @Mixin
    private GraphFlags graphFlags = new GraphFlags();

    @Mixin
    private LogFlags logFlags = new LogFlags();

    @Mixin
    private RecordingFlags recordingFlags = new RecordingFlags();

    private final List<Finding> findings = new ArrayList<>();

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        try {
            boolean toGraph = GraphFormat.ofName(output.toString()).isPresent();
            if (!toGraph && !Trajectory.isWritableName(output.toString())) {
                throw InputException.inFile(
                        output.toString(),
                        "the name does not tell which format to write",
                        "end it in .pb, .json, .txtpb, .g2o, .graph or .bal for a graph, or .tum, .kitti or .csv for a log");
            }
            AtomicFile.checkWritable(output);
            Json line =
                    new Json().put("input", input).put("status", "converted").put("output", output);
            String size = toGraph ? writeGraph(line) : writeLog(line, terminal);
            terminal.warn(findings);
            if (json) terminal.println(line.putFindings(findings));
            else terminal.println("Wrote " + size + " to " + output);
            return ExitCode.OK;
        } catch (IOException | RuntimeException | Error e) {
            return Outcome.failed(input.toString(), e).printFailure(terminal, json);
        }
    }

    private String writeGraph(Json line) throws IOException {
        if (NamedLogs.isRecorded(input)) {
            throw InputException.inFile(
                    input.toString(), "is a recording, which holds no graph", "end the output in .tum, .kitti or .csv");
        }
        GraphFile file = readGraph();
        new Outputs()
                .converts(input, output, FileKind.GRAPH, () -> Losses.ofGraph(input, output, graphFlags.options()))
                .check();
        if (body != null)
            findings.add(Finding.of(
                            CommandCode.FLAG_IGNORED,
                            output + ": holds the whole graph; --body picks a body only for a trajectory")
                    .about(output));
        findings.addAll(file.save(output, graphFlags.options()));
        GraphFormat format = GraphFormat.ofName(output.toString()).orElseThrow();
        int variables = format.variablesWritten(file.graph(), file.values());
        int factors = format.factorsWritten(file.graph(), file.values());
        line.put("variables", variables).put("factors", factors);
        return "the graph of " + Text.count(variables, "variable") + " and " + Text.count(factors, "factor");
    }

    private String writeLog(Json line, Terminal terminal) throws IOException {
        NamedLogs named = NamedLogs.of(List.of(input), recordingFlags, terminal);
        boolean recorded = NamedLogs.isRecorded(input);
        boolean fromGraph = !recorded && inputIsGraph();
        SensorLog read = fromGraph
                ? trajectoryOf(readGraph())
                : named.read(List.of(logOptions())).get(0);
        SensorLog log = WholePoses.forOutput(read, output, findings::add);
        named.protect(new Outputs())
                .reads(logFlags.options().times().orElse(null))
                .converts(input, output, FileKind.of(log), () -> losses(log, fromGraph, recorded))
                .writesStampsOf(output)
                .check();
        findings.addAll(log.findings());
        findings.addAll(log.save(output));
        line.put("samples", log.size());
        return Text.count(log.size(), FileKind.sampleNoun(log));
    }

    private List<String> losses(SensorLog log, boolean fromGraph, boolean recorded) throws IOException {
        if (recorded) return List.of("a log holds no recording");
        return fromGraph ? List.of("a trajectory holds no factors") : Losses.ofLog(log, input);
    }

    private LogOptions logOptions() {
        LogOptions options = logFlags.options().withWarningOfUnreadColumns(true);
        return body == null ? options : options.withBody(body);
    }

    private boolean inputIsGraph() throws InputException {
        // A pipe can be read only once, so there the name must do.
        boolean shown =
                Files.isRegularFile(input) && GraphFormat.ofContent(input).isPresent();
        return shown || GraphFormat.ofName(input.toString()).isPresent();
    }

    private GraphFile readGraph() throws InputException {
        GraphFile file = GraphFile.read(input, graphFlags.options());
        if (logFlags.isSet()) {
            findings.add(Finding.of(
                            CommandCode.FLAG_IGNORED,
                            input
                                    + ": is a graph, so --quaternion, --angles, --time-unit, --times and --columns had no effect;"
                                    + " they say how a log is read")
                    .about(input));
        }
        findings.addAll(file.findings());
        return file;
    }

    private Trajectory trajectoryOf(GraphFile file) throws InputException {
        if (body != null && body.length() != 1) {
            throw new UsageException("--body must be one letter for a graph, such as b for b0, b1, ...");
        }
        try {
            return body == null
                    ? Trajectory.of(file.graph(), file.values())
                    : Trajectory.of(file.graph(), file.values(), body.charAt(0));
        } catch (IllegalArgumentException e) {
            throw InputException.of(
                    input.toString(),
                    0,
                    Flags.message(e),
                    "check the graph's keys and --body, or write a graph format");
        }
    }
}
