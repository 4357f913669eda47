package org.sgal.io.internal.proto;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import com.google.protobuf.util.JsonFormat;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.proto.mapping.CustomTypes;
import org.sgal.io.internal.proto.wire.Field;
import org.sgal.io.internal.proto.wire.RecordWriter;

/** Writes ProtoJSON or text format with one record on each line, which suits grep and diff. */
final class TextualWriter implements RecordWriter {
    private final Writer out;
    private final boolean json;
    private final JsonFormat.Printer jsonPrinter;
    private final TextFormat.Printer textPrinter;
    private @Nullable Field previous;

    TextualWriter(OutputStream out, boolean json, CustomTypes custom) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 16);
        this.json = json;
        jsonPrinter = JsonFormat.printer().usingTypeRegistry(custom.registry()).omittingInsignificantWhitespace();
        textPrinter = TextFormat.printer().usingTypeRegistry(custom.registry());
    }

    @Override
    public void write(Field field, Message record) throws IOException {
        if (json) {
            if (field == previous) {
                out.write(",\n    ");
            } else {
                out.write(previous == null ? "{" : previous.isRepeated() ? "\n  ]," : ",");
                out.write("\n  \"" + field.jsonName + (field.isRepeated() ? "\": [\n    " : "\": "));
            }
            jsonPrinter.appendTo(record, out);
        } else {
            if (previous == null) out.write("# proto-file: sgal/graph.proto\n# proto-message: sgal.Graph\n");
            out.write(field.textName + " { " + oneLine(record) + " }\n");
        }
        previous = field;
    }

    /** Protobuf 3 has no printer of single lines that 4 does not deprecate. Line ends within strings are escaped. */
    private String oneLine(Message record) {
        return textPrinter.printToString(record).lines().map(String::strip).collect(Collectors.joining(" "));
    }

    @Override
    public void finish() throws IOException {
        if (json) out.write(previous != null && previous.isRepeated() ? "\n  ]\n}\n" : "\n}\n");
        out.flush();
    }
}
