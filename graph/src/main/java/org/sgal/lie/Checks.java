package org.sgal.lie;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** Argument checks, worded alike. */
final class Checks {
    private Checks() {}

    static void length(String what, double[] values, int expected) {
        if (values.length != expected) {
            throw new IllegalArgumentException(what + " needs " + expected + " numbers, but has " + values.length);
        }
    }

    static void finite(String what, double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                throw new IllegalArgumentException(what + " needs finite numbers, but has " + Arrays.toString(values));
            }
        }
    }

    static void square(String what, DMatrixRMaj matrix, int size) {
        if (matrix.numRows != size || matrix.numCols != size) {
            throw new IllegalArgumentException(
                    what + " must be " + size + "x" + size + ", but is " + matrix.numRows + "x" + matrix.numCols);
        }
        finite(what, Arrays.copyOf(matrix.data, size * size));
    }
}
