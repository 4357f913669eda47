package org.sgal.recordings.internal.scan;

/** An edge of a tf tree, as one topic states it. */
public record TfLink(String topic, String parent, String child) {
    /** Whether a topic's links hold at all times. */
    public static boolean isStatic(String topic) {
        return topic.endsWith("tf_static");
    }

    public boolean isStatic() {
        return isStatic(topic);
    }

    public String name() {
        return topic + ":" + parent + "." + child;
    }
}
