package org.sgal.recordings.internal.bytes;

import java.io.IOException;
import org.sgal.io.InputException;

/** Bytes that violate their format or a limit. The reader that catches it adds the file and the position. */
public final class DamageException extends IOException {
    private static final long serialVersionUID = 1;
    private static final String COPY_AGAIN =
            "copy the file again, or repair it with the recorder's own tools, such as 'mcap recover' or 'rosbag reindex'";

    private final String remedy;

    public DamageException(String cause) {
        this(cause, COPY_AGAIN);
    }

    public DamageException(String cause, String remedy) {
        super(cause);
        this.remedy = remedy;
    }

    /** A copy whose message starts with what holds the bytes, such as "message 3 of /imu". */
    public DamageException within(String container) {
        return new DamageException(container + ": " + getMessage(), remedy);
    }

    /** The error for the user, with a position such as "byte 4117". */
    public InputException at(String file, String position) {
        InputException error = InputException.inFile(file, "at " + position + ", " + getMessage(), remedy);
        error.initCause(this);
        return error;
    }
}
