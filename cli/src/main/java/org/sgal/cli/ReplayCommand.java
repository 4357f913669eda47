package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Flags;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Listing;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.live.Replayed;
import org.sgal.cli.live.WindowFlags;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Losses;
import org.sgal.cli.output.Outputs;
import org.sgal.cli.report.Page;
import org.sgal.cli.report.ReplayReport;
import org.sgal.cli.solve.DiagnosisOutput;
import org.sgal.cli.solve.Outcome;
import org.sgal.cli.solve.Solved;
import org.sgal.cli.solve.SolvedText;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;
import org.sgal.io.AtomicFile;
import org.sgal.io.GraphFile;
import org.sgal.io.LogCode;
import org.sgal.io.Trajectory;
import org.sgal.solvers.SmootherOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description = "Feed a stored graph to the smoother frame by frame, as a front end would.",
        footer = {
            "%nExamples:",
            "  sgal replay map.g2o -o last.g2o --live live.tum --report replay.html",
            "  sgal replay run.pb --lag 2 --json"
        })
final class ReplayCommand implements Subcommand {
    @Parameters(paramLabel = "INPUT", description = "A graph in any format that solve takes.")
    private Path input;

    @Mixin
    private WindowFlags window = new WindowFlags();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUTPUT",
            description = "The graph with each variable's last estimate; its extension picks the format.")
    private @Nullable Path output;

    @Option(
            names = "--live",
            paramLabel = "TRAJECTORY",
            description = "Each frame as it was when new: .tum, .kitti or .csv.")
    private @Nullable Path live;

    @Option(
            names = "--body",
            paramLabel = "LETTER",
            description = "The body for --live, by the letter of its keys. Default: the one with the most frames.")
    private @Nullable Character body;

    @Option(names = "--threads", paramLabel = "N", description = "The most threads to use. The smoother takes one.")
    private int threads = 1;

    @Option(names = "--json", description = "Print one line of JSON.")
    private boolean json;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a page with the live and the final path, and the time of each step.")
    private @Nullable Path report;

    @Mixin
    private GraphFlags reading = new GraphFlags();

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        SmootherOptions options = window.options();
        UsageException.requireWithin(1, SolveCommand.MOST_THREADS, threads, "--threads");
        Replayed replayed;
        try {
            checkOutputs();
            GraphFile file = GraphFile.read(input, reading.options());
            if (live != null) {
                // Fails before the work if the graph has no such body.
                trajectory(file.graph(), file.values());
            }
            replayed = new Replayed(file, options, terminal);
            write(replayed);
        } catch (IOException | RuntimeException | Error e) {
            return Outcome.failed(input.toString(), e).printFailure(terminal, json);
        }
        terminal.warn(replayed.findings());
        if (json) terminal.println(json(replayed));
        else print(replayed, terminal);
        if (report != null) {
            ReplayReport.of(input.toString(), replayed).write(report);
        }
        return replayed.code();
    }

    private void checkOutputs() throws IOException {
        var outputs = new Outputs().reads(input);
        Path graph = output;
        if (graph != null) {
            GraphFile.checkWritable(graph);
            outputs.converts(input, graph, FileKind.GRAPH, () -> Losses.ofGraph(input, graph, reading.options()));
        }
        if (live != null) {
            if (!Trajectory.isWritableName(live.toString())) {
                throw new UsageException(
                        live + ": the name does not tell which format to write; end it in .tum, .kitti or .csv");
            }
            AtomicFile.checkWritable(live);
        }
        if (report != null) {
            Page.checkWritable(report);
        }
        outputs.writes(live, FileKind.TRAJECTORY)
                .writesStampsOf(live)
                .writes(report, FileKind.PAGE)
                .check();
    }

    private void write(Replayed replayed) throws IOException {
        if (output != null) {
            replayed.findings()
                    .addAll(replayed.input().withValues(replayed.last()).save(output, reading.options()));
        }
        if (live != null) {
            Trajectory path = trajectory(replayed.input().graph(), replayed.live());
            // A trajectory holds no factors, which is no loss here.
            path.findings().stream()
                    .filter(finding -> finding.code() != LogCode.GRAPH_CONTENT_DROPPED)
                    .forEach(replayed.findings()::add);
            replayed.findings().addAll(path.save(live));
        }
    }

    private Trajectory trajectory(FactorGraph graph, Values values) {
        try {
            return body == null ? Trajectory.of(graph, values) : Trajectory.of(graph, values, body);
        } catch (IllegalArgumentException e) {
            throw new UsageException(Flags.message(e) + "; check --body, or leave out --live");
        }
    }

    private Json json(Replayed replayed) {
        return new Json()
                .put("input", input)
                .put("status", Text.jsonName(replayed.status()))
                .put("steps", replayed.frames().size())
                .put("final_chi2", replayed.chi2())
                .put("solve_seconds", replayed.seconds())
                .put(
                        "step_seconds",
                        new Json()
                                .put("median", replayed.stepQuantile(0.5))
                                .put("p99", replayed.stepQuantile(0.99))
                                .put("max", replayed.stepQuantile(1)))
                .putFindings(replayed.findings());
    }

    private void print(Replayed replayed, Terminal terminal) {
        DoubleFunction<String> millis = share -> Text.significant(1e3 * replayed.stepQuantile(share), 3) + " ms";
        new Listing(terminal, input + ": " + Text.words(replayed.status()))
                .line(
                        "size",
                        SolvedText.size(
                                replayed.last().size(), replayed.input().graph().size()))
                .line("final chi2", Text.significant(replayed.chi2(), 7))
                .line(
                        "effort",
                        Text.count(replayed.frames().size(), "step") + " in " + Text.fixed(replayed.seconds(), 3)
                                + " s")
                .line(
                        "a step",
                        "median " + millis.apply(0.5) + ", 99 % within " + millis.apply(0.99) + ", longest "
                                + millis.apply(1))
                .lines("unobservable", replayed.unobservable(), DiagnosisOutput::words)
                .lines("clock offset", Solved.clockOffsets(replayed.last()).entrySet(), SolvedText::clockOffset)
                .lines(
                        "written to",
                        Stream.of(output, live).filter(Objects::nonNull).toList(),
                        String::valueOf);
    }
}
