package org.sgal.solvers.internal.variable;

import org.sgal.graph.Components;

/** Sets of tangent components as bits, for loops that cannot afford objects. */
public final class Masks {
    public static final int POSITION = Components.POINT.mask();
    public static final int PLANAR_POSITION = Components.PLANAR_POINT.mask();
    public static final int VELOCITY = Components.VELOCITY.mask();
    public static final int ROTATION = Components.ROTATION.mask();
    public static final int TIME = Components.TIME.mask();
    public static final int PLANAR = Components.PLANAR.mask();
    public static final int HEADING = PLANAR & ROTATION;
    public static final int POSE = Components.POSE.mask();
    public static final int ALL = Components.ALL.mask();

    private Masks() {}

    public static boolean covers(int mask, int subset) {
        return (subset & ~mask) == 0;
    }

    /** The place of a component among those of the mask. */
    public static int rank(int mask, int component) {
        return Integer.bitCount(mask & ((1 << component) - 1));
    }
}
