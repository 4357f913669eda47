package org.sgal.cli.input;

import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.Progress;
import org.sgal.cli.console.Terminal;

/** A bar for reading recordings, in per cent of a pass. */
public final class ReadingProgress implements DoubleConsumer, AutoCloseable {
    private static final int STEPS = 100;

    private final Terminal terminal;
    private @Nullable Progress bar;
    private int shown;

    public ReadingProgress(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void accept(double share) {
        if (share >= 1) {
            close();
            return;
        }
        if (bar == null) bar = terminal.progress("read", STEPS);
        for (; shown < (int) (share * STEPS); shown++) bar.step("");
    }

    @Override
    public void close() {
        if (bar != null) bar.close();
        bar = null;
        shown = 0;
    }
}
