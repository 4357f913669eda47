package org.sgal.solvers.internal.cholesky.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.sgal.solvers.internal.cholesky.kernel.DenseKernel;
import org.sgal.solvers.internal.cholesky.kernel.KernelProvider;
import org.sgal.solvers.internal.cholesky.ordering.Adjacency;
import org.sgal.solvers.internal.cholesky.symbolic.SymbolicFactor;
import org.sgal.solvers.internal.parallel.Workers;

class SupernodalCholeskyTest {
    private static final Workers ALONE = new Workers(1);
    private static final List<DenseKernel> KERNELS = List.of(KernelProvider.plain(), KernelProvider.vector());

    @Test
    void solvesAndInvertsAsEjmlDoes() {
        for (int seed = 0; seed < 60; seed++) {
            assertMatchesDense(BlockSystem.random(seed), KERNELS.get(seed / 6 % 2), new int[0]);
        }
    }

    @Test
    void forcedHoldsRemoveTheirUnknowns() {
        for (int seed = 100; seed < 130; seed++) {
            BlockSystem system = BlockSystem.random(seed);
            Random random = new Random(seed);
            int[] held = IntStream.range(0, system.symbolic.dimension())
                    .filter(i -> random.nextInt(8) == 0)
                    .toArray();
            assertMatchesDense(system, KernelProvider.plain(), held);
        }
    }

    @Test
    void otherSizesReuseTheAnalysis() {
        for (int seed = 200; seed < 220; seed++) {
            BlockSystem first = BlockSystem.random(seed);
            int[] sizes = new Random(seed).ints(first.sizes.length, 0, 4).toArray();
            BlockSystem second = new BlockSystem(sizes, first.edges, first.symbolic.withBlockSizes(sizes));
            assertMatchesDense(second, KernelProvider.plain(), new int[0]);
        }
    }

    @Test
    void anEmptySystemIsSolved() {
        SupernodalCholesky cholesky = new BlockSystem(new int[0], List.of()).load(ALONE, null);
        assertEquals(0, cholesky.factor(new double[0]));
        cholesky.solve(new double[0]);
    }

    @Test
    void theLaplacianOfAGridHasTheConstantNullVector() {
        BlockSystem system = BlockSystem.grid(1, 14, 14, 9);
        SymbolicFactor symbolic = system.symbolic;
        SupernodalCholesky cholesky = new SupernodalCholesky(symbolic, ALONE);
        for (int[] edge : system.edges) {
            int row = symbolic.offset(edge[0]) > symbolic.offset(edge[1]) ? 0 : 1;
            cholesky.values()[symbolic.address(edge[row], edge[1 - row])] -= 1;
            cholesky.values()[symbolic.address(edge[0], edge[0])] += 1;
            cholesky.values()[symbolic.address(edge[1], edge[1])] += 1;
        }
        double[] minimum = system.zeros();
        Arrays.fill(minimum, 1e-9);
        assertEquals(1, cholesky.factor(minimum));
        int held = cholesky.heldPivots()[0];
        assertEquals(0, cholesky.pivot(held), 1e-9);
        double[] direction = system.zeros();
        cholesky.nullVector(held, direction);
        assertArrayEquals(Arrays.stream(direction).map(x -> 1).toArray(), direction, 1e-10);
    }

    @Test
    void noEarlierUnknownResistsANullVector() {
        BlockSystem system = BlockSystem.grid(6, 5, 5, 5);
        for (int held = 0; held < system.symbolic.dimension(); held += 37) {
            SupernodalCholesky cholesky = system.load(ALONE, null);
            double[] minimum = system.zeros();
            minimum[held] = Double.POSITIVE_INFINITY;
            cholesky.factor(minimum);
            double[] direction = system.randomVector();
            cholesky.nullVector(held, direction);
            double[] force = system.times(direction);
            assertEquals(1, direction[held]);
            assertArrayEquals(new double[held], Arrays.copyOf(force, held), 1e-11);
            assertEquals(cholesky.pivot(held), force[held], 1e-11);
        }
    }

    @Test
    void aRowOfNaNIsHeldAndSpoilsNothingElse() {
        BlockSystem system = BlockSystem.grid(6, 4, 4);
        SymbolicFactor symbolic = system.symbolic;
        int[] edge = system.edges.get(5);
        int row = symbolic.offset(edge[0]) > symbolic.offset(edge[1]) ? 0 : 1;
        int scalar = symbolic.offset(edge[row]);
        double[] forced = system.zeros();
        forced[scalar] = Double.POSITIVE_INFINITY;
        SupernodalCholesky clean = system.load(ALONE, null);
        clean.factor(forced);
        double[] expected = system.randomVector();
        clean.solve(expected);
        for (DenseKernel kernel : KERNELS) {
            SupernodalCholesky spoiled = system.load(ALONE, kernel);
            spoiled.values()[symbolic.address(edge[row], edge[1 - row])] = Double.NaN;
            spoiled.factor(system.zeros());
            assertArrayEquals(new int[] {scalar}, spoiled.heldPivots());
            double[] x = system.randomVector();
            spoiled.solve(x);
            assertArrayEquals(expected, x, 1e-12);
        }
    }

