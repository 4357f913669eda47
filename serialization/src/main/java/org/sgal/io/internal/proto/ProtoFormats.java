package org.sgal.io.internal.proto;

import java.io.IOException;
import java.io.OutputStream;
import org.sgal.io.GraphFormat;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Source;

/** Joins an encoding, which knows bytes and records, to the mapping between records and a graph. */
public final class ProtoFormats {
    /** The schema's {@code format_version}. */
    static final int VERSION = 1;

    private ProtoFormats() {}

    public static GraphContent read(Source source, GraphFormat format, Warnings warnings) throws IOException {
        CustomFactors custom = new CustomFactors();
        GraphAssembler graph = new GraphAssembler(source.name(), format == GraphFormat.BINARY, custom, warnings);
        if (format == GraphFormat.BINARY) new BinaryReader(source, graph).read();
        else new TextualReader(source, format == GraphFormat.JSON, custom, graph).read();
        return graph.finish();
    }

    public static void write(GraphContent content, GraphFormat format, OutputStream out, String name)
            throws IOException {
        CustomFactors custom = new CustomFactors();
        RecordWriter records = format == GraphFormat.BINARY
                ? new BinaryWriter(out, content.unknownFields().topLevel.toByteArray())
                : new TextualWriter(out, format == GraphFormat.JSON, custom);
        new GraphDisassembler(content, name, custom, records).write();
    }
}
