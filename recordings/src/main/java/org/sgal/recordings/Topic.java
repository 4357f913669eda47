package org.sgal.recordings;

import org.jspecify.annotations.Nullable;

/**
 * A topic of a recording, or one link of a tf topic, which is named {@code TOPIC:parent.child}.
 *
 * @param type the message type as the recording names it
 * @param kind what the type holds, or null if sgal does not read it
 * @param count the messages as stored, or the transforms of a link
 */
public record Topic(String name, String type, @Nullable Kind kind, long count) {
    /** What a message type holds. A log may hold less, if the driver left a part of each message unset. */
    public enum Kind {
        TRAJECTORY,
        IMU,
        POSITIONS,
        ORIENTATIONS
    }
}
