package org.sgal.recordings.internal.scan;

/** The frames that a message names. The child is empty in a type that has none. */
public record FrameIds(String parent, String child) {
    public static final FrameIds NONE = new FrameIds("", "");

    /** The text that selects these frames after a topic's name and a colon. */
    public String name() {
        return child.isEmpty() ? parent : parent + "." + child;
    }
}
