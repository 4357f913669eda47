package org.sgal.cli;

import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = {"Print the completion script for bash and zsh.", "Load it with: source <(sgal completion)"})
final class CompletionCommand implements Subcommand {
    @Override
    public ExitCode run(Terminal terminal) {
        terminal.print(AutoComplete.bash("sgal", Main.parser()));
        return ExitCode.OK;
    }
}
