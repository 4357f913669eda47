package org.sgal.cli.console;

import java.util.Collection;
import java.util.function.Function;

/** Prints a result as labelled lines under a title. */
public final class Listing {
    private static final int LABEL_WIDTH = 14;
    private static final int MOST_ITEMS = 20;

    private final Terminal terminal;

    public Listing(Terminal terminal, String title) {
        this.terminal = terminal;
        terminal.println(title);
    }

    public Listing line(String label, String text) {
        terminal.println("  " + label + " ".repeat(Math.max(1, LABEL_WIDTH - label.length())) + text);
        return this;
    }

    /** A line for each item, up to a screenful. */
    public <T> Listing lines(String label, Collection<T> items, Function<T, String> words) {
        int shown = 0;
        for (T item : items) {
            if (shown == MOST_ITEMS) {
                return line("", "and " + (items.size() - shown) + " more; --json lists them all");
            }
            line(shown++ == 0 ? label : "", words.apply(item));
        }
        return this;
    }
}
