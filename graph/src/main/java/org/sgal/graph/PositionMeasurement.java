package org.sgal.graph;

import org.sgal.lie.Vector3;

/**
 * A residual that measures where a point on its first frame, such as an antenna, lies in the world. Initialization uses
 * such factors, a user's own too. The rows should be x, y and, unless it is planar, z.
 *
 * <p>If it is also a {@link StampedResidual}, the body lies between its first two frames, and the position of its clock
 * variable adds to the lever arm.
 */
public interface PositionMeasurement extends Residual {
    /** The measured position. */
    Vector3 position();

    /** Whether only x and y are measured. */
    boolean planar();

    /** The point, in the body's axes. */
    default Vector3 leverArm() {
        return Vector3.ZERO;
    }

    /** Whether the position is in the graph's world and in metres. If not, initialization ignores it. */
    default boolean isInGraphWorld() {
        return true;
    }
}
