package org.sgal.graph;

import org.sgal.lie.Manifold;
import org.sgal.lie.SGal3;

/**
 * What a variable stands for. The role decides whether a variable moves with the world when the gauge changes, whether
 * it leaves a fixed-lag smoother with time, and how it is exported and drawn. {@link Values#declare} states it.
 */
public enum Role {
    /** The state or pose of a moving body at one time, in the world. */
    STATE,
    /** A point or an object that is at rest in the world. */
    LANDMARK,
    /** A clock offset. */
    CLOCK,
    /** The pose of a sensor on a body, with or without its clock offset. */
    EXTRINSICS,
    /** Anything else that does not move with the world, such as an IMU's biases or a camera's intrinsics. */
    PARAMETER;

    /**
     * The role of a variable for which none is declared.
     *
     * <ul>
     *   <li>A vector, or a variable of a user's manifold, is a parameter.
     *   <li>An element of SGal(3) with {@link Components#MOUNTING} is extrinsics.
     *   <li>Any other that has a free rotation, or no free component, is a state.
     *   <li>One with only a free position is a landmark, and one with only a free time is a clock.
     *   <li>The rest are parameters.
     * </ul>
     */
    public static Role infer(Manifold<?> type, Components free) {
        if (!SGal3.GROUP.equals(type)) {
            return PARAMETER;
        }
        if (free.equals(Components.MOUNTING)) {
            return EXTRINSICS;
        }
        if (free.count() == 0 || (free.mask() & Components.ROTATION.mask()) != 0) {
            return STATE;
        }
        if (free.without(Components.POINT).count() == 0) {
            return LANDMARK;
        }
        return free.equals(Components.TIME) ? CLOCK : PARAMETER;
    }

    /** Whether a variable of this role is expressed in the world's frame: a state or a landmark. */
    public boolean isInWorld() {
        return this == STATE || this == LANDMARK;
    }
}
