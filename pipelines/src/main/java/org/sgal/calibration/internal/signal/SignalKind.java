package org.sgal.calibration.internal.signal;

import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;

/** What a log tells of the body's motion. Of two logs, the kind that comes first is evaluated at the other's times. */
public enum SignalKind {
    IMU(true, true, true),
    GYROSCOPE(true, false, true),
    /** Planar poses are poses whose height, roll and pitch are zero. */
    POSES(true, true, false),
    ORIENTATIONS(true, false, false),
    POSITIONS(false, true, false);

    public final boolean turns;
    public final boolean moves;

    /** Whether it gives rates, and so has no world. */
    public final boolean inertial;

    SignalKind(boolean turns, boolean moves, boolean inertial) {
        this.turns = turns;
        this.moves = moves;
        this.inertial = inertial;
    }

    public static SignalKind of(SensorLog log) {
        if (log instanceof ImuLog) return IMU;
        if (log instanceof GyroscopeLog) return GYROSCOPE;
        if (log instanceof OrientationLog) return ORIENTATIONS;
        return log instanceof PositionLog ? POSITIONS : POSES;
    }

    /** Whether it has both axes and a place. */
    public boolean isComplete() {
        return turns && moves;
    }

    /** Whether the two measure anything in common. Positions and an accelerometer would need an attitude. */
    public boolean comparesWith(SignalKind other) {
        return (turns && other.turns) || (moves && other.moves && !inertial && !other.inertial);
    }
}
