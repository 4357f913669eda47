package org.sgal.calibration.internal.model;

import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * A sensor's place on the body, in space and time, and its units.
 *
 * @param scale the graph's units of length in one of the log's
 * @param gyroGain the factors on the angular rates, beyond those that its signal has
 * @param accelGain the same for the specific forces
 */
public record Placement(SGal3 pose, Clock clock, double scale, Vector3 gyroGain, Vector3 accelGain) {
    static final Placement BODY = of(SGal3.IDENTITY, Clock.SAME, 1);

    static Placement of(SGal3 pose, Clock clock, double scale) {
        return new Placement(pose, clock, scale, Inertial.UNIT_GAIN, Inertial.UNIT_GAIN);
    }

    Placement withClock(Clock other) {
        return new Placement(pose, other, scale, gyroGain, accelGain);
    }

    /** The value of the mounting's variable. */
    SGal3 mounting() {
        return SGal3.of(pose.rotation(), Vector3.ZERO, pose.position(), clock.offset());
    }
}
