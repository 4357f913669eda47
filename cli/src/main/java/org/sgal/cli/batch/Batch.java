package org.sgal.cli.batch;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.Failure;
import org.sgal.cli.console.Progress;
import org.sgal.cli.solve.Outcome;

/** Runs jobs on a pool of workers. Each fails alone, and their outcomes come back in the order of the jobs. */
public final class Batch {
    /** Solves one job and writes its output. */
    public interface Work {
        Outcome run(Job job) throws IOException;
    }

    /** How far the workers may run ahead of a slow job, since the outcomes behind it wait in memory. */
    private static final int MOST_PENDING = 1024;

    private final Work work;
    private final int workers;
    private final @Nullable Journal journal;
    private final HeapBudget heap = new HeapBudget(Runtime.getRuntime().maxMemory());
    private final AtomicInteger resumed = new AtomicInteger();

    /** The journal is that of the output folder, or null if nothing is written. */
    public Batch(Work work, int workers, @Nullable Journal journal) {
        this.work = work;
        this.workers = workers;
        this.journal = journal;
    }

    public void run(List<Job> jobs, Progress progress, Consumer<Outcome> results) throws IOException {
        ExecutorService pool = Executors.newFixedThreadPool(workers);
        try {
            Queue<Future<Outcome>> pending = new ArrayDeque<>();
            for (Job job : jobs) {
                pending.add(pool.submit(() -> {
                    Outcome outcome = outcome(job);
                    progress.step("");
                    return outcome;
                }));
                while (!pending.isEmpty() && (pending.element().isDone() || pending.size() > workers + MOST_PENDING)) {
                    results.accept(pending.remove().get());
                }
            }
            while (!pending.isEmpty()) {
                results.accept(pending.remove().get());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the batch was interrupted; continue it with --resume");
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        } finally {
            pool.shutdownNow();
        }
    }

    /** How many jobs an earlier run had finished. */
    public int resumed() {
        return resumed.get();
    }

    private Outcome outcome(Job job) {
        Outcome earlier = journal == null ? null : journal.find(job);
        if (earlier != null) {
            resumed.incrementAndGet();
            return earlier;
        }
        try {
            return withinHeap(job);
        } catch (Exception | Error e) {
            return Outcome.failed(job.input().toString(), e);
        }
    }

    /** A file's size only hints at its need, so a graph that ran short beside others gets the heap to itself. */
    private Outcome withinHeap(Job job) throws Exception {
        try {
            return heap.withRoomFor(job.input(), () -> solve(job));
        } catch (Exception | OutOfMemoryError e) {
            if (workers == 1 || !Failure.isLackOfMemory(e)) {
                throw e;
            }
            return heap.alone(() -> solve(job));
        }
    }

    private Outcome solve(Job job) throws IOException {
        if (journal == null) {
            return work.run(job);
        }
        Path folder = Objects.requireNonNull(job.output()).getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        String inputVersion = Journal.version(job.input());
        Outcome outcome = work.run(job);
        journal.record(job, inputVersion, outcome);
        return outcome;
    }
}
