package org.sgal.graph;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Something that a user should know about an input or a result. Programs react to its {@link #code}, which is stable.
 * The {@link #message} is for people, and its wording may change.
 */
public final class Finding {
    /** How much a finding matters. */
    public enum Severity {
        /** An assumption or a default was applied. */
        INFO,
        /** Data was dropped or changed, or a part of the result needs a look. */
        WARNING,
        /** The input was refused, or the result must not be trusted. */
        ERROR
    }

    /** A kind of finding. Each module lists its codes in an enum, to which later versions may add. */
    public interface Code {
        /** The constant's name. */
        String name();

        /** The severity of every finding of this kind. */
        Severity severity();

        /** Whether content of the input is missing from what was read or written. */
        default boolean losesData() {
            return false;
        }

        /** The name in JSON and in the manual: {@link #name} in lower case. */
        default String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** An exception that states its cause as a finding. */
    public interface Source {
        /** The cause, with the remedy. */
        Finding finding();
    }

    private final Code code;
    private final String subject;
    private final List<Object> parts;
    private final Map<String, Number> numbers;

    private Finding(Code code, String subject, List<Object> parts, Map<String, Number> numbers) {
        this.code = code;
        this.subject = subject;
        this.parts = parts;
        this.numbers = numbers;
    }

    /**
     * A finding with no subject or numbers.
     *
     * @param message the pieces of the message, joined without separators. A {@link Setting} stays typed, a collection
     *     stands for its elements, another finding for its message, and anything else for its string.
     */
    public static Finding of(Code code, Object... message) {
        List<Object> parts = new ArrayList<>();
        for (Object piece : message) {
            flatten(piece, parts);
        }
        return new Finding(code, "", List.copyOf(parts), Map.of());
    }

    private static void flatten(Object piece, List<Object> parts) {
        switch (piece) {
            case Setting setting -> parts.add(setting);
            case Finding finding -> parts.addAll(finding.parts);
            case Collection<?> pieces -> pieces.forEach(inner -> flatten(inner, parts));
            default -> {
                boolean afterText = !parts.isEmpty() && parts.getLast() instanceof String;
                parts.add((afterText ? parts.removeLast() : "") + piece.toString());
            }
        }
    }

    /** The message of each finding. */
    public static List<String> messages(List<Finding> findings) {
        return findings.stream().map(Finding::message).toList();
    }

    /** A copy that is about this file, topic, variable or factor. The message does not change. */
    public Finding about(Object newSubject) {
        return new Finding(code, newSubject.toString(), parts, numbers);
    }

    /** A copy with one more number, named in snake case, such as {@code count} or {@code line}. */
    public Finding with(String name, Number number) {
        Map<String, Number> more = new LinkedHashMap<>(numbers);
        more.put(name, number);
        return new Finding(code, subject, parts, Collections.unmodifiableMap(more));
    }

    /** A copy whose message stands between these two texts. */
    public Finding between(String before, String after) {
        return new Finding(code, subject, of(code, before, this, after).parts, numbers);
    }

    /** Its kind. */
    public Code code() {
        return code;
    }

    /** The severity of its code. */
    public Severity severity() {
        return code.severity();
    }

    /** Whether content of the input is missing from what was read or written. */
    public boolean losesData() {
        return code.losesData();
    }

    /** The file, topic, variable or factor that it is about, or the empty text if it is about the whole result. */
    public String subject() {
        return subject;
    }

    /** The measured numbers behind it, by name. */
    public Map<String, Number> numbers() {
        return numbers;
    }

    /** The options that its remedy advises. */
    public List<Setting> settings() {
        return parts.stream()
                .filter(Setting.class::isInstance)
                .map(Setting.class::cast)
                .toList();
    }

    /** The place, the cause and the remedy, worded for a Java caller. */
    public String message() {
        return message(Setting::toString);
    }

    /** The message, with each advised option in the caller's own words. */
    public String message(Function<Setting, String> wording) {
        StringBuilder text = new StringBuilder();
        for (Object part : parts) {
            text.append(part instanceof Setting setting ? wording.apply(setting) : part);
        }
        return text.toString();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Finding that
                && code.equals(that.code)
                && subject.equals(that.subject)
                && parts.equals(that.parts)
                && numbers.equals(that.numbers);
    }

    @Override
    public int hashCode() {
        return 31 * code.name().hashCode() + parts.hashCode();
    }

    @Override
    public String toString() {
        return code.id() + ": " + message();
    }
}
