package org.sgal.cli.console;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.lie.Vector3;

/** A JSON object that keeps its members in order and prints on one line. */
public final class Json {
    private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

    /**
     * Sets a member. Arrays, iterables and vectors become arrays, a matrix becomes its rows, and a number that is not
     * finite becomes null. Anything else that JSON lacks, such as a key or a path, becomes its string.
     */
    public Json put(String name, @Nullable Object value) {
        members.put(name, value);
        return this;
    }

    /** Sets {@code warnings} to the findings' messages, and {@code findings} to their objects. */
    public Json putFindings(List<Finding> findings) {
        return put("warnings", Flags.messages(findings)).put("findings", findings);
    }

    private static Json of(WordedFinding finding) {
        var numbers = new Json();
        finding.numbers().forEach(numbers::put);
        return new Json()
                .put("code", finding.code())
                .put("severity", finding.severity())
                .put("message", finding.message())
                .put("subject", finding.subject())
                .put("numbers", numbers);
    }

    @Override
    public String toString() {
        return text(false);
    }

    /** The text with markup characters escaped, so that it can stand inside a page's script element. */
    public String toHtmlSafeString() {
        return text(true);
    }

    private String text(boolean htmlSafe) {
        var text = new StringWriter();
        try (var writer = new JsonWriter(text)) {
            writer.setHtmlSafe(htmlSafe);
            write(writer, this);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        // JSON allows some characters in strings that a terminal acts on.
        return Text.escapeControls(text.toString(), "\\u%04x");
    }

    private static void write(JsonWriter writer, @Nullable Object value) throws IOException {
        if (value == null || (value instanceof Number number && !Double.isFinite(number.doubleValue()))) {
            writer.nullValue();
        } else if (value instanceof Number number) {
            writer.value(number);
        } else if (value instanceof Boolean flag) {
            writer.value(flag.booleanValue());
        } else if (value instanceof Json object) {
            writer.beginObject();
            for (var member : object.members.entrySet()) {
                write(writer.name(member.getKey()), member.getValue());
            }
            writer.endObject();
        } else if (value instanceof Finding finding) {
            write(writer, of(WordedFinding.of(finding)));
        } else if (value instanceof Vector3 vector) {
            write(writer, vector.toArray());
        } else if (value instanceof DMatrixRMaj matrix) {
            write(writer, matrix.get2DData());
        } else if (value instanceof Iterable<?> items && !(value instanceof Path)) {
            writer.beginArray();
            for (Object item : items) {
                write(writer, item);
            }
            writer.endArray();
        } else if (value.getClass().isArray()) {
            writer.beginArray();
            for (int i = 0; i < Array.getLength(value); i++) {
                write(writer, Array.get(value, i));
            }
            writer.endArray();
        } else {
            writer.value(value.toString());
        }
    }
}
