package org.sgal.solvers.internal.parallel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
    @Test
    void eachTaskRunsOnceAndNoWorkerRunsTwoAtOnce() {
        try (Workers workers = new Workers(4)) {
            AtomicIntegerArray busy = new AtomicIntegerArray(4);
            for (int tasks = 0; tasks < 200; tasks++) {
                int[] runs = new int[tasks];
                workers.forEach(tasks, (task, worker) -> {
                    assertTrue(busy.compareAndSet(worker, 0, 1));
                    runs[task]++;
                    busy.set(worker, 0);
                });
                assertArrayEquals(IntStream.generate(() -> 1).limit(tasks).toArray(), runs);
            }
        }
    }

    @Test
    void theThreadCountIsChecked() {
        assertThrows(IllegalArgumentException.class, () -> new Workers(0));
    }
}
