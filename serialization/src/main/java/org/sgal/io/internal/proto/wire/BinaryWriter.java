package org.sgal.io.internal.proto.wire;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.Message;
import java.io.IOException;
import java.io.OutputStream;

/** Writes the wire format. */
public final class BinaryWriter implements RecordWriter {
    private final CodedOutputStream out;
    private final byte[] unknownFields;

    public BinaryWriter(OutputStream out, byte[] unknownFields) {
        this.out = CodedOutputStream.newInstance(out, 1 << 16);
        this.unknownFields = unknownFields;
    }

    @Override
    public void write(Field field, Message record) throws IOException {
        out.writeMessage(field.number, record);
        // The file must end in records that the header counts, or a cut could go unseen.
        if (field == Field.HEADER) out.writeRawBytes(unknownFields);
    }

    @Override
    public void finish() throws IOException {
        out.flush();
    }
}
