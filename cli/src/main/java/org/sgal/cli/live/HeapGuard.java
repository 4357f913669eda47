package org.sgal.cli.live;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;

/** Keeps a stream's state small enough to be saved, and resumed in a heap of the same size. */
final class HeapGuard {
    /** Resuming holds the file's graph, the smoother, and the workspace of one update that adds everything. */
    private static final int HEAP_PER_STATE = 4;
    /** An upper estimate of what the smoother keeps for one variable or factor. */
    private static final int BYTES_PER_RECORD = 1024;

    private final long budget = Runtime.getRuntime().maxMemory() / HEAP_PER_STATE;

    /** The pools of long-lived objects. Only those support a threshold. */
    private final List<MemoryPoolMXBean> tenured = ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
            .toList();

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
