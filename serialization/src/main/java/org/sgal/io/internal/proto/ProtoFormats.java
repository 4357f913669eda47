package org.sgal.io.internal.proto;

import java.io.IOException;
import java.io.OutputStream;
import org.sgal.io.GraphFormat;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.proto.mapping.CustomTypes;
import org.sgal.io.internal.proto.wire.BinaryWriter;
import org.sgal.io.internal.proto.wire.RecordWriter;
import org.sgal.io.internal.text.Source;

/** Joins an encoding, which knows bytes and records, to the mapping between records and a graph. */
public final class ProtoFormats {
    private ProtoFormats() {}

    public static GraphContent read(Source source, GraphFormat encoding, Warnings warnings) throws IOException {
        return assemble(source, encoding, new CustomTypes(), warnings).finish(false);
    }

    static GraphAssembler assemble(Source source, GraphFormat encoding, CustomTypes custom, Warnings warnings)
            throws IOException {
        GraphAssembler graph = new GraphAssembler(source.name(), encoding == GraphFormat.BINARY, custom, warnings);
        if (encoding == GraphFormat.BINARY) new BinaryReader(source, graph).read();
        else new TextualReader(source, encoding == GraphFormat.JSON, custom, graph).read();
        return graph;
    }

    public static void write(GraphContent content, GraphFormat encoding, OutputStream out, String name)
            throws IOException {
        var custom = new CustomTypes();
        RecordWriter records = encoding == GraphFormat.BINARY
                ? new BinaryWriter(out, content.unknownFields().topLevel.toByteArray())
                : new TextualWriter(out, encoding == GraphFormat.JSON, custom);
        new GraphDisassembler(content, name, custom, records).write();
    }
}
