package org.sgal.calibration.internal;

import org.sgal.graph.Key;
import org.sgal.graph.Symbol;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/** The variables of one sensor's graph. Different sensors share none, so their graphs fit in one file. */
record Keys(int sensor) {
    private static final long PER_SENSOR = 1_000_000_000;

    Key<SGal3> frame(long index) {
        return Symbol.of('x', SGal3.GROUP).at(sensor * PER_SENSOR + index);
    }

    Key<RealVector> bias(long index) {
        return Symbol.of('b', RealVector.SPACE).at(sensor * PER_SENSOR + index);
    }

    Key<SGal3> mounting() {
        return Symbol.of('m', SGal3.GROUP).at(sensor);
    }

    Key<SGal3> world() {
        return Symbol.of('w', SGal3.GROUP).at(sensor);
    }

    Key<RealVector> scale() {
        return Symbol.of('s', RealVector.SPACE).at(sensor);
    }

    Key<RealVector> gravity() {
        return Symbol.of('g', RealVector.SPACE).at(sensor);
    }
}
