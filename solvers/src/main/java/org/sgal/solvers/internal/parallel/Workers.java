package org.sgal.solvers.internal.parallel;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A thread pool for short parallel loops, used by one caller at a time. The caller is worker 0. The others start lazily
 * and spin briefly between loops, because waking a thread costs as much as a small loop.
 */
public final class Workers implements AutoCloseable {
    /** The body of a parallel loop. */
    @FunctionalInterface
    public interface Task {
        /** Runs one task. No two tasks run at once with the same {@code worker}. */
        void run(int task, int worker);
    }

    private static final long SPIN_NANOS = 100_000;

    private final @Nullable Thread[] helpers;
    private volatile @Nullable Loop current;
    private volatile boolean closed;

    public Workers(int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("threads is " + threads + ", but must be at least 1");
        }
        helpers = new Thread[threads - 1];
    }

    public int threads() {
        return helpers.length + 1;
    }

    /**
     * Runs tasks 0 to {@code tasks - 1} and returns when all have ended. Tasks start in ascending order, so one may wait
     * for an earlier one. After a failure the remaining tasks are skipped, and the first failure is thrown here. Once
     * the pool is closed, the caller runs all tasks itself.
     */
    public void forEach(int tasks, Task body) {
        if (tasks <= 1 || helpers.length == 0 || closed) {
            for (int task = 0; task < tasks; task++) {
                body.run(task, 0);
            }
            return;
        }
        if (current != null) {
            throw new IllegalStateException("a parallel loop is already running on these workers");
        }
        Loop loop = new Loop(tasks, body);
        current = loop;
        try {
            for (int worker = 1; worker < Math.min(threads(), tasks); worker++) {
                wake(worker);
            }
        } finally {
            loop.work(0);
            loop.awaitEnd();
            current = null;
        }
        Throwable failure = loop.failure.get();
        if (failure instanceof Error error) {
            throw error;
        } else if (failure instanceof RuntimeException exception) {
            throw exception;
        } else if (failure != null) {
            throw new IllegalStateException(failure);
        }
    }

    @Override
    public void close() {
        closed = true;
        for (Thread helper : helpers) {
            LockSupport.unpark(helper);
        }
    }

    /** One step of a spin wait, after {@code spins} earlier ones. A long wait yields the core. */
    public static void pause(int spins) {
        if (spins < 4_000) {
            Thread.onSpinWait();
        } else {
            LockSupport.parkNanos(20_000);
        }
    }

    private void wake(int worker) {
        Thread helper = helpers[worker - 1];
        if (helper == null) {
            helper = new Thread(() -> serve(worker), "sgal-worker-" + worker);
            helper.setDaemon(true);
            helper.start();
            helpers[worker - 1] = helper;
        } else {
            LockSupport.unpark(helper);
        }
    }

    private void serve(int worker) {
        long idleSince = System.nanoTime();
        while (!closed) {
            Loop loop = current;
            if (loop != null && loop.next.get() < loop.tasks) {
                loop.work(worker);
                idleSince = System.nanoTime();
            } else if (System.nanoTime() - idleSince < SPIN_NANOS) {
                Thread.onSpinWait();
            } else {
                LockSupport.park(this);
            }
        }
    }

    private static final class Loop {
        final int tasks;
        final Task body;
        final AtomicInteger next = new AtomicInteger();
        final AtomicInteger ended = new AtomicInteger();
        final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

        Loop(int tasks, Task body) {
            this.tasks = tasks;
            this.body = body;
        }

        void work(int worker) {
            // The failure is read before a task is taken, so a task that waits never waits for a skipped one.
            boolean failed = failure.get() != null;
            for (int task = next.getAndIncrement(); task < tasks; task = next.getAndIncrement()) {
                try {
                    if (!failed) {
                        body.run(task, worker);
                    }
                } catch (Throwable thrown) {
                    failure.compareAndSet(null, thrown);
                }
                ended.incrementAndGet();
                failed = failure.get() != null;
            }
        }

        void awaitEnd() {
            for (int spins = 0; ended.get() < tasks; spins++) {
                pause(spins);
            }
        }
    }
}
