package org.sgal.io.internal.proto;

import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.io.FileCode;
import org.sgal.io.InputException;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.proto.mapping.BadRecord;
import org.sgal.io.internal.proto.mapping.CustomTypes;
import org.sgal.io.internal.proto.wire.Field;
import org.sgal.io.internal.proto.wire.StrictJson;
import org.sgal.io.internal.schema.Schema;

/** Frames the messages of a stream, each behind its length or on a line of JSON. It waits for no byte past a message. */
final class MessageChannel {
    private static final String NOT_BINARY =
            "put each sgal.Update behind its length as a varint, or start the stream in its JSON mode";
    private static final int LENGTH_BITS = 35;

    private final InputStream in;
    private final OutputStream out;
    private final boolean json;
    private final JsonFormat.Parser parser;
    private final JsonFormat.Printer printer;

    MessageChannel(InputStream in, OutputStream out, boolean json, CustomTypes custom) {
        this.in = new BufferedInputStream(in);
        this.out = out;
        this.json = json;
        parser = JsonFormat.parser().usingTypeRegistry(custom.registry());
        // A reader of plain JSON expects the key 0 and an empty list to be there.
        printer = JsonFormat.printer()
                .usingTypeRegistry(custom.registry())
                .omittingInsignificantWhitespace()
                .includingDefaultValueFields(Set.of(
                        Schema.Variable.getDescriptor().findFieldByName("key"),
                        Schema.Estimate.Covariance.getDescriptor().findFieldByName("key"),
                        Schema.Estimate.Covariance.getDescriptor().findFieldByName("covariance"),
                        Schema.Estimate.getDescriptor().findFieldByName("warnings"),
                        Schema.Estimate.getDescriptor().findFieldByName("findings"),
                        Schema.Finding.getDescriptor().findFieldByName("subject"),
                        Schema.Finding.getDescriptor().findFieldByName("numbers"),
                        Schema.Estimate.getDescriptor().findFieldByName("variables"),
                        Schema.Estimate.getDescriptor().findFieldByName("marginals")));
    }

    /**
     * The next update, or null at the end. After a {@link BadRecord} the one behind it can be read.
     *
     * @throws EOFException if no later message can be found
     */
    Schema.@Nullable Update read(Consumer<Finding> warnings) throws IOException {
        return json ? readLine() : readDelimited(warnings);
    }

    void write(Schema.Estimate estimate) throws IOException {
        var bytes = new ByteArrayOutputStream();
        if (json) bytes.writeBytes((printer.print(estimate) + "\n").getBytes(StandardCharsets.UTF_8));
        else estimate.writeDelimitedTo(bytes);
        bytes.writeTo(out);
        out.flush();
    }

    private Schema.@Nullable Update readDelimited(Consumer<Finding> warnings) throws IOException {
        long length = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
            next = in.read();
            if (next < 0 && shift == 0) return null;
            if (next < 0 || shift == LENGTH_BITS)
                throw new EOFException("its length is cut short or damaged; " + NOT_BINARY);
            length |= (next & 0x7fL) << shift;
        }
        // Such a length is more likely damage than a message, and waiting for its bytes would hang the front end.
        if (length > Limits.UPDATE_BYTES) throw new EOFException(tooLong().problem + "; " + NOT_BINARY);
        byte[] bytes = in.readNBytes((int) length);
        if (bytes.length < length) {
            throw new EOFException(
                    "the input ends after " + bytes.length + " of its " + length + " bytes; " + NOT_BINARY);
        }
        try {
            Schema.Update known =
                    DiscardUnknownFieldsParser.wrap(Schema.Update.parser()).parseFrom(bytes);
            if (known.getSerializedSize() != length && !known.equals(Schema.Update.parseFrom(bytes))) {
                warnings.accept(Finding.of(
                        FileCode.UNKNOWN_FIELDS_DROPPED,
                        "protobuf fields that this version does not know were left out"));
            }
            return known;
        } catch (InvalidProtocolBufferException e) {
            throw new BadRecord("the message is damaged", NOT_BINARY);
        }
    }

    private Schema.@Nullable Update readLine() throws IOException {
        String text = "";
        while (text.isBlank()) {
            var line = new ByteArrayOutputStream();
            int next = in.read();
            if (next < 0) return null;
            for (; next >= 0 && next != '\n' && next != '\r'; next = in.read()) {
                if (line.size() <= Limits.UPDATE_BYTES) line.write(next);
            }
            if (line.size() > Limits.UPDATE_BYTES) throw tooLong();
            text = line.toString(StandardCharsets.UTF_8).replace("\ufeff", "");
        }
        Schema.Update.Builder update = Schema.Update.newBuilder();
        try {
            parser.merge(StrictJson.check(text), update);
        } catch (IOException | IllegalArgumentException e) {
            InputException fault = TextualReader.explain(
                    e,
                    Field.FACTORS,
                    "",
                    true,
                    1,
                    "write each sgal.Update of sgal/graph.proto as one line of JSON in UTF-8");
            throw new BadRecord(fault.problem(), fault.remedy());
        }
        return update.build();
    }

    private static BadRecord tooLong() {
        return new BadRecord("it is longer than the limit of " + (Limits.UPDATE_BYTES >> 20) + " MiB", "split it");
    }
}
