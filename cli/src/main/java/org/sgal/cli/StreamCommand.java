package org.sgal.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.live.WindowFlags;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.io.UpdateStream;
import org.sgal.solvers.Smoother;
import org.sgal.solvers.SmootherOptions;
import org.sgal.solvers.UpdateResult;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "stream",
        description = {
            "Run the smoother for a front end in any language.",
            "It answers each sgal.Update on standard input with one sgal.Estimate on standard output; see sgal/graph.proto."
        },
        footer = {"%nExample:", "  sgal stream --lag 2 --json --state robot.pb"})
final class StreamCommand implements Subcommand {
    @Mixin
    private WindowFlags window = new WindowFlags();

    @Option(
            names = "--json",
            description = "Each message is one line of ProtoJSON. Default: binary, behind its length as a varint.")
    private boolean json;

    @Option(
            names = "--state",
            paramLabel = "FILE",
            description = "Resume from this graph file if it exists, and save to it when the input ends.")
    private @Nullable Path state;

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        UpdateStream stream = json
                ? UpdateStream.ofJsonLines(terminal.input(), terminal.output())
                : UpdateStream.ofDelimited(terminal.input(), terminal.output());
        Smoother smoother = start(stream, terminal);
        try {
            for (var update = stream.next(); update.isPresent(); update = stream.next()) {
                answer(update.get(), smoother, stream);
            }
        } catch (IOException | UncheckedIOException broken) {
            // The smoother is whole between updates, so what it has accepted is kept.
            save(stream, smoother);
            throw broken;
        }
        save(stream, smoother);
        if (stream.refused() > 0) {
            terminal.warn("refused " + stream.refused() + " of " + Text.count(stream.received(), "update")
                    + "; each answer gives the cause");
        }
        return ExitCode.OK;
    }

    private Smoother start(UpdateStream stream, Terminal terminal) throws IOException {
        SmootherOptions options = window.options();
        if (state != null) {
            UpdateStream.checkWritable(state);
        }
        if (state == null || Files.notExists(state)) {
            return Smoother.with(options);
        }
        // Reading it shows that it holds a graph, and all that it holds goes into the one that replaces it.
        UpdateStream.State saved = stream.resume(state, terminal::warn);
        try {
            Smoother smoother =
                    Smoother.resume(options, saved.graph(), saved.values(), saved.numbers(), saved.nextNumber());
            stream.retain(smoother::contains);
            return smoother;
        } catch (IllegalArgumentException refusal) {
            throw new UsageException(state + ": " + refusal.getMessage());
        }
    }

    private void save(UpdateStream stream, Smoother smoother) throws IOException {
        if (state != null) {
            stream.save(
                    state,
                    new UpdateStream.State(
                            smoother.graph(), smoother.values(), smoother.handles(), smoother.nextHandle()));
        }
    }

    private static void answer(UpdateStream.Update update, Smoother smoother, UpdateStream stream) throws IOException {
        UpdateResult result;
        try {
            result = smoother.update(update.factors(), update.values(), update.removed());
        } catch (IllegalArgumentException refusal) {
            stream.refuse(String.valueOf(refusal.getMessage()));
            return;
        }
        Values left = result.marginalized();
        Map<Key<?>, Object> estimates = new LinkedHashMap<>();
        for (Key<?> key : update.reported()) {
            estimates.put(key, left.contains(key) ? left.get(key) : smoother.estimate(key));
        }
        List<String> warnings = new ArrayList<>(result.warnings());
        Map<Key<?>, DMatrixRMaj> covariances = new LinkedHashMap<>();
        for (Key<?> key : update.marginals()) {
            try {
                covariances.put(key, smoother.covariance(key));
            } catch (IllegalArgumentException | IllegalStateException unavailable) {
                warnings.add("the covariance of " + key + " was left out: " + unavailable.getMessage());
            }
        }
        stream.accept(estimates, covariances, left.keys(), warnings);
    }
}
