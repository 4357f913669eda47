package org.sgal.io.internal.proto.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.sgal.io.InputException;
import org.sgal.io.internal.text.Source;

/**
 * Recognizes a Graph message that follows its own length, as streams and RPC frame it. It is not read, because the
 * messages of such a stream may be parts of one graph or successive states of it.
 */
public final class LengthPrefix {
    private final String file;
    private final byte[] head;

    private LengthPrefix(Source source) {
        file = source.name();
        head = source.head().getBytes(StandardCharsets.ISO_8859_1);
    }

    public static void refuse(Source source) throws InputException {
        new LengthPrefix(source).refuse();
    }

    private void refuse() throws InputException {
        // A small little-endian length passes for an empty record, but then comes a zero, which is no tag.
        int end = endOfRecord(0);
        if (head.length < Long.BYTES || end == head.length || (end > 0 && head[end] != 0)) return;
        long varint = 0;
        for (int k = 0; k < 5; k++) {
            varint |= (head[k] & 0x7fL) << (7 * k);
            if (head[k] >= 0) {
                refuseIfFrames(k + 1, varint, "a varint, as from writeDelimitedTo");
                break;
            }
        }
        for (ByteOrder order : new ByteOrder[] {ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN}) {
            ByteBuffer bytes = ByteBuffer.wrap(head).order(order);
            refuseIfFrames(Integer.BYTES, bytes.getInt(0), "a 32-bit number");
            refuseIfFrames(Long.BYTES, bytes.getLong(0), "a 64-bit number");
        }
        if (head[0] == 0)
            refuseIfFrames(1 + Integer.BYTES, ByteBuffer.wrap(head).getInt(1), "a gRPC frame");
    }

    private void refuseIfFrames(int prefixBytes, long length, String form) throws InputException {
        int end = endOfRecord(prefixBytes);
        if (end < 0 || end - prefixBytes > length) return;
        throw InputException.inFile(
                file,
                "the Graph message has a length prefix (" + form + ")",
                "write it bare, with writeTo or SerializeToString; if the file holds only one, `tail -c +"
                        + (prefixBytes + 1) + "` takes the prefix off");
    }

    /** Where the record of a Graph that starts here ends, or −1 if none starts here. */
    private int endOfRecord(int start) {
        try {
            CodedInputStream in = CodedInputStream.newInstance(head, start, head.length - start);
            int tag = in.readTag();
            Field field = Field.ofNumber(WireFormat.getTagFieldNumber(tag));
            if (field == null || WireFormat.getTagWireType(tag) != WireFormat.WIRETYPE_LENGTH_DELIMITED) return -1;
            field.prototype().getParserForType().parseFrom(in.readByteArray());
            return start + in.getTotalBytesRead();
        } catch (IOException e) {
            return -1;
        }
    }
}
