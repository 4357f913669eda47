package org.sgal.io.internal.proto.wire;

import com.google.protobuf.Message;
import java.io.IOException;

/** One encoding of the Graph message, written a record at a time. */
public interface RecordWriter {
    /** The header comes first, and the records of one field come together. */
    void write(Field field, Message record) throws IOException;

    void finish() throws IOException;
}
