package org.sgal.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.sgal.cli.console.Choice;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Failure;
import org.sgal.cli.console.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point: picks the command, parses its flags and turns its end into an exit code. */
public final class Main {
    private static final List<String> COMMANDS = List.of(
            "solve", "replay", "stream", "check", "convert", "topics", "calibrate", "simulate", "sample", "completion");

    private Main() {}

    private static Subcommand create(String name) {
        return switch (name) {
            case "solve" -> new SolveCommand();
            case "replay" -> new ReplayCommand();
            case "stream" -> new StreamCommand();
            case "check" -> new CheckCommand();
            case "convert" -> new ConvertCommand();
            case "topics" -> new TopicsCommand();
            case "calibrate" -> new CalibrateCommand();
            case "simulate" -> new SimulateCommand();
            case "sample" -> new SampleCommand();
            case "completion" -> new CompletionCommand();
            default -> throw new IllegalArgumentException(name);
        };
    }

    public static void main(String[] args) {
        prepareProcess();
        System.exit(run(Terminal.ofProcess(), args).value());
    }

    static void prepareProcess() {
        Locale.setDefault(Locale.ROOT);
        // No flag takes these types, and looking them up would slow every start.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
    }

    static ExitCode run(Terminal terminal, String... args) {
        try {
            // Reading a command's annotations takes time, so only the one that was named is loaded.
            boolean named = args.length > 0 && COMMANDS.contains(args[0]);
            return execute(named ? parser(List.of(args[0])) : parser(), terminal, args);
        } catch (ParameterException e) {
            explain(e, terminal);
            return ExitCode.BAD_INPUT;
        } catch (IOException | RuntimeException | Error e) {
            Failure failure = Failure.of(e);
            terminal.error(failure);
            return failure.code();
        }
    }

    private static ExitCode execute(CommandLine parser, Terminal terminal, String... args) throws IOException {
        ParseResult parsed = parser.parseArgs(args);
        for (CommandLine command : parsed.asCommandLineList()) {
            if (command.isUsageHelpRequested()) {
                terminal.print(command.getUsageMessage());
                return ExitCode.OK;
            }
            if (command.isVersionHelpRequested()) {
                terminal.println("sgal " + version());
                return ExitCode.OK;
            }
        }
        if (!parsed.hasSubcommand()) {
            parser.getUsageMessage(CommandLine.Help.Ansi.OFF).lines().forEach(terminal::note);
            return ExitCode.BAD_INPUT;
        }
        return ((Subcommand) parsed.subcommand().commandSpec().userObject()).run(terminal);
    }

    /** The parser of all commands. */
    static CommandLine parser() {
        return parser(COMMANDS);
    }

    private static CommandLine parser(List<String> commands) {
        CommandSpec root = CommandSpec.create().name("sgal");
        root.usageMessage()
                .synopsisSubcommandLabel("COMMAND")
                .description("Estimates poses, velocities and clock offsets as one least-squares problem on SGal(3).")
                .footer(
                        "%nRun 'sgal COMMAND --help' for a command's flags.",
                        "Exit codes: 0 done, 1 a bug in sgal, 2 bad usage or input, 3 a doubtful result.");
        CommandLine parser = withStandardFlags(new CommandLine(root));
        for (String name : commands) {
            parser.addSubcommand(name, withStandardFlags(Choice.register(new CommandLine(create(name)))));
        }
        return parser.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    }

    private static CommandLine withStandardFlags(CommandLine command) {
        command.getCommandSpec()
                .addOption(OptionSpec.builder("-h", "--help")
                        .usageHelp(true)
                        .description("Show this help.")
                        .build())
                .addOption(OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Show the version.")
                        .build())
                .usageMessage()
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .longOptionsMaxWidth(28)
                .width(100);
        return command;
    }

    private static void explain(ParameterException problem, Terminal terminal) {
        terminal.error(String.valueOf(problem.getMessage()));
        if (problem instanceof UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            terminal.note("Did you mean " + String.join(" or ", unmatched.getSuggestions()) + "?");
        }
        terminal.note("See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    }

    static String version() throws IOException {
        try (InputStream in = Objects.requireNonNull(Main.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        }
    }
}
