package org.sgal.graph.internal.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.graph.Noise;

/** Null spaces and whitening of matrices with a known rank, whose rows have very different units. */
class DenseAlgebraTest {
    private static final int SIZE = 6;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void theNullSpaceAndTheRootHaveTheRankOfTheMatrix(int rank) {
        DMatrixRMaj jacobian = RandomMatrices_DDRM.rectangle(rank, SIZE, -1, 1, new Random(rank));
        CommonOps_DDRM.multCols(jacobian, new double[] {1e-4, 1, 1e4, 1e-2, 1e2, 1});
        DMatrixRMaj matrix = CommonOps_DDRM.multTransA(jacobian, jacobian, null);

        List<double[]> basis = NullSpace.of(matrix.data, 0, SIZE, SIZE);
        assertEquals(SIZE - rank, basis.size());
        assertEquals(rank == SIZE, NullSpace.isClearlyRegular(matrix.data, 0, SIZE, SIZE, new double[SIZE * SIZE]));
        for (double[] vector : basis) {
            assertArrayEquals(
                    new double[rank], CommonOps_DDRM.mult(jacobian, new DMatrixRMaj(vector), null).data, 1e-8);
        }

        DMatrixRMaj root =
                new DMatrixRMaj(Whitening.root(Noise.ofInformation(matrix)).toArray(double[][]::new));
        assertEquals(rank, root.numRows);
        DMatrixRMaj product = CommonOps_DDRM.multTransA(root, root, null);
        for (int k = 0; k < SIZE * SIZE; k++) {
            assertEquals(
                    matrix.get(k),
                    product.get(k),
                    1e-12 * Math.sqrt(matrix.get(k / SIZE, k / SIZE) * matrix.get(k % SIZE, k % SIZE)));
        }
    }
}
