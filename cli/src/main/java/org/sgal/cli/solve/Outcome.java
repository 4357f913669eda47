package org.sgal.cli.solve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Failure;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.WordedFinding;
import org.sgal.io.InputException;

/**
 * What became of one input. It is small and plain, so that a batch can keep one for every file.
 *
 * @param figures null if the input failed
 * @param error null unless it failed
 * @param json its line of {@code --json}
 */
public record Outcome(
        String input,
        ExitCode code,
        String status,
        @Nullable Figures figures,
        List<WordedFinding> findings,
        @Nullable String error,
        String json) {

    /** The headline numbers of a solve. */
    public record Figures(
            int variables, int factors, double initialChi2, double finalChi2, int iterations, double seconds) {}

    /** The outcome of an input that could not be read, solved or written. */
    public static Outcome failed(String input, Throwable thrown) {
        Failure failure = Failure.of(thrown);
        String status = failure.code() == ExitCode.BUG ? "internal_error" : "error";
        // The input may be FILE:TOPIC, of which the message names the file.
        boolean named = failure.message().contains(input)
                || (thrown instanceof InputException fault && input.startsWith(fault.file() + ":"));
        String error = named ? failure.message() : input + ": " + failure.message();
        Json json = new Json().put("input", input).put("status", status).put("error", error);
        return new Outcome(input, failure.code(), status, null, List.of(), error, json.toString());
    }

    /** Prints the failure of a command's only input. */
    public ExitCode printFailure(Terminal terminal, boolean asJson) {
        if (asJson) {
            terminal.print(json + "\n");
        }
        terminal.error(new Failure(code, String.valueOf(error)));
        return code;
    }

    public List<String> warnings() {
        return findings.stream().map(WordedFinding::message).toList();
    }

    /** A copy without its JSON, which covariances can make long. */
    public Outcome withoutJson() {
        return new Outcome(input, code, status, figures, findings, error, "");
    }
}
