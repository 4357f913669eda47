package org.sgal.benchmarks.live;

import static org.sgal.benchmarks.versus.SideBySide.header;
import static org.sgal.benchmarks.versus.SideBySide.row;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Drives a {@link Rover} for a long time, to show that the time and memory of a step with a window stay flat. */
@Command(name = "benchmarks/run live.Endurance", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class Endurance implements Callable<Integer> {
    private static final int PARTS = 10;

    @Option(names = "--steps", paramLabel = "N", description = "How many frames to add.")
    private int steps = 1_000_000;

    @Option(names = "--lag", paramLabel = "SECONDS", description = "The smoother's lag.")
    private double lag = 0.5;

    /** Runs with the flags that {@code --help} lists, from the project's root. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new Endurance()).execute(args));
    }

    @Override
    public Integer call() {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        var rover = new Rover(lag, 1);
        long[] nanos = new long[Math.max(1, steps / PARTS)];
        header(
                "Steps",
                "CPU time a step, µs",
                "Median, µs",
                "99 %, µs",
                "Longest, µs",
                "Allocated a step, bytes",
                "Heap in use, kB",
                "Factors",
                "Offset's error, µs",
                "Warnings");
        for (int part = 1; part <= PARTS; part++) {
            long allocated = threads.getCurrentThreadAllocatedBytes(), cpu = threads.getCurrentThreadCpuTime();
            for (int k = 0; k < nanos.length; k++) {
                long start = System.nanoTime();
                rover.step();
                nanos[k] = System.nanoTime() - start;
            }
            cpu = threads.getCurrentThreadCpuTime() - cpu;
            allocated = threads.getCurrentThreadAllocatedBytes() - allocated;
            Arrays.sort(nanos);

            row(LongStream.of(
                            (long) part * nanos.length,
                            cpu / nanos.length / 1000,
                            nanos[nanos.length / 2] / 1000,
                            nanos[(int) (0.99 * nanos.length)] / 1000,
                            nanos[nanos.length - 1] / 1000,
                            allocated / nanos.length,
                            heapInUse() / 1000,
                            rover.smoother.handles().size(),
                            Math.round(
                                    1e6 * (rover.smoother.estimate(Rover.CLOCK).time() - rover.offset)),
                            rover.warnings())
                    .mapToObj(Long::toString)
                    .toArray(String[]::new));
        }
        return 0;
    }

    /** The serial collector leaves some garbage in three of four full collections. */
    private static long heapInUse() {
        long least = Long.MAX_VALUE;
        for (int k = 0; k < 4; k++) {
            System.gc();
            least = Math.min(
                    least,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
        return least;
    }
}
