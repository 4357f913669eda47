package org.sgal.io.internal.proto;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import org.sgal.io.InputException;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.proto.wire.Field;
import org.sgal.io.internal.proto.wire.LengthPrefix;
import org.sgal.io.internal.text.Source;

/** Reads the wire format a record at a time, so that no length in the file decides how much memory is taken. */
final class BinaryReader {
    private static final String COPY_AGAIN = "copy or write the file again, and check that it is an sgal graph";

    private final String file;
    private final CodedInputStream in;
    private final GraphAssembler graph;
    private final CodedOutputStream unknown;
    private long record;
    private boolean lastByteIsZero;

    BinaryReader(Source source, GraphAssembler graph) throws InputException {
        LengthPrefix.refuse(source);
        this.file = source.name();
        this.in = CodedInputStream.newInstance(source.stream(), 1 << 16);
        this.graph = graph;
        this.unknown = CodedOutputStream.newInstance(graph.unknownFields().topLevel);
    }

    void read() throws IOException {
        try {
            for (record = 1; !in.isAtEnd(); record++) {
                in.resetSizeCounter(); // Protobuf's limit of 2 GiB then holds for each record, not for the file.
                int tag = in.readRawVarint32();
                if (tag == 0 && record > 1) {
                    readZeroTail();
                    break;
                }
                if (WireFormat.getTagFieldNumber(tag) == 0) throw damaged();
                Field field = Field.ofNumber(WireFormat.getTagFieldNumber(tag));
                if (field == null) keepUnknown(tag);
                else if (WireFormat.getTagWireType(tag) != WireFormat.WIRETYPE_LENGTH_DELIMITED) throw damaged();
                else parse(field, readDelimited(field.mostBytes()));
            }
        } catch (InvalidProtocolBufferException e) {
            throw damaged();
        }
        unknown.flush();
    }

    private void readZeroTail() throws IOException {
        while (!in.isAtEnd()) {
            in.resetSizeCounter();
            if (in.readRawByte() != 0) throw damaged();
        }
        // Zeros that begin inside a record's last number would change that number unnoticed.
        if (lastByteIsZero) {
            throw InputException.atRecord(
                    file,
                    record - 1,
                    "the file ends in zero bytes, as after a power cut, and they may begin inside this record",
                    COPY_AGAIN);
        }
        graph.endInZeros();
    }

    private void parse(Field field, byte[] bytes) throws IOException {
        lastByteIsZero = bytes.length > 0 && bytes[bytes.length - 1] == 0;
        // Comparing sizes finds unknown fields at any depth without a walk through every message.
        Message known = DiscardUnknownFieldsParser.wrap(field.prototype().getParserForType())
                .parseFrom(bytes);
        boolean hasMore = known.getSerializedSize() != bytes.length;
        Message whole = hasMore ? field.prototype().getParserForType().parseFrom(bytes) : known;
        graph.accept(field, whole, hasMore && !whole.equals(known), record);
    }

    private byte[] readDelimited(int mostBytes) throws IOException {
        long length = in.readRawVarint64();
        if (length < 0 || length > mostBytes) {
            throw InputException.atRecord(
                    file,
                    record,
                    "its length of " + Long.toUnsignedString(length) + " bytes is past the limit of "
                            + (mostBytes >> 20) + " MiB",
                    COPY_AGAIN);
        }
        return in.readRawBytes((int) length);
    }

    private void keepUnknown(int tag) throws IOException {
        int number = WireFormat.getTagFieldNumber(tag);
        switch (WireFormat.getTagWireType(tag)) {
            case WireFormat.WIRETYPE_VARINT -> unknown.writeUInt64(number, in.readUInt64());
            case WireFormat.WIRETYPE_FIXED32 -> unknown.writeFixed32(number, in.readFixed32());
            case WireFormat.WIRETYPE_FIXED64 -> unknown.writeFixed64(number, in.readFixed64());
            case WireFormat.WIRETYPE_LENGTH_DELIMITED ->
                unknown.writeByteArray(number, readDelimited(Limits.RECORD_BYTES));
            default -> throw damaged();
        }
    }

    private InputException damaged() {
        return InputException.atRecord(file, record, "the record is cut short or damaged", COPY_AGAIN);
    }
}
