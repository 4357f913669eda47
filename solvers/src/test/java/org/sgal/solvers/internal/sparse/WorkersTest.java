package org.sgal.solvers.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicIntegerArray;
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
                assertArrayEquals(Adjacency.filled(tasks, 1), runs);
            }
        }
    }

    @Test
    void aFailureReachesTheCallerAndFreesThoseWhoWait() {
        try (Workers workers = new Workers(3)) {
            Pattern pattern = BlockSystem.grid(6, 9, 9, 9).symbolic.pattern();
            Schedule schedule = new Schedule(pattern, workers);
            Schedule.Step failing = (panel, worker, progress) -> {
                if (panel == 0) {
                    throw new ArithmeticException("first panel");
                }
                for (int update = pattern.updateStart[panel]; update < pattern.updateStart[panel + 1]; update++) {
                    progress.await(pattern.updateSource[update]);
                }
            };
            for (int attempt = 0; attempt < 20; attempt++) {
                Exception thrown = assertThrows(ArithmeticException.class, () -> schedule.upwards(failing));
                assertEquals("first panel", thrown.getMessage());
            }
        }
    }

    @Test
    void theThreadCountIsChecked() {
        assertThrows(IllegalArgumentException.class, () -> new Workers(0));
    }
}
