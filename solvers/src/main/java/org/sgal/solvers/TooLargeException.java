package org.sgal.solvers;

/** A refusal, before the work starts, of a matrix that will not fit. The message tells how to grant the memory. */
public final class TooLargeException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final long bytesNeeded;

    /** A refusal of this many bytes. */
    public TooLargeException(String message, long bytesNeeded) {
        super(message);
        this.bytesNeeded = bytesNeeded;
    }

    /** The size of the matrix and its workspace. */
    public long bytesNeeded() {
        return bytesNeeded;
    }
}
