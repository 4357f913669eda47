package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.batch.Batch;
import org.sgal.cli.batch.BatchLog;
import org.sgal.cli.batch.Job;
import org.sgal.cli.batch.Journal;
import org.sgal.cli.batch.Plan;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Listing;
import org.sgal.cli.console.Progress;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Losses;
import org.sgal.cli.output.Outputs;
import org.sgal.cli.report.BatchReport;
import org.sgal.cli.report.Page;
import org.sgal.cli.report.SolveReport;
import org.sgal.cli.solve.Outcome;
import org.sgal.cli.solve.SolveFlags;
import org.sgal.cli.solve.Solved;
import org.sgal.cli.solve.SolvedText;
import org.sgal.io.GraphFile;
import org.sgal.io.GraphOptions;
import org.sgal.solvers.IterationListener;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "solve",
        description = "Solve a factor graph, or whole folders of them.",
        footer = {
            "%nExamples:",
            "  sgal solve map.g2o -o solved.g2o --reject-outliers --report map.html",
            "  sgal solve graphs/ -o solved/ --resume --json"
        })
final class SolveCommand implements Subcommand {
    static final int MOST_THREADS = 1024;

    @Parameters(
            arity = "1..*",
            paramLabel = "INPUT",
            description = "A graph (.pb, .json, .txtpb, g2o, TORO or BAL, each also gzipped) or a folder of them.")
    private List<Path> inputs = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUTPUT",
            description = "The solved graph; its extension picks the format. With several inputs, a folder.")
    private @Nullable Path output;

    @Option(names = "--json", description = "Print one line of JSON for each input.")
    private boolean json;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Write a page with plots, or a batch's table.")
    private @Nullable Path report;

    @Mixin
    private SolveFlags flags = new SolveFlags();

    @Option(names = "--threads", paramLabel = "N", description = "Threads for each graph (default: the free cores).")
    private @Nullable Integer threads;

    @Option(names = "--jobs", paramLabel = "N", description = "Graphs to solve at once (default: one for each core).")
    private @Nullable Integer jobs;

    @Option(names = "--resume", description = "Skip the inputs that an earlier run into this folder finished.")
    private boolean resume;

    @Mixin
    private GraphFlags reading = new GraphFlags();

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        flags.validate();
        UsageException.requireWithin(1, MOST_THREADS, threads == null ? 1 : threads, "--threads");
        UsageException.requireWithin(1, MOST_THREADS, jobs == null ? 1 : jobs, "--jobs");
        if (resume && output == null) {
            throw new UsageException("--resume continues a batch from its output folder; name that with -o");
        }
        Path first = inputs.get(0);
        boolean intoFolder = output != null && Files.isDirectory(output);
        if (inputs.size() > 1 || Files.isDirectory(first) || (intoFolder && resume)) {
            return solveBatch(terminal);
        }
        if (Files.notExists(first)) {
            // Said first, since a misspelt folder would otherwise draw complaints about flags that suit a folder.
            String name = first.toString();
            return Outcome.failed(name, new NoSuchFileException(name)).printFailure(terminal, json);
        }
        if (resume) {
            throw new UsageException("--resume continues a batch; give several inputs or a folder");
        }
        return solveOne(intoFolder ? Plan.of(inputs, output).jobs().get(0) : new Job(first, output), terminal);
    }

    private ExitCode solveOne(Job job, Terminal terminal) throws IOException {
        String name = job.input().toString();
        Solved solved;
        try (Progress progress = terminal.progress("Solving", -1)) {
            if (report != null) {
                Page.checkWritable(report);
            }
            checkOutputs(List.of(job));
            solved = solve(job, threads == null ? cores() : threads, iteration -> {
                progress.step("iteration " + iteration.number() + ", chi2 " + Text.significant(iteration.chi2(), 7));
                return true;
            });
        } catch (IOException | RuntimeException | Error e) {
            return Outcome.failed(name, e).printFailure(terminal, json);
        }
        Outcome outcome = solved.outcome(name);
        terminal.warn(solved.findings());
        if (json) {
            terminal.print(outcome.json() + "\n");
        } else {
            Listing listing = SolvedText.print(solved, outcome, terminal);
            if (job.output() != null) {
                listing.line("written to", job.output().toString());
            }
        }
        if (report != null) {
            SolveReport.of(name, solved).write(report);
        }
        return outcome.code();
    }

    private ExitCode solveBatch(Terminal terminal) throws IOException {
        Plan plan = Plan.of(inputs, output);
        checkOutputs(plan.jobs());
        terminal.warn(plan.findings());
        int wanted = jobs != null ? jobs : Math.max(1, cores() / (threads == null ? 1 : threads));
        int workers = Math.min(wanted, plan.jobs().size());
        int threadsEach = threads != null ? threads : Math.max(1, cores() / workers);
        var log = new BatchLog(terminal, json);
        try (Journal journal = output == null ? null : Journal.open(output, decisiveFlags(), resume);
                Progress progress = terminal.progress("Solving", plan.jobs().size())) {
            if (report != null) {
                Page.checkWritable(report);
            }
            Batch.Work work = job -> solve(job, threadsEach, iteration -> true)
                    .outcome(job.input().toString());
            var batch = new Batch(work, workers, journal);
            batch.run(plan.jobs(), progress, log::add);
            log.finish(batch.resumed());
        }
        if (report != null) {
            BatchReport.of(log.outcomes()).write(report);
        }
        return log.worstCode();
    }

    private void checkOutputs(List<Job> planned) {
        var outputs = new Outputs();
        GraphOptions options = reading.options();
        for (Job job : planned) {
            Path input = job.input(), target = job.output();
            if (target == null) {
                outputs.reads(input);
            } else {
                outputs.converts(input, target, FileKind.GRAPH, () -> Losses.ofGraph(input, target, options));
            }
        }
        outputs.writes(report, FileKind.PAGE).check();
    }

    private Solved solve(Job job, int threadCount, IterationListener listener) throws IOException {
        Path target = job.output();
        if (target != null) {
            GraphFile.checkWritable(target);
        }
        var solved = new Solved(GraphFile.read(job.input(), reading.options()), flags, threadCount, listener);
        if (target != null) {
            solved.addFindings(solved.output().save(target, reading.options()));
        }
        return solved;
    }

    private String decisiveFlags() throws IOException {
        return Main.version() + " " + flags + " " + reading;
    }

    private static int cores() {
        return Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
    }
}
