package org.sgal.io.internal.proto;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.proto.mapping.BadRecord;
import org.sgal.io.internal.proto.mapping.CustomTypes;
import org.sgal.io.internal.proto.wire.Field;
import org.sgal.io.internal.proto.wire.RecordSplitter;
import org.sgal.io.internal.proto.wire.StrictJson;
import org.sgal.io.internal.schema.Schema;
import org.sgal.io.internal.text.Source;

/** Reads ProtoJSON or text format. Here an unknown field is an error: it is a typing mistake, and could not be kept. */
final class TextualReader {
    private static final Pattern VERSION = Pattern.compile("format_?[vV]ersion\"?\\s*+:\\s*+\"?(\\d{1,9})");
    private static final Pattern GSON_PLACE = Pattern.compile("(?: at line (\\d{1,9}) column \\d++)? path \\$\\.?");
    private static final Pattern TEXT_PLACE = Pattern.compile("(\\d{1,9}):\\d++:\\s*+");
    private static final Pattern CUSTOM_TYPE =
            Pattern.compile("(?:Cannot resolve type|Unable to parse Any of type): (\\S+)");

    private static final Pattern UNKNOWN_FIELD = Pattern.compile("unknown fields.*\\n(\\d{1,9}):\\d++:\\s*+(\\S+)");

    private final Source source;
    private final boolean json;
    private final GraphAssembler graph;
    private final JsonFormat.Parser jsonParser;
    private final TextFormat.Parser textParser;

    TextualReader(Source source, boolean json, CustomTypes custom, GraphAssembler graph) {
        this.source = source;
        this.json = json;
        this.graph = graph;
        jsonParser = JsonFormat.parser().usingTypeRegistry(custom.registry());
        textParser = TextFormat.Parser.newBuilder()
                .setTypeRegistry(custom.registry())
                .setSingularOverwritePolicy(TextFormat.Parser.SingularOverwritePolicy.FORBID_SINGULAR_OVERWRITES)
                .build();
    }

    void read() throws IOException {
        var splitter = new RecordSplitter(source, json);
        splitter.split(this::parse);
        if (splitter.endedInZeros()) graph.endInZeros();
    }

    private void parse(String name, String text, long line) throws InputException {
        Field field = Field.ofName(name);
        if (field == null) {
            throw InputException.atLine(
                    source.name(),
                    line,
                    "a graph has no field " + Messages.quote(name),
                    "use header, summary, noise_models, variables and factors, as in sgal/graph.proto");
        }
        Message.Builder record = field.prototype().newBuilderForType();
        try {
            if (json) jsonParser.merge(StrictJson.check(text), record);
            else textParser.merge(text.substring(1, text.length() - 1), record);
        } catch (IOException | IllegalArgumentException e) {
            // A later version explains fields that are unknown here.
            Matcher version = VERSION.matcher(text);
            if (field == Field.HEADER && version.find()) {
                graph.accept(
                        field,
                        Schema.Header.newBuilder()
                                .setFormatVersion(Integer.parseInt(version.group(1)))
                                .build(),
                        false,
                        line);
            }
            throw explain(e, field, source.name(), json, line, BadRecord.COMPARE);
        }
        graph.accept(field, record.build(), false, line);
    }

    /**
     * Words a failure of protobuf's parsers, which state its place only in their message and count from the record's start.
     *
     * @param remedy for a failure that has none of its own
     */
    static InputException explain(
            Exception failure, Field field, String file, boolean json, long firstLine, String remedy) {
        Matcher type = CUSTOM_TYPE.matcher(String.valueOf(failure.getMessage()));
        if (type.find()) {
            BadRecord fault = CustomTypes.unknown(field, type.group(1).replaceFirst("\\.$", ""));
            return InputException.atLine(file, firstLine, fault.problem, fault.remedy);
        }
        Matcher unknown = UNKNOWN_FIELD.matcher(String.valueOf(failure.getMessage()));
        if (unknown.find()) {
            return InputException.atLine(
                    file,
                    firstLine + Integer.parseInt(unknown.group(1)) - 1,
                    "there is no field " + Messages.printable(unknown.group(2), 200),
                    remedy);
        }
        String problem = Messages.reason(failure).replaceFirst("^Use JsonReader.* to accept ", "");
        long line = firstLine;
        Matcher place = (json ? GSON_PLACE : TEXT_PLACE).matcher(problem);
        if (place.find()) {
            if (place.group(1) != null) line += Integer.parseInt(place.group(1)) - 1;
            problem = place.replaceFirst(json ? " at the field " : "");
        }
        return InputException.atLine(file, line, problem, remedy);
    }
}
