package org.sgal.testing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Components;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;

/** Random group elements, and comparisons of them. */
public final class Samples {
    private Samples() {}

    public static SGal3Tangent tangent(RandomGenerator random, double sigma) {
        return tangent(random, sigma, Components.ALL);
    }

    public static SGal3Tangent tangent(RandomGenerator random, double sigma, Components components) {
        double[] xi = new double[SGal3.DIMENSION];
        for (int k : components.indices()) {
            xi[k] = sigma * random.nextGaussian();
        }
        return SGal3Tangent.of(xi);
    }

    public static SGal3 frame(RandomGenerator random) {
        return SGal3.exp(tangent(random, 1));
    }

    public static void assertClose(SGal3 expected, SGal3 actual, double tolerance) {
        assertArrayEquals(expected.matrix().data, actual.matrix().data, tolerance);
    }

    /** Compares to a share of the largest expected entry. */
    public static void assertClose(DMatrixRMaj expected, DMatrixRMaj actual, double share) {
        assertEquals(expected.numRows, actual.numRows);
        assertArrayEquals(
                Arrays.copyOf(expected.data, expected.getNumElements()),
                Arrays.copyOf(actual.data, actual.getNumElements()),
                share * CommonOps_DDRM.elementMaxAbs(expected));
    }
}
