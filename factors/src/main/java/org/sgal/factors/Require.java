package org.sgal.factors;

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

    /** For residuals of more variables than the typed interfaces cover. */
    static void variables(String what, List<?> values, int frames, int vectors) {
        boolean fit = values.size() == frames + vectors;
        for (int k = 0; fit && k < values.size(); k++) {
            fit = k < frames ? values.get(k) instanceof SGal3 : values.get(k) instanceof RealVector;
        }
        if (!fit) {
            throw new IllegalArgumentException(what + " takes " + frames + " frames and then " + vectors
                    + " vectors; check the number and the order of its keys");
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
