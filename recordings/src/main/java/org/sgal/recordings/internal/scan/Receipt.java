package org.sgal.recordings.internal.scan;

/**
 * What the recorder noted of a message.
 *
 * @param nanos when it came
 * @param publisher the node that sent it, or empty if the container does not tell
 */
public record Receipt(long nanos, String publisher) {
    public static Receipt at(long nanos) {
        return new Receipt(nanos, "");
    }
}
