package org.sgal.calibration.internal;

import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/** Moves variables between sets of values. */
public final class Variables {
    private Variables() {}

    /** Copies a variable with its free components, fixed if it was. */
    public static void copy(Key<?> key, Values from, Values to) {
        Object value = from.get(key);
        if (value instanceof SGal3 frame) {
            to.insert(Key.of(key.id(), SGal3.GROUP), frame, from.components(key));
        } else {
            to.insert(Key.of(key.id(), RealVector.SPACE), (RealVector) value);
        }
        if (from.isFixed(key)) {
            to.fix(key);
        }
    }
}
