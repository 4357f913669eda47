package org.sgal.recordings.internal.bytes;

import java.io.IOException;
import org.sgal.io.InputException;

/** Bytes that break their format or a limit. The reader that catches it adds the file and the place. */
public final class DamageException extends IOException {
    private static final long serialVersionUID = 1;
    private static final String COPY_AGAIN =
            "copy the file again, or mend it with the recorder's own tools, such as 'mcap recover' or 'rosbag reindex'";

    private final String remedy;

    public DamageException(String cause) {
        this(cause, COPY_AGAIN);
    }

    public DamageException(String cause, String remedy) {
        super(cause);
        this.remedy = remedy;
    }

    /** The same fault, as one of a thing that holds the bytes, such as "message 3 of /imu". */
    public DamageException within(String holder) {
        return new DamageException(holder + ": " + getMessage(), remedy);
    }

    /** The error for the user, with a place such as "byte 4117". */
    public InputException at(String file, String place) {
        InputException error = InputException.inFile(file, "at " + place + ", " + getMessage(), remedy);
        error.initCause(this);
        return error;
    }
}
