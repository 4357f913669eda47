package org.sgal.cli;

import java.io.IOException;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Terminal;

/** A command of {@code sgal}: a class with picocli's annotations, named in {@link Main}. */
interface Subcommand {
    /** Does the work. An {@code IOException} or a {@code UsageException} exits 2 with its message; any other, 1. */
    ExitCode run(Terminal terminal) throws IOException;
}
