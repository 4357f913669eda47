package org.sgal.factors;

import org.sgal.graph.Components;
import org.sgal.lie.RealVector;

/** Checks of the factors' parameters. */
final class Require {
    private Require() {}

    static void finite(String what, double... values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                throw new IllegalArgumentException(what + " must be finite, not " + value);
            }
        }
    }

    static void either(String what, Components measured, Components spatial, Components planar) {
        if (!measured.equals(spatial) && !measured.equals(planar)) {
            throw new IllegalArgumentException(
                    what + " measures the components " + spatial + " or " + planar + ", not " + measured);
        }
    }

    static void dimension(String what, RealVector vector, int dimension) {
        if (vector.dimension() != dimension) {
            throw new IllegalArgumentException(
                    what + " must be a vector of " + dimension + " numbers, not " + vector.dimension());
        }
    }
}
