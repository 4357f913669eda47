package org.sgal.factors;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Key;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/**
 * The calibration variables of one sensor, for the {@code factor} methods of its stamped measurements. Each measurement
 * takes those on which it depends: an orientation ignores the scale, and a relative motion ignores the world.
 */
public final class SensorKeys {
    private final Key<SGal3> extrinsics;
    private final @Nullable Key<SGal3> world;
    private final @Nullable Key<RealVector> scale;

    private SensorKeys(Key<SGal3> extrinsics, @Nullable Key<SGal3> world, @Nullable Key<RealVector> scale) {
        this.extrinsics = extrinsics;
        this.world = world;
        this.scale = scale;
    }

    /** A sensor that measures in metres and in the graph's world. The time of its extrinsics is its clock offset. */
    public static SensorKeys of(Key<SGal3> extrinsics) {
        return new SensorKeys(extrinsics, null, null);
    }

    /** This sensor with a world frame of its own, whose pose in the graph's world is this variable. */
    public SensorKeys withWorld(Key<SGal3> pose) {
        return new SensorKeys(extrinsics, pose, scale);
    }

    /** This sensor with an unknown unit of length, whose size in metres is this vector of one number. */
    public SensorKeys withScale(Key<RealVector> metresPerUnit) {
        return new SensorKeys(extrinsics, world, metresPerUnit);
    }

    boolean hasWorld() {
        return world != null;
    }

    boolean hasScale() {
        return scale != null;
    }

    /** The keys of a factor: the states, the extrinsics, and the world and the scale if its residual takes them. */
    List<Key<?>> after(List<Key<SGal3>> states, boolean takesWorld, boolean takesScale) {
        List<Key<?>> keys = new ArrayList<>(states);
        keys.add(extrinsics);
        if (takesWorld) {
            keys.add(required(world, "is in a world frame of its own", "withWorld"));
        }
        if (takesScale) {
            keys.add(required(scale, "has an unknown scale", "withScale"));
        }
        return keys;
    }

    private static Key<?> required(@Nullable Key<?> key, String reason, String method) {
        if (key == null) {
            throw new IllegalArgumentException("the measurement " + reason
                    + ", but the sensor has no key for it; add one with SensorKeys." + method);
        }
        return key;
    }
}