    @Test
    void threadsAndKernelsGiveTheSameBits() {
        BlockSystem system = BlockSystem.grid(6, 9, 9, 9);
        double[] expected = solutionAndCovariance(system, 1, KernelProvider.plain());
        double[] solution = Arrays.copyOf(expected, system.symbolic.dimension());
        assertArrayEquals(system.randomVector(), system.times(solution), 1e-11);
        for (int threads : new int[] {2, 3, 7}) {
            assertArrayEquals(expected, solutionAndCovariance(system, threads, KERNELS.get(threads % 2)));
        }
    }

    @Test
    void aLongChainWithAHubStaysSparse() {
        int blocks = 100_000;
        List<int[]> edges = BlockSystem.gridEdges(blocks, blocks);
        for (int v = 1; v < blocks; v++) {
            edges.add(new int[] {0, v});
        }
        BlockSystem system = new BlockSystem(Adjacency.filled(blocks, 1), edges);
        assertTrue(system.symbolic.entries() <= 3L * blocks);
        try (Workers workers = new Workers(2)) {
            SupernodalCholesky cholesky = system.load(workers, null);
            cholesky.factor(system.zeros());
            double[] x = system.randomVector();
            cholesky.solve(x);
            assertArrayEquals(system.randomVector(), system.times(x), 1e-9);
        }
    }

    private static double[] solutionAndCovariance(BlockSystem system, int threads, DenseKernel kernel) {
        try (Workers workers = new Workers(threads)) {
            SupernodalCholesky cholesky = system.load(workers, kernel);
            assertEquals(threads > 1, cholesky.schedule().isParallel());
            Arrays.fill(cholesky.values(), Double.NaN);
            cholesky.clear();
            system.addTo(cholesky.values());
            cholesky.factor(system.zeros());
            double[] x = system.randomVector();
            cholesky.solve(x);
            SelectedInverse inverse = new SelectedInverse(cholesky);
            double[] result = Arrays.copyOf(x, x.length + 36 * system.sizes.length);
            double[] block = new double[36];
            for (int v = 0; v < system.sizes.length; v++) {
                inverse.block(v, v, block);
                System.arraycopy(block, 0, result, x.length + 36 * v, 36);
            }
            return result;
        }
    }

    private static void assertMatchesDense(BlockSystem system, DenseKernel kernel, int[] held) {
        SymbolicFactor symbolic = system.symbolic;
        int n = symbolic.dimension();
        SupernodalCholesky cholesky = system.load(ALONE, kernel);
        double[] minimum = system.zeros();
        DMatrixRMaj expected = system.dense();
        for (int scalar : held) {
            minimum[scalar] = Double.POSITIVE_INFINITY;
            for (int i = 0; i < n; i++) {
                expected.set(i, scalar, 0);
                expected.set(scalar, i, i == scalar ? 1 : 0);
            }
        }
        assertTrue(n == 0 || CommonOps_DDRM.invert(expected));
        for (int scalar : held) {
            expected.set(scalar, scalar, 0);
        }
        assertEquals(held.length, cholesky.factor(minimum));
        assertArrayEquals(held, cholesky.heldPivots());

        int columns = 1 + system.sizes.length % 5;
        double[] sides = new Random(3).doubles((long) columns * n, -1, 1).toArray();
        DMatrixRMaj solutions = CommonOps_DDRM.mult(expected, DMatrixRMaj.wrap(n, columns, sides), null);
        cholesky.solve(sides, columns);
        assertArrayEquals(solutions.data, sides, 1e-11);

        SelectedInverse inverse = new SelectedInverse(cholesky);
        for (int v = 0; v < system.sizes.length; v++) {
            assertBlock(expected, system, inverse, v, v);
        }
        for (int[] edge : system.edges) {
            assertBlock(expected, system, inverse, edge[0], edge[1]);
        }
    }

    private static void assertBlock(
            DMatrixRMaj expected, BlockSystem system, SelectedInverse inverse, int row, int column) {
        int columns = system.sizes[column];
        double[] block = new double[system.sizes[row] * columns];
        inverse.block(row, column, block);
        for (int at = 0; at < block.length; at++) {
            int i = system.symbolic.offset(row) + at / columns;
            assertEquals(expected.get(i, system.symbolic.offset(column) + at % columns), block[at], 1e-11);
        }
    }
}
