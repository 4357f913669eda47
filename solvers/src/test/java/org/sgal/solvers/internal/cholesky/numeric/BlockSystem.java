package org.sgal.solvers.internal.cholesky.numeric;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.sgal.solvers.internal.cholesky.kernel.DenseKernel;
import org.sgal.solvers.internal.cholesky.ordering.Adjacency;
import org.sgal.solvers.internal.cholesky.symbolic.SymbolicFactor;
import org.sgal.solvers.internal.parallel.Workers;

/** A random positive definite block matrix on a given graph, in the solver's layout and as a dense matrix. */
final class BlockSystem {
    private interface Entries {
        void add(int rowBlock, int columnBlock, int i, int j, double value);
    }

    final int[] sizes;
    final List<int[]> edges;
    final SymbolicFactor symbolic;

    BlockSystem(int[] sizes, List<int[]> edges) {
        this(sizes, edges, SymbolicFactor.analyze(sizes, ends(edges, 0), ends(edges, 1), edges.size()));
    }

    BlockSystem(int[] sizes, List<int[]> edges, SymbolicFactor symbolic) {
        this.sizes = sizes;
        this.edges = edges;
        this.symbolic = symbolic;
    }

    /** Mixed sizes, with loops, repeated edges, and blocks that are empty or alone. */
    static BlockSystem random(int seed) {
        Random random = new Random(seed);
        int blocks = 1 + random.nextInt(45);
        int[][] choices = {{3}, {6}, {10}, {0, 1, 2, 3, 5, 6, 7, 10}, {1}, {0, 1, 2, 1, 3, 1, 2, 1, 2, 4, 70}};
        int[] choice = choices[seed % choices.length];
        int[] sizes = random.ints(blocks, 0, choice.length).map(i -> choice[i]).toArray();
        List<int[]> edges = new ArrayList<>();
        for (int e = random.nextInt(4 * blocks); e > 0; e--) {
            edges.add(new int[] {random.nextInt(blocks), random.nextInt(blocks)});
        }
        return new BlockSystem(sizes, edges);
    }

    static BlockSystem grid(int size, int... extents) {
        int blocks = 1;
        for (int extent : extents) {
            blocks *= extent;
        }
        return new BlockSystem(Adjacency.filled(blocks, size), gridEdges(blocks, extents));
    }

    static List<int[]> gridEdges(int blocks, int... extents) {
        List<int[]> edges = new ArrayList<>();
        int step = 1;
        for (int extent : extents) {
            for (int v = 0; v < blocks; v++) {
                if (v / step % extent + 1 < extent) {
                    edges.add(new int[] {v, v + step});
                }
            }
            step *= extent;
        }
        return edges;
    }

    static int[] ends(List<int[]> edges, int side) {
        return edges.stream().mapToInt(edge -> edge[side]).toArray();
    }

    SupernodalCholesky load(Workers workers, DenseKernel kernel) {
        SupernodalCholesky cholesky = new SupernodalCholesky(symbolic, workers, kernel);
        addTo(cholesky.values());
        return cholesky;
    }

    void addTo(double[] values) {
        generate((row, column, i, j, value) -> {
            if (symbolic.offset(row) >= symbolic.offset(column)) {
                values[symbolic.address(row, column) + i * symbolic.stride(column) + j] += value;
            }
        });
    }

    DMatrixRMaj dense() {
        DMatrixRMaj dense = new DMatrixRMaj(symbolic.dimension(), symbolic.dimension());
        generate((row, column, i, j, value) -> dense.add(symbolic.offset(row) + i, symbolic.offset(column) + j, value));
        return dense;
    }

    double[] times(double[] x) {
        double[] result = new double[x.length];
        generate((row, column, i, j, value) ->
                result[symbolic.offset(row) + i] += value * x[symbolic.offset(column) + j]);
        return result;
    }

    double[] zeros() {
        return new double[symbolic.dimension()];
    }

    double[] randomVector() {
        return new Random(2).doubles(symbolic.dimension(), -1, 1).toArray();
    }

    /** The identity plus, for each edge, the squares of two random rows. */
    private void generate(Entries entries) {
        Random random = new Random(1);
        for (int block = 0; block < sizes.length; block++) {
            for (int i = 0; i < sizes[block]; i++) {
                entries.add(block, block, i, i, 1);
            }
        }
        for (int e = 0; e < 2 * edges.size(); e++) {
            int[] edge = edges.get(e / 2);
            double[][] row = {
                random.doubles(sizes[edge[0]], -1, 1).toArray(),
                random.doubles(sizes[edge[1]], -1, 1).toArray()
            };
            for (int pair = 0; pair < 4; pair++) {
                double[] left = row[pair / 2];
                double[] right = row[pair % 2];
                for (int at = 0; at < left.length * right.length; at++) {
                    int i = at / right.length;
                    int j = at % right.length;
                    entries.add(edge[pair / 2], edge[pair % 2], i, j, left[i] * right[j]);
                }
            }
        }
    }
}
