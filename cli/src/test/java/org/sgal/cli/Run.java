package org.sgal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import org.sgal.cli.console.Terminal;

/** One run of the command line inside this JVM. */
public record Run(int code, String out, String err) {
    /** Runs {@code sgal} with the strings of these arguments. */
    public static Run sgal(Object... arguments) {
        return withInput(new byte[0], arguments);
    }

    /** Runs {@code sgal} with a standard input. */
    public static Run withInput(byte[] input, Object... arguments) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        String[] args = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
        int code = Main.run(new Terminal(new ByteArrayInputStream(input), out, err, 0), args)
                .value();
        return new Run(code, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Fails, showing all output, unless the run ended with this code. */
    public Run exits(int expected) {
        assertEquals(expected, code, out + err);
        return this;
    }

    /** Every line of standard output as a JSON object. */
    public List<JsonObject> lines() {
        return out.lines()
                .map(line -> JsonParser.parseString(line).getAsJsonObject())
                .toList();
    }

    /** The codes of the findings in a line of JSON. */
    public static List<String> codes(JsonObject line) {
        return line.getAsJsonArray("findings").asList().stream()
                .map(finding -> finding.getAsJsonObject().get("code").getAsString())
                .toList();
    }

    /** The only line of standard output. */
    public JsonObject json() {
        assertEquals(1, lines().size(), out + err);
        return lines().get(0);
    }
}
