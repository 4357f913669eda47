package org.sgal.cli.live;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;

/** Keeps a stream's state small enough to be saved, and resumed in a heap of the same size. */
final class HeapGuard {
    /** About what the smoother keeps for one variable or factor. */
    private static final int BYTES_PER_RECORD = 2048;

    /** The pools of long-lived objects. Only those support a threshold. */
    private final List<MemoryPoolMXBean> tenured = ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
            .toList();

    /** Half of their room. Resuming needs the rest for the file's graph and for one update that adds all of it. */
    private final long budget = tenured.stream()
                    .mapToLong(pool -> pool.getUsage().getMax())
                    .filter(max -> max > 0)
                    .max()
                    .orElse(Runtime.getRuntime().maxMemory())
            / 2;

    private boolean full;

    /** Whether the state may grow by so many variables and factors. */
    boolean hasRoomFor(int records) {
        if (records == 0) return true;
        if (full) return false;
        long needed = (long) records * BYTES_PER_RECORD;
        if (tenured.stream().mapToLong(pool -> pool.getUsage().getUsed()).sum() + needed <= budget) return true;
        // That sum includes garbage, which only a collection can tell from the state.
        System.gc();
        long live = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        // The margin keeps the next collection from following at once.
        full = live > budget - budget / 8;
        return !full && live + needed <= budget;
    }

    /** Call when factors were removed, so that the next update measures again. */
    void reset() {
        full = false;
    }
}
