package org.sgal.cli.console;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar. It appears only on a terminal and only once the work has proved slow, and it leaves no trace. */
public final class Progress implements AutoCloseable {
    private static final long DELAY_MILLIS = 500;
    private static final int REDRAW_MILLIS = 100;

    private final Terminal terminal;
    private final String task;
    private final long steps;
    private final long start = System.nanoTime();
    private long done;
    private String remark = "";
    private @Nullable ProgressBar bar;
    private volatile boolean closed;

    Progress(Terminal terminal, String task, long steps) {
        this.terminal = terminal;
        this.task = task;
        this.steps = steps;
    }

    /** Shows the bar after the delay, even if the first step is still under way. */
    Progress schedule() {
        if (terminal.columns() > 0) {
            CompletableFuture.delayedExecutor(DELAY_MILLIS, TimeUnit.MILLISECONDS, Runnable::run)
                    .execute(this::show);
        }
        return this;
    }

    private synchronized void show() {
        if (!closed) {
            bar = open().setExtraMessage(remark);
        }
    }

    /** Counts one step, and shows the remark beside the bar. */
    public synchronized void step(String remark) {
        done++;
        this.remark = remark;
        if (bar != null) {
            bar.stepTo(done).setExtraMessage(remark);
        }
    }

    private ProgressBar open() {
        var builder = new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(steps)
                .startsFrom(done, Duration.ofNanos(System.nanoTime() - start))
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(REDRAW_MILLIS)
                .continuousUpdate()
                .setConsumer(new DelegatingProgressBarConsumer(this::draw, terminal.columns() - 1));
        if (steps < 0) {
            builder.setRenderer((state, width) -> {
                String line = task + (state.getExtraMessage().isEmpty() ? "" : ": " + state.getExtraMessage()) + " ("
                        + state.getTotalElapsed().toSeconds() + " s)";
                return line.substring(0, Math.min(width, line.length()));
            });
        }
        return builder.build();
    }

    private void draw(String line) {
        synchronized (terminal) {
            if (!closed) {
                terminal.showStatus(line);
            }
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (bar != null) {
            bar.close();
        }
        terminal.clearStatus();
    }
}
