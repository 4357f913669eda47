package org.sgal.graph;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An option that a {@link Finding} advises. It prints as the Java call. A front end, such as the command line, can
 * print its own name for it.
 */
public final class Setting {
    private final String method;
    private final @Nullable Object value;
    private final String subject;

    private Setting(String method, @Nullable Object value, String subject) {
        this.method = method;
        this.value = value;
        this.subject = subject;
    }

    /** The option that this method sets, such as {@code LogOptions.withColumns}. */
    public static Setting of(String method) {
        return new Setting(method, null, "");
    }

    /** This option with an advised value: a number, a text or an enum constant. */
    public Setting to(Object advised) {
        return new Setting(method, advised, subject);
    }

    /** This option for only one of several inputs. */
    public Setting on(String input) {
        return new Setting(method, value, input);
    }

    /** The class and the method that set the option, joined by a dot. */
    public String method() {
        return method;
    }

    /** The advised value, unless the user must choose it. */
    public Optional<Object> value() {
        return Optional.ofNullable(value);
    }

    /** The input that the option is for, or the empty text. */
    public String subject() {
        return subject;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Setting that
                && method.equals(that.method)
                && value().equals(that.value())
                && subject.equals(that.subject);
    }

    @Override
    public int hashCode() {
        return 31 * method.hashCode() + subject.hashCode();
    }

    @Override
    public String toString() {
        String call = switch (value) {
            case null -> method;
            case String text -> method + "(\"" + text + "\")";
            default -> method + "(" + value + ")";
        };
        return subject.isEmpty() ? call : call + " for the " + subject;
    }
}
