package org.sgal.benchmarks.files;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;

/**
 * Prints the warm time of reading a g2o graph in each format, the memory that reading allocates and the memory that the
 * result keeps, for the graph and for ten copies of it: {@code benchmarks/run files.ReadingCost city10000.g2o [EXTENSION...]}.
 */
public final class ReadingCost {
    private static final int ROUNDS = 3;
    private static final double MEGABYTE = 1e6;

    private ReadingCost() {}

    public static void main(String[] args) throws IOException {
        GraphFile original = GraphFile.read(Path.of(args[0]));
        List<String> formats =
                args.length > 1 ? List.of(args).subList(1, args.length) : List.of("g2o", "pb", "json", "txtpb", "tum");
        Path folder = Files.createTempDirectory("sgal-reading");
        System.out.println(
                "| Format | Copies | File, MB | Time, ms | Allocated, MB | Kept, MB |\n|---|---|---|---|---|---|");
        for (String format : formats) {
            // The large file comes first, so that it warms the reader for both.
            String large = row(repeat(original, 10), folder.resolve("graph." + format));
            String small = row(original, folder.resolve("graph." + format));
            System.out.println("| " + format + " | 1 | " + small + "\n| " + format + " | 10 | " + large);
        }
        Files.delete(folder);
    }

    private static String row(GraphFile graph, Path file) throws IOException {
        boolean log = Trajectory.isWritableName(file.toString());
        if (log) Trajectory.of(graph.graph(), graph.values()).write(file);
        else graph.write(file);
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] nanos = new long[ROUNDS];
        long allocated = 0;
        for (int round = 0; round < ROUNDS; round++) {
            ManagementFactory.getMemoryMXBean().gc();
            long bytes = threads.getCurrentThreadAllocatedBytes();
            long start = System.nanoTime();
            read(file, log);
            nanos[round] = System.nanoTime() - start;
            allocated = threads.getCurrentThreadAllocatedBytes() - bytes;
        }
        long before = heapInUse();
        Object result = read(file, log);
        long kept;
        try {
            kept = heapInUse() - before;
        } finally {
            Reference.reachabilityFence(result);
        }
        long size = Files.size(file);
        Files.delete(file);
        Arrays.sort(nanos);
        return String.format(
                "%.1f | %.0f | %.0f | %.1f |",
                size / MEGABYTE, nanos[ROUNDS / 2] / 1e6, allocated / MEGABYTE, kept / MEGABYTE);
    }

    private static Object read(Path file, boolean log) throws IOException {
        return log ? SensorLog.read(file) : GraphFile.read(file);
    }

    private static long heapInUse() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    /** Separate copies of a graph of frames, numbered on from each other. */
    private static GraphFile repeat(GraphFile file, int copies) {
        Values values = new Values();
        FactorGraph graph = new FactorGraph();
        for (int copy = 0; copy < copies; copy++) {
            long first = values.size();
            for (Key<?> key : file.values().keys()) {
                values.insert(
                        Key.of(values.size(), SGal3.GROUP),
                        (SGal3) file.values().get(key),
                        file.values().components(key));
            }
            for (Factor factor : file.graph().factors()) {
                List<Key<?>> keys = new ArrayList<>();
                for (Key<?> key : factor.keys())
                    keys.add(Key.of(first + file.values().indexOf(key), SGal3.GROUP));
                graph.add(new Factor(factor.residual(), factor.noise(), factor.loss(), keys));
            }
        }
        return GraphFile.of(graph, values);
    }
}
