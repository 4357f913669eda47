package org.sgal.solvers.internal.variable;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.graph.Components;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.internal.AngleSeries;
import org.sgal.testing.Samples;

class PlanarFramesTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9, 0.1, 5})
    void agreesWithTheWholeGroup(double size) {
        Random random = new Random(1);
        SGal3 old = SGal3.exp(Samples.tangent(random, 2, Components.PLANAR));
        SGal3Tangent xi = Samples.tangent(random, size, Components.PLANAR);
        double[] moved = new double[11];
        PlanarFrames.plus(
                old.toArray(), 0, new double[] {xi.get(0), xi.get(1), xi.get(8)}, 0, new AngleSeries(), moved);
        assertArrayEquals(old.plus(xi).toArray(), moved, 1e-14);

        int[] planar = Components.PLANAR.indices();
        DMatrixRMaj adjoint = CommonOps_DDRM.extract(old.plus(xi).between(old).adjoint(), planar, 3, planar, 3, null);
        for (boolean transposed : new boolean[] {false, true}) {
            double[] vector = {1, -2, 3};
            DMatrixRMaj expected = CommonOps_DDRM.mult(adjoint, new DMatrixRMaj(vector), null);
            PlanarFrames.transport(old.toArray(), moved, 0, vector, 0, transposed);
            assertArrayEquals(expected.data, vector, 1e-13);
            CommonOps_DDRM.transpose(adjoint);
        }
    }
}
