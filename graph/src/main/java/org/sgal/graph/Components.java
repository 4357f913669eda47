package org.sgal.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;

/** A set of a frame's ten tangent components: those that the solver may change, or those that a factor measures. */
public final class Components {
    /** None. */
    public static final Components NONE = of();

    /** A moving body: all ten. */
    public static final Components ALL = of(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);

    /** The usual navigation state: position, velocity and attitude at a known time. */
    public static final Components NAVIGATION = of(0, 1, 2, 3, 4, 5, 6, 7, 8);

    /** An SE(3) pose: ρ and φ. */
    public static final Components POSE = of(0, 1, 2, 6, 7, 8);

    /** A planar pose: ρx, ρy and φz. */
    public static final Components PLANAR = of(0, 1, 8);

    /** A point: ρ. */
    public static final Components POINT = of(0, 1, 2);

    /** A point in the plane: ρx and ρy. */
    public static final Components PLANAR_POINT = of(0, 1);

    /** ν. */
    public static final Components VELOCITY = of(3, 4, 5);

    /** φ. */
    public static final Components ROTATION = of(6, 7, 8);

    /** A clock offset: ι. */
    public static final Components TIME = of(9);

    /** A sensor's extrinsics with its clock offset: ρ, φ and ι. */
    public static final Components MOUNTING = POSE.with(TIME);

    private final int mask;

    private Components(int mask) {
        this.mask = mask;
    }

    /** The set of these indices into {@code [ρ ν φ ι]}. */
    public static Components of(int... indices) {
        int mask = 0;
        for (int index : indices) {
            if (index < 0 || index >= SGal3.DIMENSION) {
                throw new IllegalArgumentException("a tangent component is from 0 to 9, not " + index);
            }
            mask |= 1 << index;
        }
        return new Components(mask);
    }

    /** The set whose component k is bit k of the mask. */
    public static Components ofMask(int mask) {
        if (mask >>> SGal3.DIMENSION != 0) {
            throw new IllegalArgumentException("a mask of tangent components is from 0 to 1023, not " + mask);
        }
        return new Components(mask);
    }

    /** Bit k is set if component k is in the set. */
    public int mask() {
        return mask;
    }

    /** The size of the set. */
    public int count() {
        return Integer.bitCount(mask);
    }

    /** Whether component 0 to 9 is in the set. */
    public boolean contains(int index) {
        return index >= 0 && index < SGal3.DIMENSION && (mask >> index & 1) != 0;
    }

    /** The union. */
    public Components with(Components other) {
        return new Components(mask | other.mask);
    }

    /** The difference. */
    public Components without(Components other) {
        return new Components(mask & ~other.mask);
    }

    /** The components, ascending. */
    public int[] indices() {
        int[] indices = new int[count()];
        for (int k = 0, rest = mask; rest != 0; rest &= rest - 1) {
            indices[k++] = Integer.numberOfTrailingZeros(rest);
        }
        return indices;
    }

    /** Writes a tangent vector's components that are in the set, in their order, to the start of an array. */
    public void select(SGal3Tangent xi, double[] out) {
        for (int k = 0, rest = mask; rest != 0; rest &= rest - 1) {
            out[k++] = xi.get(Integer.numberOfTrailingZeros(rest));
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Components components && mask == components.mask;
    }

    @Override
    public int hashCode() {
        return mask;
    }

    @Override
    public String toString() {
        return Arrays.toString(indices());
    }
}
