package org.sgal.factors;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.sgal.graph.Components;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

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

    static void positive(String what, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new IllegalArgumentException(what + " must be positive and finite, not " + value);
        }
    }

    /** The variables of a residual that has more of them than the typed interfaces cover. */
    static List<Class<?>> framesThenVectors(int frames, int vectors) {
        List<Class<?>> types = new ArrayList<>(Collections.nCopies(frames, SGal3.class));
        types.addAll(Collections.nCopies(vectors, RealVector.class));
        return types;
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
