package org.sgal.solvers.internal.cholesky.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class DenseKernelTest {
    /** The tiles of a processor with any number of lanes, so that packing is tested for those that are not at hand. */
    private record EmulatedTiles(int lanes) implements Tiles {
        @Override
        public void shallow(Product p, double[] packed, int i, int c0, int c1) {
            rows(p, packed, i, p.rows, c0, c1);
        }

        @Override
        public void shallow(Product p, double[] packed, int i, int c0) {
            rows(p, packed, i, p.rows, c0);
        }

        @Override
        public void one(Product p, double[] packed, int i, int c0) {
            tile(p, packed, i, c0);
        }

        @Override
        public void two(Product p, double[] packed, int i, int c0, int c1) {
            tile(p, packed, i, c0, c1);
        }

        @Override
        public void three(Product p, double[] packed, int i, int c0, int c1, int c2) {
            tile(p, packed, i, c0, c1, c2);
        }

        private void tile(Product p, double[] packed, int firstRow, int... places) {
            rows(p, packed, firstRow, firstRow + ROWS, places);
        }

        private void rows(Product p, double[] packed, int from, int to, int... places) {
            for (int i = from; i < to; i++) {
                for (int lane = 0; lane < places.length * lanes; lane++) {
                    double sum = 0;
                    for (int k = 0; k < p.depth; k++) {
                        sum = Math.fma(p.a[p.aStart + i * p.stride + k], packed[k * VECTORS * lanes + lane], sum);
                    }
                    p.c[p.rowAddress[i] + places[lane / lanes] + lane % lanes] -= sum;
                }
            }
        }
    }

    @Test
    void scatteredProductsMatchEjmlAndEachOther() {
        List<DenseKernel> sameBits = List.of(
                KernelProvider.vector(),
                new VectorKernel(new EmulatedTiles(2)),
                new VectorKernel(new EmulatedTiles(8)));
        for (int seed = 0; seed < 300; seed++) {
            double[] plain = checkedProduct(seed, KernelProvider.plain());
            checkedProduct(seed, new UnfusedKernel());
            for (DenseKernel kernel : sameBits) {
                assertArrayEquals(plain, checkedProduct(seed, kernel));
            }
        }
    }

    private static double[] checkedProduct(int seed, DenseKernel kernel) {
        Random random = new Random(seed * 7919L);
        int rows = 1 + random.nextInt(30);
        int depth = 1 + random.nextInt(14);
        int rowLength = 1 + random.nextInt(40);
        double density = random.nextDouble() + 0.2;
        int[] columns = IntStream.range(0, rowLength)
                .filter(j -> random.nextDouble() < density)
                .toArray();
        double[] a = random.doubles((long) (rows + Product.OVERHANG) * depth).toArray();
        double[] b = random.doubles((long) columns.length * depth).toArray();
        // Every other row of C is not part of the product.
        double[] c = random.doubles((2L * rows + 1) * rowLength).toArray();
        double[] expected = Arrays.copyOf(c, 2 * rows * rowLength);
        DMatrixRMaj dense = CommonOps_DDRM.multTransB(
                DMatrixRMaj.wrap(rows, depth, a), DMatrixRMaj.wrap(columns.length, depth, b), null);
        Product product = new Product(rows, columns.length);
        for (int i = 0; i < rows; i++) {
            product.rowAddress[i] = 2 * i * rowLength;
            for (int j = 0; j < columns.length; j++) {
                product.column[j] = columns[j];
                expected[2 * i * rowLength + columns[j]] -= dense.get(i, j);
            }
        }
        product.operands(a, 0, b, 0, depth, depth);
        product.into(c, rowLength, expected.length);
        product.shape(rows, columns.length);
        kernel.subtract(product);
        double[] result = Arrays.copyOf(c, expected.length);
        assertArrayEquals(expected, result, 1e-13);
        return result;
    }

    @Test
    void aKernelTakesOverFromASlowerOne() {
        DenseKernel sluggish = new DenseKernel() {
            @Override
            public String name() {
                return "sluggish";
            }

            @Override
            public void subtract(Product product) {
                for (int repeat = 0; repeat < 20; repeat++) {
                    KernelProvider.plain().subtract(product);
                }
            }
        };
        assertTrue(WarmUp.overtakes(KernelProvider.plain(), sluggish));
    }
}
