package org.sgal.solvers.internal.cholesky.numeric;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.sgal.solvers.internal.cholesky.symbolic.RowPattern;
import org.sgal.solvers.internal.parallel.Workers;

class ScheduleTest {
    @Test
    void aFailureReachesTheCallerAndFreesThoseWhoWait() {
        try (Workers workers = new Workers(3)) {
            RowPattern pattern = BlockSystem.grid(6, 9, 9, 9).symbolic.pattern();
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
}
