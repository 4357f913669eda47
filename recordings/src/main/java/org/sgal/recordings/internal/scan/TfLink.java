package org.sgal.recordings.internal.scan;

/** An edge of a tf tree, as published on one topic. */
public record TfLink(String topic, String parent, String child) {
    /** Whether a topic's links hold at all times. */
    public static boolean isStatic(String topic) {
        return topic.endsWith("tf_static");
    }

    public boolean isStatic() {
        return isStatic(topic);
    }

    /** tf2 ignores a transform with an empty frame, or from a frame to itself. */
    public boolean isValid() {
        return !parent.isEmpty() && !child.isEmpty() && !parent.equals(child);
    }

    public String name() {
        return topic + ":" + parent + "." + child;
    }
}
