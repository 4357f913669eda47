package org.sgal.recordings.internal.scan;

/**
 * The recorder's metadata of a message.
 *
 * @param nanos its receive time
 * @param publisher the node that sent it, or empty if the container does not store it
 */
public record Receipt(long nanos, String publisher) {
    public static Receipt at(long nanos) {
        return new Receipt(nanos, "");
    }
}
