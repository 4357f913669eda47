package org.sgal.cli.console;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.solvers.TooLargeException;

/** An exception as the user should see it. Only a bug keeps its stack trace. */
public record Failure(ExitCode code, String message) {
    public static Failure of(Throwable thrown) {
        if (thrown instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
            return of(unchecked.getCause());
        }
        if (thrown instanceof Finding.Source source) {
            return badInput(Flags.message(source.finding()));
        }
        if (thrown instanceof NoSuchFileException missing) {
            return badInput(missing.getFile() + ": no such file or folder; check the path");
        }
        if (thrown instanceof AccessDeniedException denied) {
            return badInput(denied.getFile() + ": permission denied; check its access rights");
        }
        if (thrown instanceof IOException || thrown instanceof UsageException || thrown instanceof TooLargeException) {
            return badInput(thrown.getMessage() == null ? thrown.toString() : thrown.getMessage());
        }
        if (thrown instanceof OutOfMemoryError) {
            long megabytes = Runtime.getRuntime().maxMemory() >> 20;
            return badInput("out of memory in a heap of " + megabytes + " MB; grant more, for example with"
                    + " JAVA_OPTS=-Xmx" + (megabytes / 256 + 1) + "g");
        }
        var trace = new StringWriter();
        thrown.printStackTrace(new PrintWriter(trace));
        return new Failure(
                ExitCode.BUG,
                "this is a bug in sgal; please report it with the input and this trace\n"
                        + trace.toString().stripTrailing());
    }

    /** Whether more free heap might have avoided it. */
    public static boolean isLackOfMemory(@Nullable Throwable thrown) {
        return thrown != null
                && (thrown instanceof OutOfMemoryError
                        || thrown instanceof TooLargeException
                        || isLackOfMemory(thrown.getCause()));
    }

    private static Failure badInput(String message) {
        return new Failure(ExitCode.BAD_INPUT, message);
    }
}
