package org.sgal.cli;

/** Runs a command of the docs for {@link DocumentationTest}. */
public final class DocumentedCommand {
    private DocumentedCommand() {}

    /** The command must succeed, unless it names an input that only the reader has. */
    public static void run(String... arguments) {
        Run run = Run.sgal((Object[]) arguments);
        boolean lacksInput = run.code() == 2
                && run.err().contains("no such file")
                && !run.err().contains("examples/");
        if (!lacksInput) {
            run.exits(0);
        }
    }
}
