package org.sgal.benchmarks.micro;

import java.util.Arrays;
import java.util.Random;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.sgal.solvers.internal.cholesky.kernel.DenseKernel;
import org.sgal.solvers.internal.cholesky.kernel.KernelProvider;
import org.sgal.solvers.internal.cholesky.kernel.Product;

/** C −= A Bᵀ, packing included. The counter "flops", in operations per nanosecond, is the rate in Gflop/s. */
@BenchmarkMode(Mode.Throughput)
public class KernelBenchmark extends Microbenchmark {
    /** Counts floating-point operations. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Work {
        public long flops;
    }

    @Param({"vector", "plain"})
    public String kernel = "";

    /** Rows, columns and depth. */
    @Param({"600x60x60", "200x60x12", "120x24x6"})
    public String shape = "";

    private DenseKernel chosen = KernelProvider.plain();
    private Product product = product(1, 1, 1);
    private long flops;

    @Setup
    public void prepare() {
        int[] size =
                Arrays.stream(shape.split("x", 3)).mapToInt(Integer::parseInt).toArray();
        chosen = kernel.equals("vector") ? KernelProvider.vector() : KernelProvider.plain();
        product = product(size[0], size[1], size[2]);
        flops = 2L * size[0] * size[1] * size[2];
    }

    @Benchmark
    public void subtract(Work work) {
        chosen.subtract(product);
        work.flops += flops;
    }

    private static Product product(int rows, int columns, int depth) {
        return Product.dense(matrix(rows, depth), matrix(columns, depth), matrix(rows, columns), rows, columns, depth);
    }

    private static double[] matrix(long rows, int columns) {
        return new Random(rows).doubles((rows + Product.OVERHANG) * columns).toArray();
    }
}
