package org.sgal.calibration.internal.sensors;

import org.sgal.graph.Key;
import org.sgal.graph.Symbol;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/**
 * The names of the variables of one sensor.
 *
 * @param ofBody whether the sensor is the body, whose own variables get capital letters where they could clash
 */
record Keys(int number, boolean ofBody) {
    private static final long PER_NUMBER = 1_000_000_000;

    Key<SGal3> frame(int index) {
        return Symbol.of('x', SGal3.GROUP).at(number * PER_NUMBER + index);
    }

    /** A frame of an IMU that is not the body. */
    Key<SGal3> ownFrame(int index) {
        return Symbol.of('y', SGal3.GROUP).at(number * PER_NUMBER + index);
    }

    /** The world of one segment of a drifting log. */
    Key<SGal3> localWorld(int index) {
        return Symbol.of(letter('u'), SGal3.GROUP).at(number * PER_NUMBER + index);
    }

    Key<RealVector> bias(int index) {
        return Symbol.of(letter('b'), RealVector.SPACE).at(number * PER_NUMBER + index);
    }

    Key<SGal3> extrinsics() {
        return Symbol.of('m', SGal3.GROUP).at(number);
    }

    /** The body's own extrinsics, the identity. */
    Key<SGal3> origin() {
        return Symbol.of('o', SGal3.GROUP).at(number);
    }

    Key<SGal3> world() {
        return Symbol.of(letter('w'), SGal3.GROUP).at(number);
    }

    Key<RealVector> scale() {
        return Symbol.of(letter('s'), RealVector.SPACE).at(number);
    }

    Key<RealVector> gravity() {
        return Symbol.of('g', RealVector.SPACE).at(number);
    }

    /** Corrections of a clock's rate and of its steps. */
    Key<RealVector> clock() {
        return Symbol.of(letter('c'), RealVector.SPACE).at(number);
    }

    private char letter(char small) {
        return ofBody ? Character.toUpperCase(small) : small;
    }
}
