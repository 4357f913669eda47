package org.sgal.cli.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.solve.Outcome;

class HeapPressureTest {
    @Test
    void aGraphThatRanShortOfMemoryIsTriedAgainAlone() throws IOException {
        var running = new AtomicInteger();
        Set<String> tried = ConcurrentHashMap.newKeySet();
        Batch.Work work = job -> {
            String name = job.input().toString();
            try {
                boolean alone = running.incrementAndGet() == 1;
                if (name.equals("huge") || (name.startsWith("large") && (tried.add(name) || !alone))) {
                    throw new OutOfMemoryError();
                }
                return new Outcome(name, ExitCode.OK, "converged", null, List.of(), null, "");
            } finally {
                running.decrementAndGet();
            }
        };
        List<Job> jobs = Stream.of("small", "large 1", "huge", "large 2")
                .map(name -> new Job(Path.of(name), null))
                .toList();
        List<String> statuses = new ArrayList<>();
        var silent = new Terminal(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), 0);
        new Batch(work, 4, null).run(jobs, silent.progress("", 4), outcome -> statuses.add(outcome.status()));
        assertEquals(List.of("converged", "converged", "error", "converged"), statuses);
    }
}
