package org.sgal.solvers.internal.cholesky.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sgal.solvers.internal.cholesky.ordering.Adjacency;
import org.sgal.solvers.internal.cholesky.ordering.EliminationTree;
import org.sgal.solvers.internal.cholesky.ordering.MinimumDegree;
import org.sgal.solvers.internal.cholesky.ordering.NestedDissection;
import org.sgal.solvers.internal.cholesky.symbolic.SymbolicFactor;

class SymbolicFactorTest {
    @Test
    void countsMatchAScalarElimination() {
        for (int seed = 0; seed < 100; seed++) {
            BlockSystem system = BlockSystem.random(seed);
            SymbolicFactor symbolic = system.symbolic;
            BitSet[] columns = new BitSet[symbolic.dimension()];
            Arrays.setAll(columns, j -> new BitSet());
            double[] dense = system.dense().data;
            long entries = 0;
            double flops = 0;
            for (int j = 0; j < columns.length; j++) {
                for (int i = j; i < columns.length; i++) {
                    if (dense[i * columns.length + j] != 0 || symbolic.blockAt(i) == symbolic.blockAt(j)) {
                        columns[j].set(i);
                    }
                }
                entries += columns[j].cardinality();
                flops += Math.pow(columns[j].cardinality(), 2);
                columns[j].clear(j);
                if (!columns[j].isEmpty()) {
                    columns[columns[j].nextSetBit(0)].or(columns[j]);
                }
            }
            assertEquals(entries, symbolic.entries());
            assertEquals(flops, symbolic.flops(), 1e-9 * flops);
        }
    }

    @Test
    void aTreeHasNoFill() {
        Random random = new Random(0);
        List<int[]> edges = IntStream.range(1, 3000)
                .mapToObj(v -> new int[] {v, random.nextInt(v)})
                .toList();
        assertEquals(3000 + 2999, new BlockSystem(Adjacency.filled(3000, 1), edges).symbolic.entries());
    }

    @Test
    void nestedDissectionIsChosenForALargeCube() {
        BlockSystem cube = BlockSystem.grid(6, 26, 26, 26);
        Adjacency graph = graph(cube.sizes.length, cube.edges);
        double greedy = new EliminationTree(graph, cube.sizes, MinimumDegree.order(graph)).flops();
        assertTrue(cube.symbolic.flops() < greedy);
    }

    @Test
    void bothOrderingsArePermutationsOfAwkwardGraphs() {
        Random random = new Random(0);
        for (int attempt = 0; attempt < 30; attempt++) {
            int nodes = 1 + random.nextInt(400);
            int hubs = attempt % 3 == 0 ? Math.min(3, nodes) : nodes;
            List<int[]> edges = new ArrayList<>();
            for (int e = attempt * attempt * nodes / 20; e > 0; e--) {
                edges.add(new int[] {random.nextInt(nodes), random.nextInt(hubs)});
            }
            Adjacency graph = graph(nodes, edges);
            for (int[] order : List.of(MinimumDegree.order(graph), NestedDissection.order(graph))) {
                Arrays.sort(order);
                assertArrayEquals(IntStream.range(0, nodes).toArray(), order);
            }
        }
    }

    @Test
    void theSizeOfAHugeFactorIsKnownWithoutBuildingIt() {
        Random random = new Random(0);
        List<int[]> edges = IntStream.range(0, 12_000)
                .mapToObj(e -> new int[] {random.nextInt(3000), random.nextInt(3000)})
                .toList();
        SymbolicFactor symbolic = new BlockSystem(Adjacency.filled(3000, 100), edges).symbolic;
        assertFalse(symbolic.fitsInArray());
        assertTrue(symbolic.bytesNeeded() > 8 * symbolic.entries());
        assertThrows(IllegalStateException.class, () -> symbolic.address(0, 0));
    }

    @Test
    void aBlockOutsideThePatternHasNoAddress() {
        SymbolicFactor symbolic = new BlockSystem(new int[] {3, 3}, List.of()).symbolic;
        assertThrows(IllegalArgumentException.class, () -> symbolic.address(0, 1));
        assertThrows(IllegalArgumentException.class, () -> symbolic.address(1, 0));
    }

    private static Adjacency graph(int nodes, List<int[]> edges) {
        return Adjacency.of(nodes, BlockSystem.ends(edges, 0), BlockSystem.ends(edges, 1), edges.size());
    }
}
