package org.sgal.calibration.internal.sensors;

import org.sgal.calibration.internal.signal.Clock;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * A sensor's place on the body, in space and time, and its units.
 *
 * @param scale the graph's units of length in one of the log's
 *
 */
public record Placement(SGal3 pose, Clock clock, double scale) {
    static final Placement BODY = new Placement(SGal3.IDENTITY, Clock.SAME, 1);

    Placement withClock(Clock other) {
        return new Placement(pose, other, scale);
    }

    /** The value of the extrinsics's variable. */
    SGal3 extrinsics() {
        return SGal3.of(pose.rotation(), Vector3.ZERO, pose.position(), clock.offset());
    }
}
