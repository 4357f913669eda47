package org.sgal.io.internal.proto;

import com.google.protobuf.Message;
import java.io.IOException;

/** One encoding of the Graph message, written a record at a time. */
interface RecordWriter {
    /** The header comes first, and the records of one field come together. */
    void write(Field field, Message record) throws IOException;

    void finish() throws IOException;
}
