package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.CommandCode;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.live.StreamServer;
import org.sgal.cli.live.WindowFlags;
import org.sgal.graph.Finding;
import org.sgal.io.UpdateStream;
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
            description = "Resume from this graph file if it exists, and save to it when the stream ends.")
    private @Nullable Path state;

    @Option(
            names = "--trim-state",
            description = "Let --lag or --window shorten a graph, or a state that was saved without a window.")
    private boolean trimState;

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        UpdateStream stream = json
                ? UpdateStream.ofJsonLines(terminal.input(), terminal.output())
                : UpdateStream.ofDelimited(terminal.input(), terminal.output());
        new StreamServer(stream, window, state, trimState, terminal).run();
        if (stream.refused() > 0) {
            terminal.warn(Finding.of(
                    CommandCode.UPDATES_REFUSED,
                    "refused " + stream.refused() + " of " + Text.count(stream.received(), "update")
                            + "; each answer gives the cause"));
        }
        return ExitCode.OK;
    }
}
